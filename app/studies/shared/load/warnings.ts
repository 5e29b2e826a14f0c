// Why a path was not finished, and what a reader of a finished one should know.
import { formatBytes, formatNumber, formatPercent, formatStress, listOf } from '../../../common/format';
import { product } from '../../../common/geometry';
import { lawOf } from '../../../materials/law-inputs';
import { expansionOf } from '../../../materials/properties';
import type { Phase, Specimen } from '../../core/study';
import { pointOf } from './curve';
import type { Segment } from './path';
import type { LoadPlan } from './plan';
import type { CurveResult, LoadResult } from './result';
import type { SolvedPath } from './solve';

/** Where a path that was not finished has got to. */
export function describeStop({ steps, gauge }: CurveResult): string {
  const last = steps.at(-1);
  if (!last) return 'in its first step';
  const [strain, stress] = pointOf(gauge, last);
  return `after ${formatStress(stress)} at a strain of ${formatPercent(strain)}`;
}

export function explainStop(
  { status, segment, residual }: SolvedPath,
  result: LoadResult,
  { settings }: LoadPlan,
): string {
  const last = result.steps.at(-1);
  const stopped = `The load study did not converge ${describeStop(result)}, even with the step cut to 1/${2 ** settings.mostCuts}.`;
  const shown = last ? ' The curve so far is shown.' : '';
  const flowing = last?.phases.some(({ yielded }) => yielded > 0) ?? false;
  // Where the whole section flows or buckles, the search may end in any of the three ways.
  if (settings.path[segment].stress.some(Boolean) && (status === 'runaway' || flowing || (settings.finite && last))) {
    const doubt = status === 'runaway' ? 'is' : 'is probably';
    return `${stopped} The stress asked for ${doubt} beyond the limit load: the specimen cannot carry more, and deforms without end.${shown} Prescribe a strain instead, or a lower stress.`;
  }
  if (status === 'inadmissible') {
    return `${stopped} A phase would be pressed flat or turned inside out, as happens when a pore closes or a wall buckles. There is no contact between walls.${shown} End the path earlier.`;
  }
  const advice =
    settings.solver === 'basic' || settings.scheme === 'spectral'
      ? 'The basic solver and the spectral scheme suit neither pores nor a high contrast. Leave both out.'
      : `${settings.finite ? 'The specimen may be buckling or necking. ' : ''}Raise maxIterations or the tolerance, or give the solid some hardening.`;
  return `${stopped} The residual stayed at ${formatNumber(residual ?? NaN, 2)}, above the tolerance of ${settings.tolerance}.${shown} ${advice}`;
}

function gridWarnings(
  { cells, settings, bytes }: LoadPlan,
  { size, phases, grid }: Specimen,
  solids: number,
  isCalibrated: boolean,
): string[] {
  const copies = 2 ** settings.reflected.filter(Boolean).length;
  const coarsePores = product(cells) < product(size) && solids < phases.filter(({ voxels }) => voxels > 0).length;
  const rule =
    grid.poreMixing === 'majority' ? 'goes to its majority' : 'is a volume average, which is too stiff and too strong';
  return [
    copies > 1 &&
      `For this load or scheme the scan was reflected explicitly, which takes ${copies} times the time and the memory: up to ${formatBytes(bytes)}.`,
    coarsePores &&
      !isCalibrated &&
      `These boxels are not calibrated: each partly empty one ${rule}. Errors of 20 % occur. Set the mixing with pores to calibrated.`,
  ].filter((warning) => warning !== false);
}

/** Of any model's curve. `remedy` says what to do about large strains. */
export function curveWarnings(result: CurveResult, path: Segment[], solids: Phase[], remedy: string): string[] {
  const largest = result.steps.reduce((most, { strain }) => Math.max(most, ...strain.map(Math.abs)), 0);
  const flowed = result.steps.at(-1)?.phases.some(({ yielded }) => yielded > 0);
  const [first, modulus] = [result.steps.at(0), result.modulus];
  const [strain, stress] = first ? pointOf(result.gauge, first) : [0, 0];
  const rigid = solids.filter(({ material }) => !expansionOf(material)).map(({ name }) => name);
  const heated = path.some(({ temperature }) => temperature !== undefined);
  return [
    !result.finiteStrain &&
      !heated &&
      solids.every(({ material }) => material === 'void' || lawOf(material) === 'elastic') &&
      'Every material is elastic, so the curve is a straight line, however high the stress. Give one a law that yields, or study crack growth if it is brittle.',
    !result.finiteStrain &&
      largest > 0.05 + 1e-9 &&
      `The strain reaches ${formatPercent(largest)}, but was taken as small, so nothing necks or buckles. ${remedy}`,
    flowed === true &&
      modulus !== null &&
      Math.abs(strain - stress / modulus) >= 0.002 &&
      'The first step is already beyond the 0.2 % yield point. Take more steps to find it.',
    rigid.length > 0 &&
      heated &&
      `The temperature changes, but no thermal expansion is given for ${listOf(rigid, 4)}. It was taken as zero.`,
  ].filter((warning) => warning !== false);
}

export function loadWarnings(
  result: LoadResult,
  plan: LoadPlan,
  specimen: Specimen,
  solids: Phase[],
  isCalibrated: boolean,
): string[] {
  return [
    ...gridWarnings(plan, specimen, solids.length, isCalibrated),
    ...curveWarnings(result, plan.path, solids, 'Turn on finite strain.'),
    ...(specimen.warnings ?? []),
  ];
}
