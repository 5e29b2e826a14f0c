// The thermal expansion of a composite, and the stress that a change of temperature leaves in it.
import type { Block } from '../../common/blocks';
import { InputError } from '../../common/errors';
import { formatNumber, formatStress } from '../../common/format';
import { axes, axisNames, voigtNames } from '../../common/geometry';
import { label, notZero, quantity } from '../../common/inputs';
import type { LinearField } from '../../engine/jobs';
import { thermalStrainOf } from '../../materials/properties';
import { apply, invertModuli, toTensorStrain, type Rows } from '../../mechanics/tensors';
import { homogenise, notConverged, type SolveRecord } from '../linear/homogenise';
import { linearInputs } from '../linear/inputs';
import { elasticity } from '../linear/physics';
import { planLinear } from '../linear/plan';
import { trustBlocks } from '../linear/present';
import { hasConverged, solveUnitLoads, unitLoads, warming } from '../linear/unit-solves';
import { stressBlocks } from '../stiffness/present';
import { evaluateStress, type StressResult } from '../stiffness/stress-field';
import type { Phase, Study } from '../study';
import { expansionDigest } from './digest';

export interface ExpansionResult extends SolveRecord {
  /** The strain of a warming by 1 K, free of mean stress. It is zero where the solid carries no load. */
  expansion: number[];
  stiffness: Rows;
  temperatureChange: number;
  /** Null if all solids expand alike, so that no stress arises. */
  residual: StressResult | null;
}

const inputs = linearInputs.extend({
  temperatureChange: quantity('temperatureChange', notZero)
    .prefault(-100)
    .meta(
      label(
        'Temperature change',
        'From the temperature at which it is free of stress; negative cools. Changing it needs no new solve.',
      ),
    ),
});

/** The stress of a warming by 1 K without strain. */
function thermalStressOf(phase: Phase): number[] | null {
  const [stiffness, expansion] = [elasticity.moduliOf(phase), thermalStrainOf(phase.material)];
  if (!stiffness) return null;
  if (expansion) return apply(stiffness, expansion).map((stress) => -stress);
  throw new InputError(
    'no-expansion',
    `The material of the phase "${phase.name}" has no thermal expansion. Add one, as in 23 ppm/K.`,
  );
}

function present(result: ExpansionResult): Block[] {
  const { expansion, residual, temperatureChange, stiffness } = result;
  const figures = axes.map((axis) => ({
    label: `Expansion ${axisNames[axis]}`,
    value: stiffness[axis][axis] > 0 ? formatNumber(1e6 * expansion[axis]) : '–',
    note: 'ppm/K',
  }));
  const change = `${temperatureChange < 0 ? 'cooling' : 'warming'} by ${formatNumber(Math.abs(temperatureChange))} K`;
  const pressures = residual?.phases.map(({ name, stress }) => [
    name,
    formatStress((stress[0] + stress[1] + stress[2]) / 3, 3),
  ]);
  return [
    { kind: 'figures', figures },
    ...(residual && pressures
      ? [
          ...stressBlocks(residual, `After ${change}`),
          { kind: 'table', title: 'Mean normal stress (tension is positive)', rows: pressures } satisfies Block,
        ]
      : [{ kind: 'text', text: `All solids expand alike, so ${change} leaves no stress.` } as const]),
    ...trustBlocks(result, voigtNames),
  ];
}

export const expansion: Study<typeof inputs, ExpansionResult> = {
  type: 'expansion',
  title: 'Thermal expansion',
  question: 'How stiff is it, and where is it stressed most?',
  summary: 'The expansion of the whole, and the residual stress that a change of temperature leaves in its phases.',
  inputs,

  plan(settings, outline) {
    outline.phases.forEach(thermalStressOf);
    return planLinear(elasticity, settings, outline);
  },

  async run(settings, context) {
    const outcome = await homogenise(elasticity, settings, await context.specimen(), context);
    if (outcome.status !== 'ok') return outcome;
    const { problem, solution, solids, moduli, record } = outcome.result;
    const thermalStress = solids.map((phase) => thermalStressOf(phase) ?? []);
    const model = { ...solution.model, thermalStress };
    const loaded = solution.moduli.flatMap((row, entry) => (row[entry] > 0 ? [entry] : []));
    if (loaded.length === 0)
      throw new InputError(
        'no-load-path',
        'No solid runs through the scan, so it has no expansion. Check the threshold.',
      );
    const known = { key: solution.key, loads: unitLoads(solution.folder, loaded) };
    const warmed = await solveUnitLoads(
      { problem, model, volumeKey: solution.volumeKey, strains: [warming], known },
      context,
    );
    if (!hasConverged(warmed.value)) return notConverged([...voigtNames, 'warming'], [warming], warmed.value, settings);

    const free = apply(invertModuli(solution.moduli).inverse, warmed.value.thermalStress).map((strain) => 0 - strain);
    const { temperatureChange } = settings;
    const fieldAt = (share: number): LinearField => ({
      model,
      loads: [...known.loads, ...unitLoads(warmed.folder, [warming])],
      meanStrain: free.map((strain) => strain * temperatureChange * share),
      warming: temperatureChange * share,
    });
    const held = solids.filter(({ voxels }) => voxels > 0);
    const differ = new Set(held.map(({ material }) => String(thermalStrainOf(material)))).size > 1;
    const stressed = differ
      ? await evaluateStress([warmed.key, temperatureChange], fieldAt, outcome.result, context)
      : undefined;
    return {
      ...outcome,
      seconds: outcome.seconds + warmed.value.seconds,
      fields: stressed?.fields,
      result: {
        expansion: toTensorStrain(free),
        stiffness: moduli,
        temperatureChange,
        residual: stressed?.stress ?? null,
        ...record,
      },
    };
  },

  present,
  digest: expansionDigest,
};
