import { formatPercent, formatPosition, listOf } from '../../../common/format';
import { sum, type Triple } from '../../../common/geometry';
import { leastVoxels } from '../../../orientations/particles';
import type { ParticlesResult } from './result';
import type { Particle } from './table';

/** In voxels. Below this width the blur closes the necks, and one voxel of surface is a large share of a particle. */
const leastDiameter = 6;
const leastWhole = 30;

/** `embedded` is the phase that was chosen for the user. */
export function readingWarnings(embedded: string | undefined, isPart: boolean): string[] {
  return [
    embedded !== undefined &&
      `The solids fill the whole specimen, so the brightest, "${embedded}", was taken for the particles. If that is wrong, name the phase.`,
    isPart &&
      'The scan was read as a part, which leaves out loose particles, and takes all others for cut by its outline. For a powder, set "specimen" to none.',
  ].filter((warning) => warning !== false);
}

/** `idle` are the positions of the corrections that changed nothing. */
export function particleWarnings(
  result: ParticlesResult,
  counted: Particle[],
  idle: Triple[],
  voxel: number,
): string[] {
  const { count, whole, d50, specks, errorBudget, lengthUnit, pores } = result;
  const { low, high } = errorBudget.ranges[0];
  const volumeOf = (some: Particle[]): number => sum(some.map(({ volume }) => volume));
  // No ball, ellipsoid or cell is this much larger than the largest ball within it, but a cluster or a network is.
  const sprawling =
    volumeOf(counted.filter(({ diameter, inscribed }) => diameter > 2.5 * inscribed)) / volumeOf(counted);
  const throat = pores?.throats.d50 ?? Infinity;
  return [
    count > 0 &&
      whole < leastWhole &&
      `The scan holds ${whole === 0 ? 'no' : `only ${whole}`} whole particle${whole === 1 ? '' : 's'}, so the size distribution says little of the material. Scan a larger volume.`,
    high - low > Math.max(2, 0.2 * count) &&
      `The count depends on the sensitivity: from ${Math.round(low)} to ${Math.round(high)}. The necks are not clearly thinner than the particles, or a holder was split with them. Check the split in the slices, and leave a holder out with "specimen".`,
    sprawling > 0.25 &&
      `${formatPercent(sprawling, 2)} of the phase lies in pieces that are far from round. They may be flakes, broken shells, a holder or a network. If they are particles that were not parted, raise the sensitivity.`,
    d50 !== null &&
      d50 < leastDiameter * voxel &&
      `Half of the particles are under ${leastDiameter} voxels wide, where neighbours merge and sizes are rough. Scan at a finer voxel size.`,
    specks > 0.01 &&
      `${formatPercent(specks, 2)} of the phase lies in specks of under ${leastVoxels} voxels, which are not counted. If they are noise, filter the scan; if they are fines, scan at a finer voxel size.`,
    throat < 4 * voxel &&
      'Half of the throats are under four voxels wide, so their sizes and the end of the intrusion curve are rough. Real mercury also fills the pores that the scan does not show.',
    idle.length > 0 &&
      `The correction at ${listOf(
        idle.map((at) => formatPosition(at, lengthUnit)),
        3,
      )} changes nothing: no particle lies there, or it has no neighbour to merge with.`,
  ].filter((warning) => warning !== false);
}
