import { formatSize } from '../../../common/format';
import type { Digest } from '../../core/digest';
import type { CrackEnergyResult } from './result';

export const crackEnergyDigest: Digest<CrackEnergyResult> = {
  measures: ({ energy, lower, upper, weakest }) => [
    { title: 'Crack energy', unit: 'J/m²', value: 1000 * energy, range: [1000 * lower, 1000 * upper] },
    { title: 'Least crack energy', unit: 'J/m²', value: 1000 * weakest.energy },
  ],
  method: ({ cells, boundary }) =>
    `The effective crack energy is that of the cheapest ${boundary === 'periodic' ? 'periodic ' : ''}cut through ${formatSize(cells)} cells, found as a maximum flow by an FFT-based method (Ernesti and Schneider 2022). The flow and the cut bound it from below and above.`,
};
