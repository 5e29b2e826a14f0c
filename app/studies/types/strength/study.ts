import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { product, sum } from '../../../common/geometry';
import type { Collapse, LimitLoading, StrengthDomain } from '../../../engine/protocol/crack-jobs';
import { factorOn, porousCriteria, type EstimateName } from '../../../mechanics/porous-strength';
import { summariseField, type FieldSet } from '../../core/fields';
import type { Cost, Outcome, SpecimenSpec, Specimen, Study, StudyContext } from '../../core/study';
import {
  cellQuantity,
  centreOf,
  checkPhaseNames,
  gridWarnings,
  plainModel,
  planPlain,
  solidsOf,
  type PlainModel,
  type Solid,
} from '../../shared/failure/plain-model';
import { notConverged, reportSplitting, timed } from '../../shared/failure/splitting';
import { strengthDigest } from './digest';
import { strengthInputs, type StrengthInputs } from './inputs';
import * as loads from './loads';
import { presentStrength } from './present';
import type { StrengthResult } from './result';
import { sweepSurface } from './surface';
import { storedUncalibrated } from '../../shared/earlier-release';
import { budgetOfFailure } from '../../shared/failure/budget';
import { around } from '../../shared/budget/budget';
import {
  calibrateFailure,
  calibrationWarnings,
  recordOf,
  volumeAverage,
  type FailureCalibration,
} from '../../shared/failure/calibration';
import { keepGraded, wantsGrading } from '../../shared/failure/graded-cells';
import { FailureTrials } from '../../shared/failure/trials';
import { gradedDomains, gradingOf, limitTest } from './trial';

function domainOf({ name, material }: Solid, { rigid }: StrengthInputs): StrengthDomain {
  if (rigid?.includes(name)) return {};
  if (material.yieldStress !== undefined)
    return { shear: Math.sqrt(2 / 3) * material.yieldStress, pressure: material.hydrostaticStrength };
  throw new InputError(
    'no-yield-stress',
    `The material of the phase "${name}" has no yield stress. Give it "yieldStress", or name the phase under "rigid" if it never yields.`,
  );
}

function plan(inputs: StrengthInputs, spec: SpecimenSpec): Cost {
  checkPhaseNames('rigid', inputs.rigid, spec);
  for (const solid of solidsOf(spec)) domainOf(solid, inputs);
  const copies = { periodic: 1, mirror: 8, sliding: 2, bonded: 2 }[loads.facesOf(inputs).kind];
  const solves = copies * (inputs.surface ? 14 : 1);
  return planPlain(spec, copies * (inputs.operator === 'rotated' ? 84 : 128), [300 * solves, 3000 * solves]);
}

function estimatesOf(inputs: StrengthInputs, specimen: Specimen): StrengthResult['estimates'] {
  const solids = solidsOf(specimen).filter(({ voxels }) => voxels > 0);
  const domains = solids.map((solid) => domainOf(solid, inputs));
  const porosity = 1 - sum(solids.map(({ voxels }) => voxels)) / product(specimen.size);
  const unit = domains.at(0)?.shear;
  if (!unit || porosity === 0 || domains.some(({ shear, pressure }) => shear !== unit || pressure)) return null;
  const { components, isStress } = loads.namedLoad(inputs);
  const { mean, deviator } = loads.invariantsOf(components);
  const factors = Object.entries(porousCriteria(porosity)).map(([name, criterion]) => [
    name,
    unit * factorOn(criterion, mean, deviator),
  ]);
  return {
    porosity,
    yieldStress: unit * Math.sqrt(3 / 2),
    factors: isStress ? (Object.fromEntries(factors) as Record<EstimateName, number>) : null,
  };
}

/** Runs groups of loads on one model, and keeps count of them. */
class Collapses {
  readonly all: Collapse[] = [];
  seconds = 0;
  mechanism?: { key: string; path: string };
  /** Whether a release without calibrated boxels has stored it. */
  isEarlier = false;

  constructor(
    private readonly model: PlainModel,
    private readonly domains: StrengthDomain[],
    private readonly inputs: StrengthInputs,
    private readonly context: StudyContext,
  ) {}

