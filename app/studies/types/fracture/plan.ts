// What a fracture study will solve, and what that costs, from what is known before it starts.
import { InputError } from '../../../common/errors';
import { formatLength } from '../../../common/format';
import { axes, axisNames, clamp, product, sum, voigtNames, type Box, type Triple } from '../../../common/geometry';
import type { FractureSettings } from '../../../engine/protocol/crack-jobs';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import { engineLawOf, needsFiniteStrain } from '../../../materials/engine-law';
import type { Cost, SpecimenSpec } from '../../core/study';
import { checkPhaseNames, lengthsOf, planPlain, solidsOf, type Solid } from '../../shared/failure/plain-model';
import { elasticConstants } from '../../shared/failure/resistance';
import { engineSegments, fixedBy, listed, loadedEntries, type Segment } from '../../shared/load/path';
import type { FractureInputs } from './inputs';
import type { Parameters, Scales } from './models';
import { parametersOf } from './parameters';
import { clipToSolved } from '../../shared/failure/zone';
import { lawsToSolve } from '../../shared/load/solve';
import { yieldStrainOf } from '../../shared/load/trial';

export interface FracturePlan extends Cost, Omit<Parameters, 'model'> {
  settings: FractureSettings;
  path: Segment[];
  scales: Scales;
  /** The strain of a bar of its weakest solid at half its strength. */
  onset: number;
  /** In the voxels of the box that is solved. */
  notch?: Box;
}

function refuse(message: string): never {
  throw new InputError('bad-load', message);
}

function facesOf({ boundary, platens }: FractureInputs, path: Segment[]): Boundary {
  const loaded = loadedEntries(path);
  if (loaded.length === 0)
    refuse('The path loads nothing. Give it a strain or a stress, as in { strain: { zz: 1 % } }.');
  if (boundary === 'periodic') return { kind: boundary };
  if (loaded.some((entry) => entry > 2))
    refuse(`The boundary ${boundary} carries no shear here. Use the periodic one.`);
  if (boundary === 'mirror') return { kind: boundary };
  if (loaded.length > 1)
    refuse('A specimen between platens takes a load along one axis only. Name one, or use another boundary.');
  return { kind: platens, axis: loaded[0] };
}

function checkInputs(inputs: FractureInputs, spec: SpecimenSpec, solids: Solid[]): void {
  checkPhaseNames('unbreakable', inputs.unbreakable, spec);
  for (const { between } of inputs.interfaces ?? []) checkPhaseNames('between', between, spec);
  if (spec.lengthUnit !== 'mm')
    throw new InputError(
      'no-voxel-size',
      'The load at which a crack grows depends on its size, but the voxel size is unknown. Give scan.voxelSize.',
    );
  if (inputs.path?.some(({ temperature }) => temperature !== undefined))
    refuse('The fracture study has no thermal strain. Leave the temperature out of its path.');
  const rubber = solids.find(({ material }) => needsFiniteStrain(material));
  if (rubber)
    refuse(
      `The phase "${rubber.name}" is hyperelastic, but cracks are solved at small strain. Give it an elastic law.`,
    );
}

/** Steps that double in length reach any strain at which it may part, and are still short where it is elastic. */
export function pullUntilParted(
  reach: (strain: number) => Partial<Segment>,
  onset: number,
  isDuctile = false,
): Segment[] {
  return Array.from({ length: isDuctile ? 11 : 8 }, (_, doubling) => ({
    ...reach(onset * 2 ** doubling),
    steps: isDuctile ? Math.min(8, 2 + doubling) : doubling < 2 ? 10 : 4,
    time: 2 ** Math.max(0, doubling - 1),
  }));
}

export function scalesOf(lengths: Triple, cells: Triple): Scales {
  // An axis of one cell resolves nothing, and limits nothing.
  const edges = axes
    .filter((axis) => cells[axis] > 1 || product(cells) === 1)
    .map((axis) => lengths[axis] / cells[axis]);
  return { cell: Math.max(...edges), specimen: Math.max(...lengths), speed: 0 };
}

