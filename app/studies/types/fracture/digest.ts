import { formatLength, formatSize, plural } from '../../../common/format';
import { conditionsOf, type Digest } from '../../core/digest';
import type { FractureResult } from './result';

const models: Record<FractureResult['model'], string> = {
  'phase-field': 'a phase-field model of brittle fracture (Pham et al. 2011)',
  'gradient-damage': 'a gradient damage model (Moos 2013)',
  decohesion: 'a model of interface decohesion (Sharma et al. 2020)',
};

export const fractureDigest: Digest<FractureResult> = {
  measures: ({ peakStress, peakStrain, crackArea, dissipatedEnergy }) => [
    { title: 'Peak stress', unit: 'MPa', value: peakStress },
    { title: 'Strain at the peak', unit: '%', value: 100 * peakStrain },
    { title: 'Crack area', unit: 'mm²', value: crackArea },
    { title: 'Dissipated energy', unit: 'mJ', value: dissipatedEnergy },
  ],
  method: ({ model, length, cells, boundary, steps }) =>
    `Cracking was computed with ${models[model]}, whose shortest internal length was ${formatLength(length, 'mm', 3)}. ` +
    `Equilibrium and damage were solved in turn by an FFT-based method, in ${plural(steps.length, 'step')} on ${formatSize(cells)} cells, with ${conditionsOf(boundary)}.`,
};
