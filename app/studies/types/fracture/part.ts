// The crack of a part under its own fixtures and loads.
import { InputError } from '../../../common/errors';
import { axisNames, product } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { FractureStep } from '../../../engine/protocol/crack-jobs';
import type { EngineSegment, PartWorks } from '../../../engine/protocol/load-jobs';
import { cellsOf } from '../../core/grid';
import type { Outcome, SpecimenSpec, StudyContext } from '../../core/study';
import { budgetOfPart, nullIfRefused } from '../../shared/failure/budget';
import { calibrateFailure, recordOf, volumeAverage } from '../../shared/failure/calibration';
import { gradeCells, wantsGrading } from '../../shared/failure/graded-cells';
import { lengthsOf, solidsOf } from '../../shared/failure/plain-model';
import { sectionPart } from '../../shared/failure/section';
import { FailureTrials } from '../../shared/failure/trials';
import { holdPart } from '../../shared/part/held-part';
import { mainAxisOf, partOnCells, partSegment, specOfPart, travelOf, usualStrain } from '../../shared/part/history';
import type { Conditions } from '../../shared/part/inputs';
import { regionNear, resultantWarnings } from '../../shared/part/warnings';
import { elasticWorks } from '../../shared/part/works';
import { cutCells, inBoxels } from './cells';
import { gradedSettings, gradingOf } from './graded';
import type { FractureInputs } from './inputs';
import { hasPeak, outcomeOf } from './outcome';
import { parametersOf } from './parameters';
import { stepsPart } from './peak-error';
import { planFracture, scalesOf, type FracturePlan } from './plan';
import { peakOf, readingOf, type Reading } from './reading';
import type { CrackedPart, CrackRun } from './result';
import { solveFracture, type SolvedFracture } from './solve';
import { crackTest, pastPeak, peakMeasure } from './trial';

/** Throws for the inputs that only a specimen takes. */
export function checkPart(inputs: FractureInputs, conditions: Conditions, spec: SpecimenSpec): SpecimenSpec {
  const whole = specOfPart(conditions, spec);
  const unused = (['path', 'direction', 'zone'] as const).find((key) => inputs[key]);
  if (unused)
    throw new InputError(
      'bad-load',
      `A part takes its fixtures and loads, and no "${unused}". Remove one or the other.`,
    );
  if (inputs.model === 'decohesion')
    throw new InputError('bad-load', 'The model decohesion takes no fixtures. Choose another, or remove them.');
  return whole;
}

/** As a specimen that is pulled along the main axis of its loads, which is what its pieces are. */
export function planPart(inputs: FractureInputs, conditions: Conditions, spec: SpecimenSpec): FracturePlan {
  const pulled = {
    ...inputs,
    boundary: 'specimen',
    platens: 'bonded',
    direction: axisNames[mainAxisOf(conditions)],
  } as const;
  return planFracture(pulled, checkPart(inputs, conditions, spec), true);
}

/**
 * The loads double until the part breaks, from the multiple well below `onset`, at which its solid would
 * reach half its strength on average. A metal is pushed, so that it can pass its limit load.
 */
export function partPath(onset: number, isDuctile: boolean): EngineSegment[] {
  const first = Number((onset / (isDuctile ? 4 : 8)).toPrecision(3));
  return Array.from({ length: 16 }, (_, doubling) =>
    partSegment(
      first * 2 ** doubling,
      isDuctile ? Math.min(8, 1 + doubling) : 1,
      2 ** Math.max(0, doubling - 1),
      isDuctile,
    ),
  );
}

export function completePart(
  { value: { steps, works } }: Kept<SolvedFracture>,
  conditions: Conditions,
): (run: CrackRun) => CrackedPart {
  const travel = steps.map((step) => travelOf(step, works as PartWorks, conditions));
  const { force = 0, factor = 0 } = travel.at(peakOf(readingOf({ travel }))) ?? {};
  return (run) => ({ ...run, travel, peakLoad: force, loadFactor: factor });
}

export function readerOf(works: PartWorks, conditions: Conditions): (steps: FractureStep[]) => Reading {
  return (steps) => readingOf({ travel: steps.map((step) => travelOf(step, works, conditions)) });
}

