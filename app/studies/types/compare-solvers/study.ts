// Runs one load case by several methods, and records each iteration.
import { InputError } from '../../../common/errors';
import { axisNames, perAxis, sum } from '../../../common/geometry';
import { withScratchFolder } from '../../../system/files';
import type { SpecimenSpec, Study, StudyContext } from '../../core/study';
import { Grids } from '../../shared/linear/grids';
import type { LinearInputs } from '../../shared/linear/inputs';
import { isFast, refusalOf, type MethodChoice } from '../../shared/linear/methods';
import { physicsOf } from '../../shared/linear/physics';
import { planLinear, situationOf, type LinearPlan, type Precision } from '../../shared/linear/plan';
import { discretise, problemOf } from '../../shared/linear/problem';
import { defaultAccuracy, unitLoads } from '../../shared/linear/unit-solves';
import { comparisonDigest } from './digest';
import { compareInputs, usualMethods, type CompareInputs } from './inputs';
import { nameOf, presentComparison } from './present';
import type { Trace, ComparedMethod, CompareResult } from './result';

/** The fields that the readings of an iterate take. */
const readingFields = 5;

function settingsOf({ boundary, tolerance, maxIterations }: CompareInputs, method: MethodChoice): LinearInputs {
  return { ...method, boundary, tolerance, maxIterations, coarseStart: false };
}

/** For each method, its plan or why it has none. */
function plansOf(inputs: CompareInputs, spec: SpecimenSpec): (LinearPlan | string)[] {
  const physics = physicsOf(inputs.property);
  const situation = situationOf(physics, inputs, spec);
  return inputs.methods.map(
    (method) => refusalOf(method, situation) ?? planLinear(physics, settingsOf(inputs, method), spec, readingFields),
  );
}

/** All methods share the grid that the largest of them allows. */
function plan(inputs: CompareInputs, spec: SpecimenSpec): NonNullable<ReturnType<Study['plan']>> {
  const all = plansOf(inputs, spec);
  const plans = all.filter((found) => typeof found !== 'string');
  if (plans.length === 0) throw new InputError('bad-method', `None of the methods can run. ${all[0] as string}`);
  const cells = perAxis((axis) => Math.min(...plans.map((found) => found.cells[axis])));
  const passes = sum(plans.map((found) => found.passes[1]));
  return { cells, bytes: Math.max(...plans.map((found) => found.bytesFor(cells))), passes: [passes / 6, 2 * passes] };
}

/** What gives the solution of a method's equations soonest. Two of the methods have equations of their own. */
function referenceOf(method: MethodChoice): MethodChoice {
  return method.scheme === 'discrete-green' || method.solver === 'modbfft' ? method : { ...method, solver: 'cg' };
}

export const compareSolvers: Study<typeof compareInputs, CompareResult> = {
  type: 'compare-solvers',
  title: 'Compare solvers',
  question: 'Is the result plausible?',
  isResearch: true,
  summary: 'The residual, error and time of several published methods on this image.',
  inputs: compareInputs,
  starter: { methods: usualMethods },
  plan,

  async run(inputs, context: StudyContext) {
    const { property, direction, boundary, tolerance, maxIterations } = inputs;
    const specimen = await context.specimen();
    const [{ cells }, plans, axis] = [plan(inputs, specimen), plansOf(inputs, specimen), axisNames.indexOf(direction)];
    const problem = problemOf(physicsOf(property), settingsOf(inputs, { scheme: 'hex8', solver: 'cg' }), specimen);
    const grids = await Grids.of(problem, context);
    if (!grids.paths.strains.includes(axis))
      throw new InputError(
        'no-load-path',
        `No solid runs through the scan along ${direction}, so there is nothing to solve. Choose another direction.`,
      );
    let seconds = 0;

    async function follow(
      method: MethodChoice,
      task: string,
      rule: { precision: Precision; tolerance: number; maxIterations: number; trace: boolean },
    ): Promise<Trace> {
      const job = { ...discretise(method, grids.modelOn(cells, {}), problem.boundary), ...rule };
      const identity = [
        grids.volumeKey,
        axis,
        { ...job, model: { ...job.model, grid: { ...job.model.grid, volume: '', blend: '' } } },
      ];
      const { value } = await context.solve('trace', identity, async (draft) => {
        const history: Trace['history'] = [];
        const { loads, moduli } = await withScratchFolder((folder) => {
          const request = { ...job, accuracy: defaultAccuracy, negligibleEnergy: 0, loads: unitLoads(folder, [axis]) };
          return context.engine.alone().run('homogenise', request, ({ iteration: number, residual, trace }) => {
            if (trace && residual) history.push({ ...trace, residual });
            context.report({
              task,
              iteration: trace && residual ? { series: nameOf(method), number, residual } : undefined,
            });
          });
        }, draft);
        const [{ status, seconds: spent }] = loads;
        return { trace: { status, modulus: status === 'converged' ? moduli[axis][axis] : null, history }, spent };
      });
      seconds += value.spent;
      return value.trace;
    }

    const methods: ComparedMethod[] = [];
    for (const [position, method] of inputs.methods.entries()) {
      const own = plans[position];
      if (typeof own === 'string') {
        methods.push({ ...method, status: 'refused', reason: own, modulus: null, reference: null, history: [] });
        continue;
      }
      const task = `Running method ${position + 1} of ${plans.length}`;
      const trace = await follow(method, task, { precision: own.precision, tolerance, maxIterations, trace: true });
      const exact = {
        precision: 'double',
        tolerance: Math.max(1e-12, tolerance / 100),
        maxIterations: 5 * maxIterations,
        trace: false,
      } as const;
      const { modulus: reference } = await follow(referenceOf(method), task, exact);
      methods.push({ ...method, ...trace, precision: isFast(method) ? own.precision : 'double', reference });
    }
    const iterations = methods.map(({ history }) => history.length);
    const warnings = methods.flatMap(({ reason }) => reason ?? []);
    return {
      ...{ status: 'ok', seconds, warnings: [...new Set(warnings), ...(specimen.warnings ?? [])] },
      result: { property, direction, boundary, tolerance, cells, methods, iterations },
    };
  },

  present: presentComparison,
  digest: comparisonDigest,
};