  /** Gives nothing if a load does not converge. `file` takes the mechanism of the first. */
  async solve(group: LimitLoading[], names: string[], file?: string): Promise<Collapse[] | undefined> {
    const { model, domains, context } = this;
    const { operator, penalty, tolerance, maxIterations } = this.inputs;
    const request = { boundary: model.boundary, domains, operator, penalty, tolerance, maxIterations, loads: group };
    const { key, folder, value } = await context.solve(
      'limit-load',
      [model.identity, request, file],
      async (draft) => ({
        isPresent: true as boolean | undefined,
        ...(await timed(() =>
          context.engine.run(
            'limit-load',
            { ...request, grid: model.grid, output: file && join(draft, file) },
            reportSplitting('Finding the collapse under', names, context.report),
          ),
        )),
      }),
    );
    this.isEarlier ||= !value.isPresent;
    if (value.solves.some(({ unbounded }) => unbounded))
      throw loads.unbounded(domains.some(({ shear }) => shear === undefined) ? 'rigid' : 'no pores');
    this.all.push(...value.solves);
    this.seconds += value.seconds;
    if (file) this.mechanism = { key, path: join(folder, file) };
    return value.solves.every(({ converged }) => converged) ? value.solves : undefined;
  }
}

async function gradedCollapses(
  model: PlainModel,
  { size }: Specimen,
  domains: StrengthDomain[],
  calibration: FailureCalibration | undefined,
  inputs: StrengthInputs,
  context: StudyContext,
): Promise<Collapses> {
  const grading = gradingOf(domains, loads.namedLoad(inputs), calibration?.exponents ?? volumeAverage);
  const { key, grid, grades } = await keepGraded({ grid: model.grid, key: model.identity }, size, grading, context);
  const graded = gradedDomains(domains, grades);
  return new Collapses(
    { ...model, grid, identity: key },
    graded.domains,
    { ...inputs, penalty: inputs.penalty ?? graded.penalty },
    context,
  );
}

/** Throws for a load without a limit. Returns whether the specimen can change its volume. */
async function checkBounded(
  inputs: StrengthInputs,
  specimen: Specimen,
  { grid: { cells }, boundary }: PlainModel,
  context: StudyContext,
): Promise<boolean> {
  const [load, solids] = [loads.namedLoad(inputs), solidsOf(specimen).filter(({ voxels }) => voxels > 0)];
  const rigid = solids.filter(({ name }) => inputs.rigid?.includes(name));
  if (rigid.length > 0) {
    const frame = await plainModel(specimen, rigid, { cells, boundary }, context);
    if (loads.isResisted(load, loads.carriedBy(frame, specimen))) throw loads.unbounded('rigid');
  }
  const compressible =
    inputs.boundary === 'specimen' ||
    sum(solids.map(({ voxels }) => voxels)) < product(specimen.size) ||
    solids.some((solid) => domainOf(solid, inputs).pressure !== undefined);
  if (!compressible && !loads.keepsVolume(load)) throw loads.unbounded('no pores');
  return compressible;
}

function warningsOf(inputs: StrengthInputs, resisted: boolean, whole: boolean): string[] {
  const texts = [
    !resisted &&
      'The specimen is already in two pieces, or its pieces slide past each other under this load, so its strength is zero. Check the segmentation, and crop away any air at the faces.',
    inputs.surface && !whole && 'The solid does not hold together along all three axes, so it has no strength surface.',
    inputs.operator !== 'rotated' &&
      `With the ${inputs.operator} operator the result depends on the penalty, and the two estimates do not meet. Compare it with the rotated operator.`,
  ];
  return texts.filter((text) => text !== false);
}

