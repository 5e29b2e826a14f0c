// Regular arrays of exact shapes, which the papers tabulate.
import { InputError } from '../../../common/errors';
import { formatPercent } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { RegularArray } from '../../../engine/protocol/estimate-jobs';
import type { EstimateInputs } from './inputs';

type Arrangement = Exclude<EstimateInputs['arrangement'], 'scan'>;

const corner: Triple = [0, 0, 0];

/** The shapes touch at the width `widest`. */
const arrays: Record<Arrangement, Omit<RegularArray, 'width'> & { widest: number }> = {
  cubes: { shape: 'cube', centres: [corner], widest: 1 },
  'simple-cubic': { shape: 'sphere', centres: [corner], widest: 1 },
  'body-centred': { shape: 'sphere', centres: [corner, [0.5, 0.5, 0.5]], widest: Math.sqrt(3) / 2 },
  'face-centred': {
    shape: 'sphere',
    centres: [corner, [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]],
    widest: Math.SQRT1_2,
  },
};

export function regularArray(arrangement: Arrangement, fraction: number): RegularArray {
  const { shape, centres, widest } = arrays[arrangement];
  const filled = centres.length * (shape === 'cube' ? 1 : Math.PI / 6);
  const width = Math.cbrt(fraction / filled);
  if (width <= widest) return { shape, centres, width };
  throw new InputError(
    'bad-arrangement',
    `A ${arrangement} array of spheres holds at most ${formatPercent(filled * widest ** 3)}, but the scan has ${formatPercent(fraction)}. Choose another arrangement.`,
  );
}
