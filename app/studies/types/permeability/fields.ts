// The speed, the pressure and the streamlines of each flow.
import { axisNames, perAxis, type Axis } from '../../../common/geometry';
import { summariseField, type FieldSet, type MappedQuantity } from '../../core/fields';
import type { StudyContext } from '../../core/study';
import type { FlowBox } from './flow-box';
import type { PermeabilityResult } from './result';
import type { FieldFiles, SolvedFlow } from './solve';

const titles: Record<keyof FieldFiles, string> = {
  streamlines: 'Streamlines: speed over the mean flow',
  speed: 'Speed over the mean flow',
  pressure: 'Pressure over its drop',
};

/** The flow along `first` is the last step, which the views start with. */
export async function flowFields(
  { from, size }: FlowBox,
  flows: SolvedFlow[],
  first: Axis,
  context: StudyContext,
): Promise<{ fields?: FieldSet; pictures: PermeabilityResult['pictures'] }> {
  const shown = flows
    .filter(({ paths }) => paths.voxels > 0)
    .sort((one, other) => Number(one.axis === first) - Number(other.axis === first));
  if (shown.length === 0) return { pictures: null };
  const quantities = (['streamlines', 'speed', 'pressure'] as const).map((name): MappedQuantity => {
    const maps = shown.map(({ files }) => ({ volume: files[name], voxels: size }));
    const spread = name === 'pressure' ? { min: 0, max: 1, low: 0, high: 1 } : undefined;
    return {
      name,
      title: titles[name],
      unit: '',
      signed: false,
      box: { from, size },
      map: maps[maps.length - 1],
      maps,
      ...(spread && { spread }),
    };
  });
  const fields = {
    key: shown.map(({ key }) => key).join(' '),
    steps: shown.map(({ axis }) => `Flow along ${axisNames[axis]}`),
    quantities,
  };
  const scaleOf = async (quantity: number): Promise<NonNullable<PermeabilityResult['pictures']>['speed']> =>
    (await summariseField(fields, quantities[quantity], context)).scale;
  return {
    fields,
    pictures: {
      axis: axisNames[shown[shown.length - 1].axis],
      through: perAxis((axis) => from[axis] + (size[axis] >> 1)),
      ...{ streamlines: await scaleOf(0), speed: await scaleOf(1), pressure: await scaleOf(2) },
    },
  };
}
