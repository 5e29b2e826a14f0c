import { z } from 'zod';
import type { Block, ColourScale } from '../../common/blocks';
import { formatNumber } from '../../common/format';
import { axes, axisNames, perAxis, type Axis, type Triple } from '../../common/geometry';
import { label } from '../../common/inputs';
import type { Rows } from '../../mechanics/tensors';
import { summariseField } from '../fields';
import { homogenise, type Homogenised, type SolveRecord } from '../linear/homogenise';
import { linearInputs } from '../linear/inputs';
import { conduction } from '../linear/physics';
import { planLinear } from '../linear/plan';
import { matrixTable, trustBlocks } from '../linear/present';
import type { FieldSet, Study } from '../study';

export interface ConductivityResult extends SolveRecord {
  conductivity: Rows;
  /** The flux over its mean across the whole section. Null where nothing flows along the direction. */
  flux: { direction: string; nearPeak: number; max: number; hottestVoxel: Triple; scale: ColourScale } | null;
}

const inputs = linearInputs.extend({
  direction: z
    .enum(axisNames)
    .optional()
    .meta(
      label(
        'Flow direction',
        'For the flux field. Left out, it is z, or else an axis that conducts. Changing it needs no new solve.',
        { choices: { x: 'Along x', y: 'Along y', z: 'Along z' }, placeholder: 'Automatic (z)' },
      ),
    ),
});

/** The gradient is the one that makes the mean flux along the axis one. */
function fluxFields(solved: Homogenised, along: Axis): FieldSet {
  const gradient = [0, 1, 2, 3, 4, 5].map((entry) => (entry === along ? 1 / solved.moduli[along][along] : 0));
  const components = axes.map((component) => ({
    name: `flux-${axisNames[component]}`,
    title: `Flux ${axisNames[component]} over the mean flux`,
    unit: '',
    signed: true,
    quantity: { source: 'stress', measure: 'component', component } as const,
  }));
  return {
    key: JSON.stringify([solved.key, along]),
    steps: [{ label: `Flow along ${axisNames[along]}`, field: solved.fieldUnder(gradient) }],
    quantities: [
      {
        name: 'flux',
        title: 'Flux over the mean flux',
        unit: '',
        signed: false,
        quantity: { source: 'stress', measure: 'magnitude' },
      },
      ...components,
    ],
  };
}

function present(result: ConductivityResult): Block[] {
  const { conductivity, flux } = result;
  const figures = axes.map((axis) => ({
    label: `Conductivity ${axisNames[axis]}`,
    value: formatNumber(conductivity[axis][axis]),
    note: 'W/(m·K)',
  }));
  const blocks: Block[] = [{ kind: 'figures', figures }];
  if (flux) {
    const note = `For a flow along ${flux.direction}. In the busiest 0.1 % of the conductor the flux exceeds ${formatNumber(flux.nearPeak, 3)} times its mean over the section.`;
    blocks.push({
      kind: 'field',
      title: 'Heat flux',
      quantity: 'flux',
      scale: flux.scale,
      through: flux.hottestVoxel,
      note,
    });
  }
  return [
    ...blocks,
    matrixTable('Conductivity matrix (W/(m·K))', axisNames, conductivity),
    ...trustBlocks(result, axisNames),
  ];
}

export const conductivity: Study<typeof inputs, ConductivityResult> = {
  type: 'conductivity',
  title: 'Conductivity',
  question: 'How well does it conduct?',
  summary:
    'Thermal conductivity in every direction, and where the heat flows. Diffusion and current follow the same law.',
  inputs,
  plan: (settings, outline) => planLinear(conduction, settings, outline),
  async run(settings, context) {
    const outcome = await homogenise(conduction, settings, context);
    if (outcome.status !== 'ok') return outcome;
    const { moduli, record } = outcome.result;
    const along = ([2, 0, 1] as const).find(
      (axis) => moduli[axis][axis] > 0 && axisNames[axis] === (settings.direction ?? axisNames[axis]),
    );
    if (along === undefined) return { ...outcome, result: { conductivity: moduli, flux: null, ...record } };
    const fields = fluxFields(outcome.result, along);
    const { nearPeak, max, hotSpots, scale } = await summariseField(fields, fields.quantities[0], context);
    const flux = {
      direction: axisNames[along],
      nearPeak,
      max,
      hottestVoxel: perAxis((axis) => context.specimen.from[axis] + hotSpots[0].voxel[axis]),
      scale,
    };
    return { ...outcome, fields, result: { conductivity: moduli, flux, ...record } };
  },
  present,
};
