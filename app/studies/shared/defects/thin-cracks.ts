// The flat defects of a scan that are cracks.
import { formatLength, formatPosition } from '../../../common/format';
import { product } from '../../../common/geometry';
import { isPore, selectPhases } from '../../core/selection';
import type { StudyContext } from '../../core/study';
import { measurePores, type MeasuredPores } from '../pore-table';
import { centreOf } from './equivalent-crack';

/** In voxels. A narrower defect is no crack. */
const leastWidth = 8;

/** Their positions in the table, the longest first. `thinnerThan` is in voxels. */
export async function findCracks(
  thinnerThan: number,
  context: StudyContext,
): Promise<{ pores: MeasuredPores; cracks: number[] } | undefined> {
  const { image } = context;
  if (!image.phases.some(isPore)) return undefined;
  const { selection } = selectPhases(image, isPore);
  const pores = await measurePores({ direction: 'z', connectivity: 'corners', isFresh: true }, selection, context);
  const [{ long, middle }, voxel] = [pores.measures, Math.max(...image.spacing)];
  const thicknessOf = (pore: number): number =>
    (pores.contents[pore] * product(image.spacing)) / ((Math.PI / 4) * long[pore] * middle[pore]);
  const cracks = [...long.keys()]
    .filter((pore) => middle[pore] >= leastWidth * voxel && thicknessOf(pore) < thinnerThan * voxel)
    .sort((left, right) => long[right] - long[left]);
  return { pores, cracks };
}

/** A sentence on the longest crack that keeps solid in all its voxels, if there is one. */
export async function describeThinCrack(context: StudyContext): Promise<string | undefined> {
  const found = context.image.fine && (await findCracks(1, context));
  if (!found?.cracks.length) return undefined;
  const {
    pores,
    cracks: [longest],
  } = found;
  return `A crack of ${formatLength(pores.measures.length[longest], 'mm', 2)} at ${formatPosition(centreOf(pores, longest))} is thinner than a voxel, so the solve takes it for weakened solid.`;
}
