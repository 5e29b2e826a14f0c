// What one solved load case says: reactions, stiffness and stresses.
import { join } from 'node:path';
import { axes, axisNames, dot, perAxis, sum, type Triple } from '../../../common/geometry';
import type { LinearField } from '../../../engine/protocol/field-jobs';
import type { PartAction, RefinedPlace } from '../../../engine/protocol/part-jobs';
import type { FieldSet, SolvedQuantity } from '../../core/fields';
import type { StudyContext } from '../../core/study';
import { refinePeaks } from '../../shared/stress/peak';
import { evaluateStress } from '../../shared/stress/stress-field';
import type { loadCasesOf } from '../../shared/part/conditions';
import type { HeldPart } from '../../shared/part/held-part';
import { loadKinds } from '../../shared/part/inputs';
import type { PartInputs } from './inputs';
import type { CaseResult, FixtureResult, LoadResult } from './result';
import { displacementFile, type SolvedCase } from './solve';

export interface EvaluatedCase {
  result: CaseResult;
  fields: FieldSet<SolvedQuantity>;
  warnings: string[];
}

const sizeOf = (vector: Triple): number => Math.hypot(...vector);

/** From the work, whose error is the square of the solver's. */
function stiffnessOf(
  { fixtures, loads }: Pick<CaseResult, 'fixtures' | 'loads'>,
  solved: SolvedCase['value'],
  inputs: PartInputs,
): CaseResult['stiffness'] {
  const moved = fixtures.flatMap(({ kind }, position) => (kind === 'moved' ? position : []));
  if (moved.length + loads.length !== 1) return null;
  if (moved.length === 1) {
    const { region, displacement = {} } = inputs.fixtures[moved[0]];
    const given = Object.values(displacement).map((part) => part ?? 0);
    return { value: solved.fixtures[moved[0]].work / dot(given, given), unit: 'N/mm', region };
  }
  const [{ kind, region, force, moment }, { work }] = [loads[0], solved.loads[0]];
  if (region === null || kind === 'pressure' || !(work > 0)) return null;
  return kind === 'torque'
    ? { value: dot(moment, moment) / work, unit: 'N·mm/rad', region }
    : { value: dot(force, force) / work, unit: 'N/mm', region };
}

/** `usual` is a force of the size that the stresses have, for loads that have no resultant. */
function imbalanceOf(actions: PartAction[], usual: number): number {
  const left = Math.hypot(...axes.map((axis) => sum(actions.map(({ force }) => force[axis]))));
  return left / (Math.max(usual, ...actions.map(({ force }) => sizeOf(force))) || 1);
}

/**
 * The reaction of a fixture that moves is a small difference of large, rounded displacements, and that of one at rest is
 * not. So a lone moved fixture takes what balances the rest, along the axes that it is moved on.
 */
function withBalancedReaction(solved: SolvedCase['value'], { fixtures }: PartInputs): SolvedCase['value'] {
  const moves = fixtures.map(({ displacement = {} }) => perAxis((axis) => displacement[axisNames[axis]] ?? 0));
  if (moves.filter((move) => move.some(Boolean)).length !== 1) return solved;
  const left = perAxis((axis) => sum([...solved.fixtures, ...solved.loads].map(({ force }) => force[axis])));
  const balanced = solved.fixtures.map((action, fixture) => ({
    ...action,
    force: perAxis((axis) => action.force[axis] - (moves[fixture][axis] === 0 ? 0 : left[axis])),
    work: action.work - dot(moves[fixture], left),
  }));
  return { ...solved, fixtures: balanced };
}

export async function evaluateCase(
  part: HeldPart,
  inputs: PartInputs,
  { name, loads: given, conditions }: ReturnType<typeof loadCasesOf>[number],
  { key, folder, value: solved }: SolvedCase,
  context: StudyContext,
): Promise<EvaluatedCase> {
  const value = withBalancedReaction(solved, inputs);
  const fieldAt = (factor: number): LinearField => ({
    ...{ model: part.model, loads: [], meanStrain: [0, 0, 0, 0, 0, 0], sparse: true },
    displacements: { path: join(folder, displacementFile), factor },
  });
  const evaluated = await evaluateStress([key], fieldAt, part, context);
  const nameGrip = ({ fixture, load = 0 }: RefinedPlace): string =>
    fixture === undefined
      ? `the load on "${given[load].region}"`
      : `the fixture on "${inputs.fixtures[fixture].region}"`;
  const { probes, hourglass = 1 } = inputs;
  const { stress, warnings } = inputs.refinePeaks
    ? await refinePeaks(
        { ...evaluated, ...part, probes, hourglass, conditions, nameGrip, boundary: { kind: 'bonded' } },
        context,
      )
    : { ...evaluated, warnings: [] };
  const fixtures = inputs.fixtures.map(({ region, kind, displacement: moved = {} }, position): FixtureResult => {
    const { force: reaction, moment, centre, displacement } = value.fixtures[position];
    return {
      region,
      kind: Object.values(moved).some(Boolean) ? 'moved' : kind,
      reaction,
      moment,
      centre,
      displacement,
    };
  });
  const loads = given.map((load, position): LoadResult => {
    const { force, moment, centre, displacement } = value.loads[position];
    const kind = loadKinds.find((own) => load[own] !== undefined) ?? 'force';
    return { region: load.region ?? null, kind, force, moment, centre, displacement };
  });
  const volume = part.specimen.spacing.reduce((total, edge) => total * edge, part.solid.value.voxels);
  const isForced = loads.some(({ kind }) => kind === 'force' || kind === 'bearing');
  return {
    fields: evaluated.fields,
    warnings,
    result: {
      ...{ name, fixtures, loads, stiffness: stiffnessOf({ fixtures, loads }, value, inputs) },
      largestDisplacement: value.largestDisplacement,
      imbalance: imbalanceOf(
        [...solved.fixtures, ...solved.loads],
        isForced ? 0 : 0.01 * stress.vonMises.mean * volume ** (2 / 3),
      ),
      load: stress,
    },
  };
}