/** Without `isGraded`, each boxel takes the phase that fills most of it. */
async function findLimit(
  inputs: StrengthInputs,
  isGraded: boolean,
  context: StudyContext,
): Promise<Outcome<StrengthResult> & { isEarlier?: boolean }> {
  const specimen = await context.specimen();
  const [load, solids, { cells }] = [loads.namedLoad(inputs), solidsOf(specimen), plan(inputs, specimen)];
  const model = await plainModel(specimen, solids, { cells, boundary: loads.facesOf(inputs) }, context);
  const compressible = await checkBounded(inputs, specimen, model, context);
  const carried = loads.carriedBy(model, specimen);
  const [resisted, whole] = [loads.isResisted(load, carried), [0, 1, 2].every((axis) => carried[axis][axis] === 1)];
  const domains = solids.map((solid) => domainOf(solid, inputs));
  const trials = new FailureTrials(limitTest(specimen, { cells, boundary: model.boundary }, domains, load), context);
  const calibration = isGraded && resisted ? await calibrateFailure(trials) : undefined;
  const collapses = isGraded
    ? await gradedCollapses(model, specimen, domains, calibration, inputs, context)
    : new Collapses(model, domains, inputs, context);
  const named = resisted ? await collapses.solve([loads.loadingOf(load)], ['the load'], 'mechanism.nrrd') : [];
  const surface =
    named && inputs.surface && whole ? await sweepSurface(compressible, collapses.solve.bind(collapses)) : undefined;
  const { all, seconds, mechanism } = collapses;
  const failure = notConverged(all, seconds);
  if (failure) return failure;

  const none = load.components.map(() => 0);
  const { dual, primal, stress, rate } = named?.at(0) ?? { dual: 0, primal: 0, stress: none, rate: none };
  const scale = loads.normOf(load.components) ** (load.isStress ? -1 : 1);
  const naming = { name: 'mechanism', title: 'Strain rate over its mean', unit: '' };
  const fields: FieldSet | undefined = mechanism && {
    key: mechanism.key,
    steps: [''],
    quantities: [{ ...cellQuantity(naming, mechanism.path, specimen), solid: true }],
  };
  const factor = Math.max(0, dual * scale);
  const request = {
    ...{ trials, calibration, own: [dual], results: [{ name: 'factor', value: factor, measure: 0 }] },
    solver: { reaches: [around(Math.abs(primal / dual - 1))], method: 'The gap between the two estimates.' },
    leftOut: 'the yield stresses, hardening, buckling, cracks, and pores finer than a voxel',
  };
  const result: StrengthResult = {
    errorBudget: factor > 0 ? await budgetOfFailure(request, inputs, context) : null,
    calibration: recordOf(calibration),
    load,
    factor,
    kinematicFactor: primal * scale,
    stress: load.isStress ? load.components.map((value) => value * factor + 0) : loads.fromMandel(stress),
    strainRate: loads.fromMandel(rate).map((value) => value / (Math.hypot(...rate) || 1)),
    estimates: estimatesOf(inputs, specimen),
    surface: surface ?? null,
    boundary: inputs.boundary,
    operator: inputs.operator,
    iterations: all.map(({ iterations }) => iterations),
    cells,
    picture: fields
      ? { scale: (await summariseField(fields, fields.quantities[0], context)).scale, through: centreOf(specimen) }
      : null,
  };
  const warnings = [
    ...warningsOf(inputs, resisted, whole),
    ...gridWarnings(specimen, cells, isGraded),
    ...calibrationWarnings(result.calibration, isGraded && resisted, trials.test),
  ];
  return { status: 'ok', seconds: seconds + trials.seconds, warnings, result, fields, isEarlier: collapses.isEarlier };
}

export const strength: Study<typeof strengthInputs, StrengthResult> = {
  type: 'strength',
  title: 'Plastic collapse',
  question: 'Where does it break, and at what load?',
  summary: 'The limit load of a ductile solid and its collapse mechanism, from yield stresses alone.',
  inputs: strengthInputs,
  plan,

  async run(inputs, context) {
    const specimen = await context.specimen();
    const domains = solidsOf(specimen).map((solid) => domainOf(solid, inputs));
    const isGraded = wantsGrading(
      specimen,
      plan(inputs, specimen).cells,
      gradingOf(domains, loads.namedLoad(inputs), volumeAverage),
    );
    const stored = isGraded
      ? await storedUncalibrated(context, (own) => findLimit({ ...inputs, errorBudget: false }, false, own))
      : undefined;
    return stored ?? findLimit(inputs, isGraded, context);
  },

  present: presentStrength,
  digest: strengthDigest,
};
