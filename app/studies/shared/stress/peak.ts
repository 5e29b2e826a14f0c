// The stress at hot spots, from finer sub-models that are cut by the smooth surface and driven by the whole solve.
import * as z from 'zod';
import { InputError } from '../../../common/errors';
import { formatLengths, formatPosition, formatStress, type LengthUnit } from '../../../common/format';
import { axes, clamp, perAxis, product, type Triple } from '../../../common/geometry';
import { label } from '../../../common/inputs';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import type { PartCase, RefinedPlace, RefinedStress } from '../../../engine/protocol/part-jobs';
import { pointSchema } from '../../../imaging/model/settings';
import type { FieldSet, SolvedQuantity } from '../../core/fields';
import type { Specimen, StudyContext } from '../../core/study';
import type { PeakStress, StressResult } from './stress-field';

export const peakInputs = {
  refinePeaks: z
    .boolean()
    .prefault(true)
    .meta(
      label(
        'Refine the hot spots',
        'Solves each stress hot spot again on a finer grid, which gives the peak stress and its range.',
        {
          advanced: true,
        },
      ),
    ),
  probes: z
    .array(pointSchema)
    .max(50)
    .prefault([])
    .meta(
      label('Probes', 'Further positions at which the stress is solved again on a finer grid.', { ownControls: true }),
    ),
};

export interface PeakRequest {
  stress: StressResult;
  fields: FieldSet<SolvedQuantity>;
  /** Voxels to refine beside the hot spots. */
  critical: Triple[];
  probes: Triple[];
  specimen: Specimen;
  solids: Specimen['phases'];
  hourglass: number;
  boundary: Boundary;
  /** Of a part, whose faces are all free. */
  conditions?: PartCase;
  /** Names the fixture or the load that a place lies at. */
  nameGrip(place: RefinedPlace): string;
}

/**
 * What the trials on simulated pores and holes leave unexplained, as a share of the stress. The first is for a surface
 * from grey values, and the second for one from whole voxels, whose steps leave ripples.
 */
const [leastError, errorOfSteps] = [0.035, 0.03];
/** For each doubling of the boxels that drive the sub-models. */
const errorOfBoxels = 0.015;
/** A stress that changes by more than this with a smoother surface, or with finer cells, follows the voxels and not the shape. */
const [mostBySmoothing, mostByRefining] = [0.05, 0.15];
/** Radii in voxels. The smoothing alone gives a corner the first, and a blunt one up to the second. */
const [leastRadius, mostRadius] = [2.5, 5];

function isSharp({
  vonMises,
  coarser = vonMises,
  smoothed,
  curvature,
  refinement,
  isUnresolved,
}: RefinedStress): boolean {
  // Inside the solid, only a corner between two solids makes the stress grow with each refinement.
  if (curvature === undefined) return refinement === 4 && vonMises > (1 + mostByRefining) * coarser;
  if (smoothed === undefined) return isUnresolved || curvature * leastRadius > 1;
  return isUnresolved || (curvature * mostRadius > 1 && Math.abs(smoothed - 1) > mostBySmoothing);
}

/** A sub-model goes on past a periodic or mirrored face. This is the place in the scan that it has repeated there. */
function withinScan(place: number, length: number, { kind }: Boundary): number {
  const period = kind === 'periodic' ? length : 2 * length;
  const repeated = place >= 0 && place <= length ? place : place - period * Math.floor(place / period);
  return repeated <= length ? repeated : period - repeated;
}

function describePeak(found: RefinedStress, usualError: number, request: PeakRequest): PeakStress {
  const { specimen, solids, boundary, conditions } = request;
  const { vonMises, coarser = vonMises / 1.2, smoothed = 1, refinement } = found;
  const [growth, rounding] = [vonMises / coarser - 1, 1 - smoothed];
  const error = usualError + (refinement < 4 ? leastError : 0);
  const { from, size, spacing } = specimen;
  const place = conditions ? found.position : perAxis((axis) => withinScan(found.position[axis], size[axis], boundary));
  return {
    vonMises,
    low: vonMises * Math.max(0, 1 - error - Math.abs(growth) / 2 - Math.abs(rounding)),
    high: vonMises * (1 + error + Math.abs(growth) / 2 + 2 * Math.abs(rounding)),
    position: perAxis((axis) => (from[axis] + place[axis]) * spacing[axis]),
    voxel: perAxis((axis) => from[axis] + clamp(Math.floor(place[axis]), 0, size[axis] - 1)),
    phase: solids[found.material - 1].name,
    isSharp: isSharp(found),
  };
}

function voxelOfProbe(probe: Triple, { from, size, spacing, lengthUnit }: Specimen): Triple {
  const voxel = perAxis((axis) => Math.floor(probe[axis] / spacing[axis]));
  if (axes.every((axis) => voxel[axis] >= from[axis] && voxel[axis] < from[axis] + size[axis])) return voxel;
  throw new InputError(
    'probe-outside',
    `The probe at ${formatLengths(probe, lengthUnit).replaceAll(' ×', ',')} lies outside the box that is solved. Remove it from "probes".`,
  );
}

