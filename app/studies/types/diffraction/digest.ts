import type { Digest } from '../../core/digest';
import type { DiffractionResult } from './result';

export const diffractionDigest: Digest<DiffractionResult> = {
  measures: ({ breadth, centre, tail }) => [
    { title: 'Integral breadth', unit: '1/nm', value: breadth },
    { title: 'Peak shift', unit: '1/nm', value: centre },
    { title: 'Slope of the tails', unit: '', value: tail?.slope ?? null },
  ],
  method({ reflection, source, operator, patch, contrasts }) {
    const patched = patch && contrasts.length > 0 ? ' and the sub-voxel patch' : '';
    const origin =
      source === null
        ? `eigenstrains in a uniform periodic crystal, by the ${operator} Green operator${patched}`
        : `the study "${source}"`;
    return `The peak (${reflection.join(' ')}) was computed by kinematic diffraction of a coherent beam (Eloh et al. 2018), with the displacements of ${origin}.`;
  },
};
