import { formatLength, formatPercent, plural } from '../../../common/format';
import type { Digest } from '../../core/digest';
import type { LocalLoadResult } from './result';

export const localLoadDigest: Digest<LocalLoadResult> = {
  measures: ({ rveRadius, lengthUnit, kernel }) => [
    { title: 'RVE radius', unit: lengthUnit, value: rveRadius },
    ...(kernel
      ? [
          { title: 'Long-wave modulus', unit: 'MPa', value: kernel.modulus },
          { title: 'Kernel error on unseen loads', unit: '%', value: 100 * kernel.heldOutError },
        ]
      : []),
  ],
  method: ({ radius, lengthUnit, scheme, negligible, kernel, shifts }) =>
    `A balanced body force with a radius of ${formatLength(radius, lengthUnit, 3)} was solved in a periodic box with ${scheme === 'hex8' ? 'hex8 elements' : 'spectral derivatives'}, and the representative volume was taken to end where the strain falls to ${formatPercent(negligible)} of its peak (Buryachenko 2026).` +
    (kernel
      ? ` A nonlocal kernel was fitted by least squares to the responses, averaged over ${plural(shifts, 'shift')}.`
      : ''),
};
