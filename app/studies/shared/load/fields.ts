// The fields of the steps that kept them.
import { join } from 'node:path';
import { formatForce, formatNumber, formatPercent } from '../../../common/format';
import { perAxis } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { LinearField } from '../../../engine/protocol/field-jobs';
import type { LoadModel, MeanState } from '../../../engine/protocol/load-jobs';
import {
  solvedQuantities,
  summariseSolved,
  type FieldSet,
  type NamedQuantity,
  type SolvedQuantity,
} from '../../core/fields';
import type { Specimen, StudyContext } from '../../core/study';
import { stressQuantities } from '../stress/stress-field';
import { pointOf, type Gauge } from './curve';
import type { CurveResult } from './result';
import { indexFile, snapshotFiles } from './solve';
import type { Travel } from '../part/history';

const plasticStrain: NamedQuantity = {
  name: 'plastic-strain',
  title: 'Plastic strain',
  unit: '',
  signed: false,
  quantity: { source: 'plastic-strain', measure: 'component' },
};

const triaxiality: NamedQuantity = {
  name: 'triaxiality',
  title: 'Triaxiality',
  unit: '',
  signed: true,
  quantity: { source: 'stress', measure: 'triaxiality' },
};

/** What the fields need of a step, whichever model solved it. */
interface SolvedStep extends MeanState {
  time: number;
  phases: ({ yielded: number } | null)[];
}

/** The steps of a part have their travel in place of a gauge, and no mean strain. */
export function loadFields(
  { key, folder, value }: Kept<{ saved: number[]; steps: SolvedStep[] }>,
  { grid, laws, finite }: Pick<LoadModel, 'grid' | 'laws' | 'finite'>,
  gauge: Gauge | Travel[],
  specimen: Specimen,
): FieldSet<SolvedQuantity> | undefined {
  const { saved, steps } = value;
  if (saved.length === 0) return undefined;
  const [vonMises, ...others] = stressQuantities(
    laws.map(() => undefined),
    specimen.lengthUnit,
  );
  const flowed = steps.at(-1)?.phases.some((phase) => phase && phase.yielded > 0);
  const quantities = [...(flowed ? [plasticStrain, vonMises] : [vonMises, plasticStrain]), triaxiality, ...others];
  const fields = saved.map((step): LinearField => ({
    // The stresses are stored, so only the number of the materials counts.
    model: { grid, components: 3, moduli: laws.map(() => Array<number[]>(6).fill([0, 0, 0, 0, 0, 0])) },
    loads: [],
    meanStrain: steps[step].strain.map((part, entry) => (Array.isArray(gauge) ? 0 : entry < 3 ? part : 2 * part)),
    snapshot: { ...snapshotFiles(folder, step), index: join(folder, indexFile), finite },
  }));
  const labels = saved.map((step) => {
    const reached = Array.isArray(gauge)
      ? formatForce(gauge[step].force, 3)
      : formatPercent(pointOf(gauge, steps[step])[0]);
    return `Step ${formatNumber(step + 1, 6)}: ${reached}`;
  });
  const sizes = saved.map((step) =>
    Math.abs(Array.isArray(gauge) ? gauge[step].force : pointOf(gauge, steps[step])[1]),
  );
  const peak = sizes.indexOf(Math.max(...sizes));
  const solved = solvedQuantities(quantities, fields, specimen).map((quantity) => ({ ...quantity, peak }));
  return { key, steps: labels, times: saved.map((step) => steps[step].time), quantities: solved };
}

/** The first quantity at the last step. `names` are those of the solids. */
export async function describeField(
  fields: FieldSet<SolvedQuantity>,
  names: string[],
  { from, spacing, lengthUnit }: Specimen,
  context: StudyContext,
): Promise<CurveResult['field']> {
  const { scale, hotSpots } = await summariseSolved(fields, fields.quantities[0], context);
  return {
    name: fields.quantities[0].name,
    scale,
    lengthUnit,
    hotSpots: hotSpots.map(({ voxel, material, value }) => ({
      voxel: perAxis((axis) => from[axis] + voxel[axis]),
      position: perAxis((axis) => (from[axis] + voxel[axis] + 0.5) * spacing[axis]),
      phase: names[material - 1],
      value,
    })),
  };
}
