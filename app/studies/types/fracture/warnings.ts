// Why a run has no result, and what a reader of a finished one should know.
import { areaVector, cornersOf, middleOf } from '../../../common/crack-mesh';
import { formatNumber, formatPercent, formatStress, plural } from '../../../common/format';
import { axes, axisNames } from '../../../common/geometry';
import { readSurface, type StoredSurface } from '../../core/stored-surface';
import { eigenpairs } from '../../../mechanics/tensors';
import type { SpecimenSpec, StudyContext } from '../../core/study';
import { describeThinCrack, findCracks } from '../../shared/defects/thin-cracks';
import { loadedAxes } from '../../shared/failure/graded-cells';
import { loadedEntries } from '../../shared/load/path';
import { thickestStarter } from './cells';
import type { FractureInputs } from './inputs';
import type { FracturePlan } from './plan';
import { isCutShort, loadLeft, peakOf, readingOf } from './reading';
import type { FractureResult } from './result';
import type { SolvedFracture } from './solve';

export function explainStop({ status, steps, residual }: SolvedFracture): string {
  return status === 'step-limit'
    ? `The crack was still growing at the limit of ${steps.length} steps. Raise maxSteps or damageStep.`
    : `Step ${steps.length + 1} found no equilibrium: its residual is ${formatNumber(residual ?? NaN, 2)}. If a stress is prescribed, the specimen may not carry it: prescribe the strain. Otherwise raise maxIterations.`;
}

/** A mean stress above every solid's yield stress settles what the plan's warning has left open. */
export function beyondYieldWarnings(result: FractureResult, { image }: StudyContext): string[] {
  if (result.model === 'ductile' || !('peakStress' in result)) return [];
  const solids = image.phases.flatMap(({ material, voxels }) =>
    typeof material === 'object' && voxels > 0 ? material : [],
  );
  const strongest = Math.max(...solids.map(({ yieldStress = Infinity }) => yieldStress));
  return Math.abs(result.peakStress) > strongest
    ? [
        `The peak of ${formatStress(Math.abs(result.peakStress), 3)} lies above the yield stress of ${formatStress(strongest, 3)}, so this specimen yields first. Do not take the peak for its strength.`,
      ]
    : [];
}

export function endWarnings(result: FractureResult): string[] {
  const [{ parted, steps }, reading] = [result, readingOf(result)];
  const [{ noun }, peak] = [reading, peakOf(reading)];
  const unsettled = steps.flatMap((step, position) => (step.unsettled ? position : []));
  const isDamaged = steps[steps.length - 1].damage > 0;
  const ofPeak = unsettled.some((step) => step <= peak && step >= peak - 2);
  return [
    !parted &&
      !isDamaged &&
      `Nothing was damaged on this path, so the peak is only its largest ${noun}. Load it further, and in tension.`,
    !parted &&
      isDamaged &&
      `The path ended before the specimen parted, at ${formatPercent(loadLeft(reading), 2)} of its largest ${noun}. Load it further to see the whole crack.`,
    isCutShort(parted, reading) &&
      `The run ended at ${formatPercent(loadLeft(reading), 2)} of its largest ${noun}, so the crack's area and energy are not final. Lower "partedBelow" to see the whole crack.`,
    (ofPeak || unsettled.length > 0.1 * steps.length) &&
      `${plural(unsettled.length, 'step')} of ${steps.length}${ofPeak ? ', one of them at the peak,' : ''} had to be accepted without converging. Halve the damage step to see whether that matters.`,
  ].filter((warning) => warning !== false);
}

/** Of a crack in the scan that the voxels leave joined. */
export async function bridgeWarnings({ starter }: FractureInputs, context: StudyContext): Promise<string[]> {
  const thin = starter === 'none' ? await describeThinCrack(context) : undefined;
  return thin ? [`${thin} The peak may be far too high. To cut it open, set "starter".`] : [];
}

/** A slit whose faces lie along the pull hardly disturbs it. */
export function notchWarnings({ notch, path }: FracturePlan, { size, spacing }: SpecimenSpec): string[] {
  if (!notch || loadedEntries(path).some((entry) => entry > 2)) return [];
  const sides = axes
    .filter((axis) => size[axis] > 1)
    .map((axis) => ({ axis, length: notch.size[axis] * spacing[axis] }));
  const thinnest = Math.min(...sides.map(({ length }) => length));
  const pulled = loadedAxes(loadedEntries(path));
  if (sides.some(({ axis, length }) => pulled[axis] && length <= 2 * thinnest)) return [];
  const across = sides.find(({ length }) => length === thinnest)?.axis ?? 0;
  return [
    `The notch lies along the pull, so it hardly weakens the specimen, and the crack need not start from it. Turn the notch, or pull along ${axisNames[across]}.`,
  ];
}

/** The same holds for a crack of the scan whose normal is over 60° from the pull. */
export async function starterWarnings(
  { starter }: FractureInputs,
  { path }: FracturePlan,
  context: StudyContext,
): Promise<string[]> {
  const isPulled = starter !== 'none' && loadedEntries(path).every((entry) => entry <= 2);
  const found = isPulled ? await findCracks(thickestStarter, context) : undefined;
  if (!found) return [];
  const [{ spreadXX, spreadYY, spreadZZ, spreadYZ, spreadXZ, spreadXY }, pulled] = [
    found.pores.measures,
    loadedAxes(loadedEntries(path)),
  ];
  const isOpened = found.cracks.slice(0, starter === 'all' ? undefined : 1).some((pore) => {
    const [{ vector: normal }] = eigenpairs([
      [spreadXX[pore], spreadXY[pore], spreadXZ[pore]],
      [spreadXY[pore], spreadYY[pore], spreadYZ[pore]],
      [spreadXZ[pore], spreadYZ[pore], spreadZZ[pore]],
    ]);
    return Math.hypot(...normal.filter((_, axis) => pulled[axis])) > 0.5;
  });
  return isOpened
    ? []
    : [
        'The starter lies along the pull, so it hardly weakens the specimen, and the crack need not start from it. Pull across it.',
      ];
}

/** On a mirror or a platen, half of a crack's band lies outside the specimen, and costs nothing. */
export async function faceWarnings(
  { settings: { boundary }, cells }: FracturePlan,
  crack: StoredSurface | undefined,
  length: number,
): Promise<string[]> {
  if (!crack || boundary.kind === 'periodic') return [];
  const [mesh, { box, spacing }] = [await readSurface(crack), crack];
  const faces = axes.filter((axis) => (boundary.axis ?? axis) === axis && cells[axis] > 1);
  let [along, whole] = [0, 0];
  for (const quad of mesh.steps.keys()) {
    const corners = cornersOf(mesh, quad);
    const [area, middle] = [areaVector(corners, spacing), middleOf(corners)];
    whole += Math.hypot(...area);
    for (const axis of faces) {
      const depth = Math.min(middle[axis] - box.from[axis], box.from[axis] + box.size[axis] - middle[axis]);
      if (depth <= Math.max(box.size[axis] / cells[axis], length / spacing[axis] / 2)) along += Math.abs(area[axis]);
    }
  }
  if (along < 0.2 * whole) return [];
  const face = boundary.kind === 'mirror' ? 'a mirror face' : 'a platen';
  return [
    `${formatPercent(along / whole, 2)} of the crack runs along ${face}, where it takes only half its energy. That face has drawn it there, so the path and the energy are not those of the material, and the peak may be too low. Use the periodic boundary, or place a notch.`,
  ];
}
