import { InputError } from '../../../common/errors';
import { formatLength, formatPercent, formatSize, formatStress, listOf, plural } from '../../../common/format';
import { axes, product } from '../../../common/geometry';
import { liesNear } from '../../core/selection';
import type { StudyContext } from '../../core/study';

import { hourglassAgainstLocking, lockingWarning } from '../../shared/linear/locking';

import { safetyWarnings } from '../../shared/stress/safety';
import type { PartInputs } from './inputs';
import type { CaseResult, PartResult } from './result';
import type { HeldPart } from '../../shared/part/held-part';
import { describeThinCrack } from '../../shared/defects/thin-cracks';

/** The spacing of floats near one. */
const singlePrecision = 6e-8;

export function caseWarnings(own: CaseResult, { specimen, model }: HeldPart): string[] {
  const { size, spacing } = specimen;
  const { largestDisplacement, imbalance, load } = own;
  const length = Math.max(...axes.map((axis) => size[axis] * spacing[axis]));
  const modulus = Math.max(...model.moduli.map((moduli) => Math.max(...axes.map((axis) => moduli[axis][axis]))));
  const noise = (singlePrecision * largestDisplacement * modulus) / Math.min(...spacing);
  return [
    ...safetyWarnings(load),
    load.vonMises.max === 0 &&
      'The part carries no stress, since the loads act only on solid that is held. Keep their regions apart.',
    largestDisplacement > 0.05 * length &&
      `The part moves by up to ${formatLength(largestDisplacement, 'mm', 2)}, which is ${formatPercent(largestDisplacement / length, 2)} of the scan. The solve is linear, and does not hold for so large a change of shape. Check the units of the loads.`,
    imbalance > 2e-3 &&
      `The reactions miss the loads by ${formatPercent(imbalance, 2)}. Leave out "tolerance", or hold the part more firmly.`,
    noise > 0.01 * load.vonMises.max &&
      load.vonMises.max > 0 &&
      `The part moves far more than it strains, so rounding adds about ${formatStress(noise, 1)} of noise to its stresses. Give displacements relative to a fixture at rest, or crop what only swings along.`,
  ].filter((warning) => warning !== false);
}

export function partWarnings(
  { connectivity, grid, hourglass }: PartResult,
  { model, solid }: HeldPart,
  regions: string[],
): string[] {
  const { looseIslands, looseFraction } = connectivity;
  const unlocked = hourglassAgainstLocking(model.moduli, hourglass);
  const idle = regions.filter((_, fixture) => solid.value.fixtures[fixture].held === 0).map((region) => `"${region}"`);
  return [
    looseFraction > 0.01 &&
      `${formatPercent(looseFraction)} of the solid, in ${plural(looseIslands, 'piece')}, is not joined to the fixtures and was left out. If it belongs to the part, check the threshold.`,
    idle.length > 0 &&
      `The fixture on ${listOf(idle)} touches only loose pieces, and does nothing. Move its region onto the part.`,
    product(grid.cells) < product(grid.voxels) &&
      `The part was solved in boxels of ${formatSize(grid.boxel)} voxels. That makes it too stiff, most of all where a wall is under three boxels thick, and moves each fixture by up to half a boxel. Compare with smaller boxels.`,
    unlocked !== undefined && lockingWarning(unlocked),
  ].filter((warning) => warning !== false);
}

export async function crackWarnings(context: StudyContext): Promise<string[]> {
  const thin = await describeThinCrack(context);
  return thin
    ? [
        `${thin} The peak stress and the safety factor leave it out, and may be far too hopeful. Add a fatigue study under this one to judge it.`,
      ]
    : [];
}

/** A pin's force and a pressure are spread as in life, but a plain force or a torque only evenly. */
export async function loadPeakWarnings(
  { load: { peak } }: CaseResult,
  { loads }: PartInputs,
  context: StudyContext,
): Promise<string[]> {
  for (const { region, force, torque } of loads) {
    if (!peak || region === undefined || !(force ?? torque)) continue;
    // A region without volume, such as a plane, has no image.
    const within = await context.image.within(region).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (within && (await liesNear(peak.voxel, 2 * Math.max(...within.spacing), within, context)))
      return [
        `The peak stress lies at "${region}", where the load is spread evenly over the surface. It depends on how the real load is brought in. Refine the stress further away to judge the part itself.`,
      ];
  }
  return [];
}