/** The fastest rise of the mean strain, taking a stress as elastic. */
function strainRate(path: Segment[], young: number): number {
  const reach = ({ strain, stress, extension = 0 }: Segment): number =>
    Math.hypot(...listed(strain), extension, Math.hypot(...listed(stress)) / young);
  return Math.max(...path.map((segment) => reach(segment) / segment.time));
}

const bytesOfCell = { 'phase-field': 185, 'gradient-damage': 185, ductile: 420, decohesion: 520 };

/** A part takes its own path, and the memory of its multigrid. */
export function planFracture(inputs: FractureInputs, spec: SpecimenSpec, isPart = false): FracturePlan {
  const solids = solidsOf(spec);
  checkInputs(inputs, spec, solids);
  // Gradient damage creeps toward its peak, and a loose tolerance takes that for rest.
  const { tolerance = inputs.model === 'gradient-damage' ? 1e-4 : 2e-3 } = inputs;
  // A band opens by hundreds of times its elastic strain, so single precision leaves its stress no finer than this.
  const doublePrecision = inputs.model === 'decohesion' && tolerance < 2e-5;
  const bytesPerCell = (bytesOfCell[inputs.model] + (isPart ? 120 : 0)) * (doublePrecision ? 2 : 1);
  const { cells, bytes, passes } = planPlain(
    spec,
    bytesPerCell,
    inputs.model === 'phase-field' ? [1000, 8000] : [3000, 40_000],
  );
  const scales = scalesOf(lengthsOf(spec), cells);
  for (const key of ['length', 'band'] as const) {
    if ((inputs[key] ?? 0) <= 10 * scales.specimen) continue;
    const limit = formatLength(10 * scales.specimen, spec.lengthUnit);
    throw new InputError(
      'too-long',
      `"${key}" is beyond the limit of ${limit}, ten times the specimen's longest side. Check the unit.`,
    );
  }
  const young = Math.max(...solids.map(({ material }) => elasticConstants(material).young));
  const weakest = Math.min(...parametersOf(inputs, solids, scales).resolved.map(({ strength }) => strength));
  const isDuctile = inputs.model === 'ductile';
  const onset = Math.min(weakest / young, (isDuctile && yieldStrainOf(solids)) || Infinity) / 2 || 1;
  const pulled = voigtNames[inputs.direction ? axisNames.indexOf(inputs.direction) : spec.size[2] === 1 ? 0 : 2];
  const path = inputs.path ?? pullUntilParted((strain) => ({ strain: { [pulled]: strain } }), onset, isDuctile);
  const speed = strainRate(path, young) * scales.specimen;
  const { model, resolved, warnings, isGridBound } = parametersOf(inputs, solids, { ...scales, speed });
  const boundary = facesOf(inputs, path);
  const { damageStep, partedBelow = isPart || isDuctile ? 0.05 : 0.01, maxIterations, maxSteps } = inputs;
  const laws = solids.flatMap(({ material }) => engineLawOf(material) ?? []);
  if (sum(path.map(({ steps }) => steps)) > maxSteps)
    refuse(`The path has more steps than the limit of ${maxSteps}. Raise maxSteps.`);
  const settings: FractureSettings = {
    ...{ boundary, model, tolerance, doublePrecision, damageStep, partedBelow, maxIterations, maxSteps },
    laws: isDuctile ? lawsToSolve({ laws, path: [] }) : laws,
    path: engineSegments(path, fixedBy(boundary)),
    frames: inputs.savedSteps ?? clamp(Math.floor(1e9 / (8 * product(cells))), 2, 60),
  };
  return {
    cells,
    bytes,
    passes,
    settings,
    path,
    resolved,
    warnings,
    scales,
    onset,
    isGridBound,
    notch: inputs.notch && clipToSolved(inputs.notch, 'notch', spec),
  };
}
