import type { Digest } from '../../core/digest';
import { moduliTitles } from './present';
import type { GrainBoundsResult } from './result';

export const grainBoundsDigest: Digest<GrainBoundsResult> = {
  measures: ({ upper, lower, solved }) =>
    moduliTitles.map(([key, title]) => ({
      ...{ title, unit: 'MPa', value: solved?.[key] ?? (lower[key] + upper[key]) / 2 },
      range: [lower[key], upper[key]],
    })),
  method: ({ geometry, orders, solved }) =>
    `The stiffness was bounded by Fourier series of strain and of stress up to order ${orders.at(-1)?.order}, integrated exactly over the ${geometry} (Nguyen 2019).` +
    (solved
      ? ` The periodic cell was also solved with ${solved.scheme === 'hex8' ? 'hex8 elements (Leuschner and Fritzen 2018)' : 'spectral derivatives (Moulinec and Suquet 1998)'}.`
      : ''),
};