export async function crackPart(
  inputs: FractureInputs,
  conditions: Conditions,
  context: StudyContext,
): Promise<Outcome<CrackedPart>> {
  const held = await holdPart(conditions, context);
  const [{ specimen }, plan] = [held, planPart(inputs, conditions, held.specimen)];
  const [{ cells }, { size, spacing }, solids] = [plan, specimen, solidsOf(specimen)];
  const voxels = { grid: { volume: held.model.grid.volume, spacing, cells: size }, key: held.solid.key };
  const cut = await cutCells(voxels, { inputs, plan, specimen }, context);
  const trials = new FailureTrials(crackTest(inputs, plan, specimen), context);
  const averaged = gradingOf(solids, plan.resolved, [0, 1, 2], volumeAverage);
  const calibration = wantsGrading(specimen, cells, averaged) ? await calibrateFailure(trials) : undefined;
  const grading = { ...averaged, exponents: calibration?.exponents ?? volumeAverage };
  const works = await elasticWorks(held, conditions, cells, context);
  const settings = {
    ...plan.settings,
    path: partPath(plan.onset / usualStrain(works, held), inputs.model === 'ductile'),
  };
  const [{ part, identity }, read] = [partOnCells(held, conditions), readerOf(works, conditions)];
  const kept = await solveFracture(
    await inBoxels(cut, cells, settings, grading, context),
    { job: { part }, key: identity },
    read,
    context,
  );
  const outcome = await outcomeOf(
    kept,
    { inputs, plan, spec: specimen, periodic: false },
    completePart(kept, conditions),
    context,
  );
  if (outcome.status !== 'ok') return outcome;

  const { result } = outcome;
  result.calibration = recordOf(calibration);
  if (hasPeak(result) && inputs.errorBudget !== false) {
    const { value: coarser } = await context.solve('coarser-part', [kept.key], async (folder) => {
      context.report({ task: 'Estimating the effect of the grid' });
      const grid = { ...cut.grid, cells: cellsOf(cells, [2, 2, 2]) };
      const graded = await gradeCells(grid, size, grading, folder, context.engine);
      const model = plan.isGridBound
        ? parametersOf(inputs, solids, scalesOf(lengthsOf(specimen), grid.cells)).model
        : settings.model;
      const job = {
        ...gradedSettings({ ...settings, model }, graded.grades),
        part,
        folder,
        grid: graded.grid,
        frames: 0,
        pastPeak,
      };
      const solved = await context.engine.run('fracture', job).catch(nullIfRefused);
      return solved?.status === 'parted'
        ? Math.max(...readerOf(solved.works as PartWorks, conditions)(solved.steps).points.map(([, force]) => force))
        : null;
    });
    const axis = mainAxisOf(conditions);
    result.errorBudget = budgetOfPart({ name: 'peakLoad', value: result.peakLoad }, coarser, {
      calibration,
      measure: peakMeasure,
      solver: stepsPart(readingOf(result), inputs.model),
      isGridBound: plan.isGridBound,
      section: result.crack
        ? await sectionPart(specimen, { axis, layer: result.crack.origin.voxel[axis] }, context)
        : undefined,
    });
  }
  const isCoarse = product(cells) < product(size);
  const coarse =
    'The part was solved in boxels, which are too strong where a wall is under three of them thick, and blur small defects. Compare with smaller ones.';
  const warnings = [
    ...outcome.warnings,
    ...(await gripWarnings(result, conditions, context)),
    ...resultantWarnings(works, conditions, result.loadFactor),
    ...(isCoarse ? [coarse] : []),
  ];
  return { ...outcome, seconds: outcome.seconds + trials.seconds, warnings };
}

/** A rigid grip, or a load on a line, concentrates stress without limit. */
async function gripWarnings(
  { crack, length }: CrackedPart,
  { fixtures, loads }: Conditions,
  context: StudyContext,
): Promise<string[]> {
  const regions = [
    ...fixtures.filter(({ kind }) => kind === 'held'),
    ...loads.filter(({ force, torque }) => force ?? torque),
  ];
  const region = crack && (await regionNear(crack.origin.voxel, 2 * length, regions, context));
  if (!region) return [];
  return [
    `The crack starts at "${region}", where the part is gripped or loaded. That depends on how the real load is brought in, and the part itself may carry more. Make the region larger, or hold the part by sliding or pinned fixtures.`,
  ];
}