function safetyOf(
  peaks: { found: RefinedStress; peak: PeakStress }[],
  solids: Specimen['phases'],
): NonNullable<StressResult['safetyFactor']>['peak'] {
  const rated = peaks.flatMap(({ found, peak }) => {
    const { material } = solids[found.material - 1];
    const limit = material === 'void' ? undefined : material.yieldStress;
    return limit && peak.vonMises > 0
      ? { factor: limit / peak.vonMises, low: limit / peak.high, high: limit / peak.low, isSharp: peak.isSharp }
      : [];
  });
  return rated.sort((left, right) => left.factor - right.factor).at(0);
}

function gripWarnings(places: RefinedPlace[], peak: PeakStress | undefined, request: PeakRequest): string[] {
  const worst = request.stress.hotSpots.findIndex(
    (_, spot) => (places[spot].fixture ?? places[spot].load) !== undefined,
  );
  const stress = worst < 0 ? 0 : request.stress.hotSpots[worst].vonMises;
  if (!peak || stress <= peak.high) return [];
  return [
    `Right at ${request.nameGrip(places[worst])}, single voxels reach ${formatStress(stress, 3)}. A rigid edge or a load on a point has no finite peak, so the peak stress and the safety factor are taken two voxels away or more. If the real part is gripped that hard, it may yield there first.`,
  ];
}

/** Adds the refined stresses to a result. */
export async function refinePeaks(
  request: PeakRequest,
  context: StudyContext,
): Promise<{ stress: StressResult; warnings: string[] }> {
  const { stress, fields, specimen, hourglass, boundary, conditions } = request;
  const { steps } = fields.quantities[0];
  const [field, { grey }] = [steps[steps.length - 1], context.image];
  const candidates = [...stress.hotSpots.map(({ voxel }) => voxel), ...request.critical];
  const places = [...candidates, ...request.probes.map((probe) => voxelOfProbe(probe, specimen))].map(
    (voxel, place) => ({
      voxel: perAxis((axis) => voxel[axis] - specimen.from[axis]),
      isWanted: place >= candidates.length,
    }),
  );
  const isGrey = context.image.hasGreys;
  const { value } = await context.keep('peaks', [fields.key, places, hourglass, isGrey && grey.key], () => {
    context.report({ task: 'Refining the hot spots' });
    const scan = isGrey ? { path: grey.path, from: specimen.from } : undefined;
    return context.engine.run('refine-peaks', { field, hourglass, boundary, conditions, places, grey: scan });
  });
  const doublings = Math.log2(product(specimen.size) / product(field.model.grid.cells)) / 3;
  const usualError = leastError + (isGrey ? 0 : errorOfSteps) + errorOfBoxels * doublings;
  // The smoothing may blunt a sharp notch more than the voxels do.
  const unblunted = (found: RefinedStress, place: number): RefinedStress => {
    const factor = isSharp(found) ? Math.max(1, (stress.hotSpots.at(place)?.vonMises ?? 0) / found.vonMises) : 1;
    return { ...found, vonMises: factor * found.vonMises, coarser: found.coarser && factor * found.coarser };
  };
  const refined = value.map(({ stress: found }, place) => found && unblunted(found, place));
  const described = refined.map((found) => found && { found, peak: describePeak(found, usualError, request) });
  const all = described.filter((own) => own !== undefined);
  const finest = all.filter(({ found, peak: own }) => found.refinement === 4 || own.isSharp);
  const trusted = all.some(({ found }) => found.refinement === 4) ? finest : all;
  const largest = trusted
    .map(({ peak }) => peak)
    .sort((left, right) => right.vonMises - left.vonMises)
    .at(0);
  const peak = largest && { ...largest, high: Math.max(largest.high, ...all.map((own) => own.peak.vonMises)) };
  const safety = safetyOf(trusted, request.solids);
  return {
    stress: {
      ...stress,
      hotSpots: stress.hotSpots.map((spot, place) => ({ ...spot, refined: described[place]?.peak ?? null })),
      peak: peak ?? null,
      probes: described.slice(candidates.length).map((own) => own?.peak ?? null),
      safetyFactor: stress.safetyFactor && { ...stress.safetyFactor, peak: safety },
    },
    warnings: [
      ...(peak && (safety ?? conditions)
        ? sharpWarnings(
            peak,
            all.map((own) => own.peak),
            specimen.lengthUnit,
          )
        : []),
      ...gripWarnings(value, peak, request),
    ],
  };
}

function sharpWarnings(peak: PeakStress, all: PeakStress[], unit: LengthUnit): string[] {
  const sharp = peak.isSharp
    ? peak
    : all
        .filter((own) => own.isSharp)
        .sort((left, right) => right.vonMises - left.vonMises)
        .at(0);
  if (!sharp) return [];
  return [
    `${sharp === peak ? 'The peak stress' : 'A hot spot'} lies in a notch that is as sharp as the voxels can show, at ${formatPosition(sharp.position, unit)}. A sharp corner or a crack has no finite peak: ${formatStress(sharp.vonMises, 3)} is that of a notch rounded to about a voxel, and the true one may be far higher. Scan the place more finely, or judge it as a crack.`,
  ];
}
