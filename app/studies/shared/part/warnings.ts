// What a reader should know of a part that yields or cracks.
import { formatNumber } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { PartWorks } from '../../../engine/protocol/load-jobs';
import { liesNear } from '../../core/selection';
import type { StudyContext } from '../../core/study';
import { nullIfRefused } from '../failure/budget';
import { hasResultant } from './history';
import type { Conditions } from './inputs';

/** The first of the regions that lies within `reach` mm of the voxel. */
export async function regionNear(
  voxel: Triple,
  reach: number,
  among: { region?: string }[],
  context: StudyContext,
): Promise<string | undefined> {
  for (const { region } of among) {
    // A region without volume, such as a plane, has no image.
    const within = await context.image.within(region).catch(nullIfRefused);
    if (within && (await liesNear(voxel, reach, within, context))) return region;
  }
  return undefined;
}

/** `factor` is the largest multiple of the given loads. */
export function resultantWarnings(works: PartWorks, { loads }: Conditions, factor: number): string[] {
  if (!(works.loaded > 0) || hasResultant(works)) return [];
  const [{ torque, pressure }] = loads;
  const named = torque
    ? `a torque of ${formatNumber(factor * Math.hypot(...torque), 3)} N·mm`
    : pressure !== undefined && `a pressure of ${formatNumber(factor * pressure, 3)} MPa`;
  return [
    `These loads have hardly any resultant, so each force shown is the sum of their sizes over the surface. The largest is ${formatNumber(factor, 3)} times the given loads${named && loads.length === 1 ? `, or ${named}` : ''}.`,
  ];
}
