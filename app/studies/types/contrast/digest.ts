import { formatSize } from '../../../common/format';
import type { Digest } from '../../core/digest';
import { schemes } from '../../shared/linear/methods';
import type { ContrastResult } from './result';

export const contrastDigest: Digest<ContrastResult> = {
  measures({ property, direction, given, explained }) {
    const [title, unit] = property === 'stiffness' ? ["Young's modulus", 'MPa'] : ['Conductivity', 'W/(m·K)'];
    const whole = { title, part: direction, unit, value: given?.value ?? null };
    return explained ? [{ title: `${title} of the phase`, unit, value: explained.phaseProperty }, whole] : [whole];
  },
  method: ({ property, phase, coefficients, cells, scheme }) =>
    `The ${property} was expanded in the contrast of the phase "${phase}" to ${coefficients.length - 1} terms (Moulinec, Suquet and Milton 2018), on ${formatSize(cells)} periodic cells with ${schemes[scheme].description}.`,
};
