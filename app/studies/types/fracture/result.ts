// What a run says: the curve, its peak, and the crack.
import { join } from 'node:path';
import { formatNumber, formatPercent, formatStress } from '../../../common/format';
import { perAxis, product, type Triple } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { FractureStep } from '../../../engine/protocol/crack-jobs';
import type { Crossings } from '../../core/crossings';
import type { FieldSet, MappedQuantity } from '../../core/fields';
import type { StoredSurface } from '../../core/stored-surface';
import type { SpecimenSpec } from '../../core/study';
import { cellQuantity, lengthsOf } from '../../shared/failure/plain-model';
import { gaugeOf, pointOf, type Gauge } from '../../shared/load/curve';
import type { FractureInputs } from './inputs';
import type { Resolved } from './models';
import type { FracturePlan } from './plan';
import type { SolvedFracture } from './solve';
import type { CrackShape } from './surface';

/** Energies are in N·mm, which is mJ, and areas in mm². */
export interface FractureResult {
  model: FractureInputs['model'];
  boundary: string;
  gauge: Gauge;
  /** Those of the path, and those that were put in between to follow the crack. */
  steps: (Omit<FractureStep, 'dissipated'> & { dissipatedEnergy: number; crackArea: number })[];
  /** Of the gauge's component, with its sign. */
  peakStress: number;
  peakStrain: number;
  parted: boolean;
  crackArea: number;
  dissipatedEnergy: number;
  /** Null while nothing has cracked. */
  crack: (Omit<CrackShape, 'areas'> & { origin: { voxel: Triple; position: Triple; step: number } }) | null;
  /** What the crack runs through, from the tables of the project's other studies. */
  crossings?: Crossings[];
  /** The shortest of the lengths. */
  length: number;
  resolved: Resolved[];
  /** The positions in `steps` of those that have fields. */
  savedSteps: number[];
  iterations: number[];
  cells: Triple;
  resumedAfter: number;
  /** If there were several. */
  ranks?: number;
  /** Where the report cuts its slice. */
  through: Triple;
}

export function describeFracture(
  solved: SolvedFracture,
  shape: CrackShape | undefined,
  { inputs, plan, spec }: { inputs: FractureInputs; plan: FracturePlan; spec: SpecimenSpec },
): FractureResult {
  const [{ cells, resolved }, { from, size, spacing }] = [plan, spec];
  const [gauge, volume] = [gaugeOf(plan.path), product(lengthsOf(spec))];
  const steps = solved.steps.map(({ dissipated, ...step }, position) => ({
    ...step,
    dissipatedEnergy: dissipated * volume,
    crackArea: shape?.areas[position] ?? 0,
  }));
  const [peakStrain, peakStress] = steps
    .map((step) => pointOf(gauge, step))
    .reduce((peak, point) => (Math.abs(point[1]) > Math.abs(peak[1]) ? point : peak), [0, 0]);
  const cell = perAxis((axis) => Math.floor(solved.origin / [1, cells[0], cells[0] * cells[1]][axis]) % cells[axis]);
  const voxel = perAxis(
    (axis) => from[axis] + Math.floor((solved.origin < 0 ? 0.5 : (cell[axis] + 0.5) / cells[axis]) * size[axis]),
  );
  const position = perAxis((axis) => (voxel[axis] + 0.5) * spacing[axis]);
  const origin = { voxel, position, step: steps.findIndex(({ crackArea }) => crackArea > 0) };
  const { crackArea = 0, dissipatedEnergy = 0 } = steps.at(-1) ?? {};
  return {
    ...{ model: inputs.model, boundary: inputs.boundary, gauge, steps, peakStress, peakStrain },
    ...{ parted: solved.status === 'parted', crackArea, dissipatedEnergy, resolved, cells, through: voxel },
    crack: shape
      ? { normal: shape.normal, projectedArea: shape.projectedArea, roughness: shape.roughness, origin }
      : null,
    length: Math.min(...resolved.map(({ length }) => length)),
    savedSteps: solved.frames,
    iterations: steps.map(({ iterations }) => iterations),
    resumedAfter: solved.resumedAfter,
    ranks: solved.ranks,
  };
}

export function fractureFields(
  { key, folder }: Kept<SolvedFracture>,
  { savedSteps, steps, gauge, resolved, peakStress }: FractureResult,
  crack: StoredSurface | undefined,
  spec: SpecimenSpec,
): FieldSet {
  const stepwise = (file: string, naming: Parameters<typeof cellQuantity>[0], high: number): MappedQuantity => {
    const all = savedSteps.map((step) => cellQuantity(naming, join(folder, `${file}-${step}.nrrd`), spec));
    const spread = { min: 0, low: 0, high, max: high };
    return { ...all[all.length - 1], maps: all.map(({ map }) => map), solid: true, spread };
  };
  // The last step carries nothing, so the colours of the stress reach to the strength.
  const strongest = Math.max(Math.abs(peakStress), Math.min(...resolved.map(({ strength }) => strength)));
  return {
    key,
    surface: crack,
    times: savedSteps.map((step) => step + 1),
    steps: savedSteps.map((step) => {
      const [strain, stress] = pointOf(gauge, steps[step]);
      return `Step ${formatNumber(step + 1, 6)}: ${formatPercent(strain)}, ${formatStress(stress, 3)}`;
    }),
    quantities: [
      stepwise('damage', { name: 'damage', title: 'Damage', unit: '' }, 1),
      stepwise('stress', { name: 'largest-principal', title: 'Largest principal stress', unit: 'MPa' }, strongest),
    ],
  };
}
