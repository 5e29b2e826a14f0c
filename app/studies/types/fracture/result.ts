// What a run says: the curve, its peak, and the crack.
import { join } from 'node:path';
import { formatNumber } from '../../../common/format';
import { perAxis, product, type Triple } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { FractureStep } from '../../../engine/protocol/crack-jobs';
import type { Crossings } from '../../core/crossings';
import type { FieldSet, MappedQuantity } from '../../core/fields';
import type { StoredSurface } from '../../core/stored-surface';
import type { SpecimenSpec } from '../../core/study';
import { cellQuantity, lengthsOf } from '../../shared/failure/plain-model';
import type { Gauge } from '../../shared/load/curve';
import type { ErrorBudget } from '../../core/error-budget';
import type { CalibrationRecord } from '../../shared/failure/calibration';
import type { Zones } from '../../shared/failure/zone';
import type { Travel } from '../../shared/part/history';
import { peakOf, readingOf } from './reading';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import type { FractureInputs } from './inputs';
import type { Resolved } from './models';
import type { FracturePlan } from './plan';
import type { SolvedFracture } from './solve';
import type { CrackShape } from './surface';

type CrackStep = Omit<FractureStep, 'dissipated' | keyof MeanState> & { dissipatedEnergy: number; crackArea: number };

export interface CrackedSpecimen extends CrackRun, Zones {
  boundary: string;
  gauge: Gauge;
  steps: (CrackStep & MeanState)[];
  /** Of the gauge's component, with its sign. */
  peakStress: number;
  peakStrain: number;
}

export interface CrackedPart extends CrackRun {
  /** For each step. */
  travel: Travel[];
  /** In N. */
  peakLoad: number;
  /** The peak over the given loads, or its displacement over the given one. */
  loadFactor: number;
  /** Where each element owns a cell of another project's scan. */
  microstructure?: { project: string; cells: Triple };
}

export type FractureResult = CrackedSpecimen | CrackedPart;

/** Energies are in N·mm, which is mJ, and areas in mm². */
export interface CrackRun {
  model: FractureInputs['model'];
  /** Those of the path, and those that were put in between to follow the crack. */
  steps: CrackStep[];
  /** Whether the strength of the solid, and so the peak, follows the size of the cells. */
  dependsOnGrid: boolean;
  calibration?: CalibrationRecord;
  /** Null unless the run has passed a peak. */
  errorBudget: ErrorBudget | null;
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

export function describeRun(
  solved: SolvedFracture,
  shape: CrackShape | undefined,
  {
    inputs,
    plan,
    spec,
  }: { inputs: FractureInputs; plan: Pick<FracturePlan, 'cells' | 'resolved' | 'isGridBound'>; spec: SpecimenSpec },
): CrackRun {
  const [{ cells, resolved }, { from, size, spacing }] = [plan, spec];
  const steps = solved.steps.map(({ time, damage, iterations, passes, onPath, unsettled, dissipated }, position) => ({
    ...{ time, damage, iterations, passes, onPath, unsettled },
    dissipatedEnergy: dissipated * product(lengthsOf(spec)),
    crackArea: shape?.areas[position] ?? 0,
  }));
  const cell = perAxis((axis) => Math.floor(solved.origin / [1, cells[0], cells[0] * cells[1]][axis]) % cells[axis]);
  const voxel = perAxis(
    (axis) => from[axis] + Math.floor((solved.origin < 0 ? 0.5 : (cell[axis] + 0.5) / cells[axis]) * size[axis]),
  );
  const position = perAxis((axis) => (voxel[axis] + 0.5) * spacing[axis]);
  const origin = { voxel, position, step: steps.findIndex(({ crackArea }) => crackArea > 0) };
  const { crackArea = 0, dissipatedEnergy = 0 } = steps.at(-1) ?? {};
  return {
    ...{ model: inputs.model, steps, dependsOnGrid: plan.isGridBound ?? false, errorBudget: null },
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
  result: FractureResult,
  crack: StoredSurface | undefined,
  spec: SpecimenSpec,
): FieldSet {
  const [{ savedSteps, resolved }, reading] = [result, readingOf(result)];
  const peakStress = reading.noun === 'stress' ? reading.points[peakOf(reading)][1] : 0;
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
      const [travel, load] = reading.points[step];
      return `Step ${formatNumber(step + 1, 6)}: ${reading.formatTravel(travel)}, ${reading.formatLoad(load, 3)}`;
    }),
    quantities: [
      stepwise('damage', { name: 'damage', title: 'Damage', unit: '' }, 1),
      stepwise('stress', { name: 'largest-principal', title: 'Largest principal stress', unit: 'MPa' }, strongest),
    ],
  };
}
