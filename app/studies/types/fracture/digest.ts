import { formatLength, formatSize, plural } from '../../../common/format';
import { conditionsOf, rangeOf, type Digest } from '../../core/digest';
import type { FractureResult } from './result';
import { multigridMethod } from '../../shared/linear/multigrid';

const models: Record<FractureResult['model'], string> = {
  'phase-field': 'a phase-field model of brittle fracture (Pham et al. 2011)',
  ductile: 'a phase-field model (Pham et al. 2011) that the plastic work drives',
  'gradient-damage': 'a gradient damage model (Moos 2013)',
  decohesion: 'a model of interface decohesion (Sharma et al. 2020)',
};

export const fractureDigest: Digest<FractureResult> = {
  measures: (result) => [
    ...('travel' in result
      ? [
          { title: 'Peak load', unit: 'N', value: result.peakLoad, range: rangeOf(result.errorBudget, 'peakLoad') },
          { title: 'Load factor', unit: '', value: result.loadFactor },
        ]
      : [
          {
            title: 'Peak stress',
            unit: 'MPa',
            value: result.peakStress,
            range: result.peakStress > 0 ? rangeOf(result.errorBudget, 'peakStress') : undefined,
          },
          { title: 'Strain at the peak', unit: '%', value: 100 * result.peakStrain },
        ]),
    { title: 'Crack area', unit: 'mm²', value: result.crackArea },
    { title: 'Dissipated energy', unit: 'mJ', value: result.dissipatedEnergy },
  ],
  method: (result) => {
    const { model, length, cells, steps } = result;
    const [solver, conditions] =
      'travel' in result
        ? [multigridMethod, "the part's fixtures and loads"]
        : ['an FFT-based method', conditionsOf(result.boundary)];
    const scales =
      'travel' in result && result.microstructure
        ? ' Each cell held a periodic cell of the microstructure, in which the damage grew (Moos 2013).'
        : '';
    return (
      `Cracking was computed with ${models[model]}, whose shortest internal length was ${formatLength(length, 'mm', 3)}. ` +
      `Equilibrium and damage were solved in turn by ${solver}, in ${plural(steps.length, 'step')} on ${formatSize(cells)} cells, with ${conditions}.${scales}`
    );
  },
};
