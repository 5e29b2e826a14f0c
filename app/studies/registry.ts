import { compareSolvers } from './compare-solvers/study';
import { conductivity } from './conductivity/study';
import { contrast } from './contrast/study';
import { estimates } from './estimates/study';
import { expansion } from './expansion/study';
import { crackEnergy } from './crack-energy/study';
import { fracture } from './fracture/study';
import { strength } from './strength/study';
import { stiffness } from './stiffness/study';
import type { Study } from './study';
import { lattice } from './lattice/study';
import { load } from './load/study';
import { meanField } from './mean-field/study';
import { reducedModel } from './reduced-model/study';
import { diffraction } from './diffraction/study';
import { grainBounds } from './grain-bounds/study';
import { localLoad } from './local-load/study';
import { orientations } from './orientations/study';
import { pores } from './pores/study';
import { thickness } from './thickness/study';

export const studies: Study[] = [
  stiffness,
  expansion,
  conductivity,
  estimates,
  contrast,
  compareSolvers,
  grainBounds,
  localLoad,
  load,
  meanField,
  reducedModel,
  pores,
  lattice,
  thickness,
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

/** The types whose solves are shared among ranks. */
export const sharedStudies = ['stiffness', 'conductivity', 'expansion', 'load', 'fracture'];
