import type { Study } from './core/study';
import { compareSolvers } from './types/compare-solvers/study';
import { conductivity } from './types/conductivity/study';
import { contrast } from './types/contrast/study';
import { crackEnergy } from './types/crack-energy/study';
import { deviation } from './types/deviation/study';
import { diffraction } from './types/diffraction/study';
import { estimates } from './types/estimates/study';
import { expansion } from './types/expansion/study';
import { fatigue } from './types/fatigue/study';
import { fibres } from './types/fibres/study';
import { fracture } from './types/fracture/study';
import { grainBounds } from './types/grain-bounds/study';
import { lattice } from './types/lattice/study';
import { load } from './types/load/study';
import { localLoad } from './types/local-load/study';
import { meanField } from './types/mean-field/study';
import { orientations } from './types/orientations/study';
import { part } from './types/part/study';
import { particles } from './types/particles/study';
import { permeability } from './types/permeability/study';
import { pores } from './types/pores/study';
import { reducedModel } from './types/reduced-model/study';
import { stiffness } from './types/stiffness/study';
import { strength } from './types/strength/study';
import { thickness } from './types/thickness/study';

export const studies: Study[] = [
  stiffness,
  part,
  expansion,
  conductivity,
  permeability,
  estimates,
  contrast,
  compareSolvers,
  grainBounds,
  localLoad,
  load,
  meanField,
  reducedModel,
  pores,
  fatigue,
  lattice,
  deviation,
  thickness,
  particles,
  fibres,
  orientations,
  diffraction,
  fracture,
  crackEnergy,
  strength,
];

export function studyOf(type: string): Study {
  const study = studies.find((candidate) => candidate.type === type);
  if (!study) throw new Error(`There is no study of the type "${type}".`);
  return study;
}
