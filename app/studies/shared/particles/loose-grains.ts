// Whether a solid is a heap of grains, which a solver takes for bonded wherever their voxels touch.
import { formatPercent } from '../../../common/format';
import { median, perAxis, product, sum } from '../../../common/geometry';
import { particleMeasures } from '../../../engine/protocol/particle-jobs';
import { readColumns } from '../../../engine/volume-file';
import { cutBox } from '../../../imaging/solved-box';
import { findWatershed, splitParticles } from '../../../orientations/particles';
import { isPore } from '../../core/selection';
import type { Specimen, StudyContext } from '../../core/study';

const blockSide = 96;
const leastGrains = 20;
/** Outside this range of solid shares, grains could not lie loose. */
const packings = { least: 0.42, most: 0.78 };
/** The nodes of a lattice or a foam are less round than grains, and a sintered or cemented solid has wider necks. */
const looseGrain = { leastSphericity: 0.8, mostContact: 0.45 };

export async function looseGrainWarnings(specimen: Specimen, context: StudyContext): Promise<string[]> {
  const { classes, phases, spacing, size: whole, fill = 1 } = specimen.split?.plain ?? specimen;
  const wanted = phases.flatMap((phase, position) => (isPore(phase) ? [] : position));
  const solid = sum(wanted.map((position) => phases[position].voxels)) / (fill * product(whole));
  if (solid < packings.least || solid > packings.most || Math.min(...whole) < 24) return [];
  const size = perAxis((axis) => Math.min(blockSide, whole[axis]));
  const block = await cutBox(classes, { from: perAxis((axis) => (whole[axis] - size[axis]) >> 1), size }, context);
  const selection = { classes: block.path, wanted, outside: phases.length, spacing };
  const watershed = await findWatershed({ selection, classesKey: block.key, size, isOpenOutside: false }, context);
  const { table, count } = await splitParticles(watershed, { sensitivity: 0.5, edits: [] }, context);
  if (count < leastGrains) return [];
  const { voxels, area, contactArea } = await readColumns(table, particleMeasures, count);
  // The larger half holds nearly all the solid, and is cut least.
  const rows = Array.from({ length: count >> 1 }, (_, row) => row);
  const sphericity = median(
    rows.map((row) => Math.cbrt(36 * Math.PI * (voxels[row] * product(spacing)) ** 2) / area[row]),
  );
  const contact = median(rows.map((row) => contactArea[row] / area[row]));
  if (sphericity < looseGrain.leastSphericity || contact > looseGrain.mostContact) return [];
  return [
    `The solid looks like a packing of grains, which touch with ${formatPercent(contact, 2)} of their surface. They were solved as bonded wherever they touch, and the blur of a scan widens each contact. If they lie loose, as in a powder or a sand, the true stiffness is far lower and depends on the pressure.`,
  ];
}
