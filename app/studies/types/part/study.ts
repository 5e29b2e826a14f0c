// A whole part under its own fixtures and loads.
import { formatNumber, plural } from '../../../common/format';
import { product } from '../../../common/geometry';
import type { FieldSet } from '../../core/fields';
import { cellsOf, chooseBoxel } from '../../core/grid';
import type { Outcome, Study } from '../../core/study';
import { multigridBytes } from '../../shared/linear/multigrid';
import { elasticity } from '../../shared/linear/physics';
import { evaluateCase, type EvaluatedCase } from './cases';
import { loadCasesOf } from '../../shared/part/conditions';
import { holdPart } from '../../shared/part/held-part';
import { madeOfMicrostructure } from './microstructure';
import { partDigest } from './digest';
import { partInputs } from './inputs';
import { presentPart } from './present';
import { checkInputs } from '../../shared/part/refusals';
import type { CaseResult, PartResult } from './result';
import { solveCase, type SolvedCase } from './solve';
import { caseWarnings, crackWarnings, loadPeakWarnings, partWarnings } from './warnings';

function notConverged(solved: SolvedCase[]): Outcome<never> {
  const { status, iteration, residual } = solved[solved.length - 1].value;
  const reached = `after ${plural(iteration, 'iteration')}, at a residual of ${formatNumber(residual ?? NaN, 2)}`;
  const cause = {
    'not-finite':
      'Its numbers overflowed. Check the materials, the loads and the voxel size for extreme values or wrong units.',
    'iteration-limit': `It reached the iteration limit ${reached}. Raise maxIterations.`,
  }[status as string];
  return {
    status: 'not-converged',
    seconds: solved.reduce((total, { value }) => total + value.seconds, 0),
    iterations: solved.map(({ value }) => value.iteration),
    residuals: solved.map(({ value }) => value.residual),
    warnings: [
      `The solve did not converge, so there is no result. ${cause ?? `Rounding errors stopped it ${reached}. Choose a larger tolerance, or hold the part more firmly.`}`,
    ],
  };
}

function severityOf({ load }: CaseResult): number {
  const safety = load.safetyFactor?.peak?.factor ?? load.safetyFactor?.firstVoxel;
  return safety === undefined ? (load.peak?.vonMises ?? load.vonMises.max) : 1 / safety;
}

/** With several cases, each is a step, and the worst is the last. */
function fieldsOf(worst: EvaluatedCase, all: EvaluatedCase[]): FieldSet {
  if (all.length === 1) return worst.fields;
  const ordered = [...all.filter((own) => own !== worst), worst];
  const steps = ordered.flatMap(({ fields }) => fields.quantities[0].steps.slice(-1));
  return {
    ...worst.fields,
    key: JSON.stringify(ordered.map(({ fields }) => fields.key)),
    steps: ordered.map(({ result }) => result.name),
    quantities: worst.fields.quantities.map((quantity) => ({ ...quantity, steps })),
  };
}

export const part: Study<typeof partInputs, PartResult> = {
  type: 'part',
  title: 'Part under load',
  question: 'How stiff is it, and where is it stressed most?',
  summary: 'Hold the real part at a face or a bore and load it at another: peak stress, safety factor and reactions.',
  inputs: partInputs,
  isShared: true,

  plan(inputs, spec) {
    checkInputs(inputs, spec);
    const { size, voxels, regions } = spec.whole ?? { size: spec.size, voxels: product(spec.size), regions: [] };
    const solids = spec.phases.filter((phase) => elasticity.moduliOf(phase));
    const { length } = loadCasesOf(inputs, { size, regions, solids, spacing: spec.spacing, classes: '' });
    // The solid is not counted yet, so only a grid that no sparse part would fit is refused here.
    const cells = cellsOf(
      size,
      chooseBoxel(size, spec.grid, (own) => multigridBytes(own, size, 0.01)),
    );
    return {
      cells,
      bytes: multigridBytes(cells, size, 0.01),
      likelyBytes: ({ solid }) => multigridBytes(cells, size, (solid * voxels) / product(size)),
      passes: [5 * length, 60 * length],
    };
  },

  async run(inputs, plain) {
    const { context, microstructure, warnings } = await madeOfMicrostructure(inputs, plain);
    const held = await holdPart(inputs, context);
    const cases = loadCasesOf(inputs, held.settings.live);
    const [solved, evaluated] = [[] as SolvedCase[], [] as EvaluatedCase[]];
    for (const [position, own] of cases.entries()) {
      solved.push(await solveCase(held, inputs, position, context));
      if (solved[position].value.status !== 'converged') return notConverged(solved);
      evaluated.push(await evaluateCase(held, inputs, own, solved[position], context));
    }
    const worst = evaluated.reduce((most, own) => (severityOf(own.result) > severityOf(most.result) ? own : most));
    const [{ name, ...keys }, states] = [worst.result, solved.map(({ value }) => value)];
    const { pieces, voxels, loose, looseVoxels } = held.solid.value;
    const result: PartResult = {
      ...keys,
      ...{ case: name, cases: evaluated.map((own) => own.result), scheme: 'hex8', preconditioner: 'multigrid' },
      hourglass: inputs.hourglass ?? 1,
      iterations: states.map(({ iteration }) => iteration),
      residuals: states.map(({ residual }) => residual ?? 0),
      estimatedError: Math.sqrt(Math.max(...states.map(({ error }) => error ?? 0))),
      ranks: states[0].ranks,
      microstructure,
      grid: { voxels: held.specimen.size, boxel: held.boxel, cells: held.model.grid.cells, boxels: states[0].boxels },
      connectivity: {
        pieces,
        solidVoxels: voxels,
        looseIslands: loose,
        looseFraction: looseVoxels / (voxels + looseVoxels),
      },
    };
    const ofCases = evaluated.flatMap((own) =>
      [...caseWarnings(own.result, held), ...own.warnings].map((text) =>
        cases.length > 1 ? `Load case "${own.result.name}": ${text}` : text,
      ),
    );
    return {
      status: 'ok',
      seconds: states.reduce((total, { seconds }) => total + seconds, 0),
      warnings: [
        ...partWarnings(
          result,
          held,
          inputs.fixtures.map(({ region }) => region),
        ),
        ...(await crackWarnings(context)),
        ...ofCases,
        ...warnings,
        ...(await loadPeakWarnings(worst.result, inputs, context)),
      ],
      result,
      fields: { ...fieldsOf(worst, evaluated), cases },
    };
  },

  present: presentPart,
  digest: partDigest,
};
