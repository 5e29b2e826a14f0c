// What a fracture study will solve, and what that costs, from what is known before it starts.
import { InputError } from '../../../common/errors';
import { formatLength, formatSize } from '../../../common/format';
import { axes, axisNames, clamp, perAxis, product, sum, voigtNames, type Box } from '../../../common/geometry';
import type { FractureSettings } from '../../../engine/protocol/crack-jobs';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import { engineLawOf, needsFiniteStrain } from '../../../materials/engine-law';
import type { Cost, SpecimenSpec } from '../../core/study';
import { checkPhaseNames, lengthsOf, planPlain, solidsOf, type Solid } from '../../shared/failure/plain-model';
import { elasticConstants } from '../../shared/failure/resistance';
import { engineSegments, listed, loadedEntries, type Segment } from '../../shared/load/path';
import type { FractureInputs } from './inputs';
import { parametersOf, type Parameters } from './models';

export interface FracturePlan extends Cost, Omit<Parameters, 'model'> {
  settings: FractureSettings;
  path: Segment[];
  /** In the voxels of the box that is solved. */
  notch?: Box;
}

function refuse(message: string): never {
  throw new InputError('bad-load', message);
}

/** `fixed` lists the Voigt entries of the mean strain that the faces hold at zero. */
function facesOf({ boundary, platens }: FractureInputs, path: Segment[]): { boundary: Boundary; fixed: number[] } {
  const loaded = loadedEntries(path);
  if (loaded.length === 0)
    refuse('The path loads nothing. Give it a strain or a stress, as in { strain: { zz: 1 % } }.');
  if (boundary === 'periodic') return { boundary: { kind: boundary }, fixed: [] };
  if (loaded.some((entry) => entry > 2))
    refuse(`The boundary ${boundary} carries no shear here. Use the periodic one.`);
  if (boundary === 'mirror') return { boundary: { kind: boundary }, fixed: [3, 4, 5] };
  if (loaded.length > 1)
    refuse('A specimen between platens takes a load along one axis only. Name one, or use another boundary.');
  return {
    boundary: { kind: platens, axis: loaded[0] },
    fixed: [0, 1, 2, 3, 4, 5].filter((entry) => entry !== loaded[0]),
  };
}

function notchOf({ notch }: FractureInputs, { from, size }: SpecimenSpec): Box | undefined {
  if (!notch) return undefined;
  const first = perAxis((axis) => Math.max(0, notch.from[axis] - from[axis]));
  const rest = perAxis((axis) => Math.min(size[axis], notch.from[axis] + notch.size[axis] - from[axis]) - first[axis]);
  if (rest.every((length) => length > 0)) return { from: first, size: rest };
  throw new InputError(
    'notch-outside',
    `The notch lies outside the ${formatSize(size)} voxels from ${from.join(', ')} that are solved. Move it into them.`,
  );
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
function pullUntilParted({ direction }: FractureInputs, { size }: SpecimenSpec, onset: number): Segment[] {
  const axis = direction ? axisNames.indexOf(direction) : size[2] === 1 ? 0 : 2;
  return Array.from({ length: 8 }, (_, doubling) => ({
    strain: { [voigtNames[axis]]: onset * 2 ** doubling },
    steps: doubling < 2 ? 10 : 4,
    time: 2 ** Math.max(0, doubling - 1),
  }));
}

/** The fastest rise of the mean strain, taking a stress as elastic. */
function strainRate(path: Segment[], young: number): number {
  const reach = ({ strain, stress, extension = 0 }: Segment): number =>
    Math.hypot(...listed(strain), extension, Math.hypot(...listed(stress)) / young);
  return Math.max(...path.map((segment) => reach(segment) / segment.time));
}

export function planFracture(inputs: FractureInputs, spec: SpecimenSpec): FracturePlan {
  const solids = solidsOf(spec);
  checkInputs(inputs, spec, solids);
  // Gradient damage creeps toward its peak, and a loose tolerance takes that for rest.
  const { tolerance = inputs.model === 'gradient-damage' ? 1e-4 : 2e-3 } = inputs;
  // A band opens by hundreds of times its elastic strain, so single precision leaves its stress no finer than this.
  const doublePrecision = inputs.model === 'decohesion' && tolerance < 2e-5;
  const bytesPerCell = (inputs.model === 'decohesion' ? 520 : 170) * (doublePrecision ? 2 : 1);
  const { cells, bytes, passes } = planPlain(spec, bytesPerCell, [3000, 40_000]);
  const lengths = lengthsOf(spec);
  // An axis of one cell resolves nothing, and limits nothing.
  const edges = axes
    .filter((axis) => cells[axis] > 1 || product(cells) === 1)
    .map((axis) => lengths[axis] / cells[axis]);
  const scales = { cell: Math.max(...edges), specimen: Math.max(...lengths), speed: 0 };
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
  const path = inputs.path ?? pullUntilParted(inputs, spec, weakest / young / 2 || 1);
  const speed = strainRate(path, young) * scales.specimen;
  const { model, resolved, warnings } = parametersOf(inputs, solids, { ...scales, speed });
  const { boundary, fixed } = facesOf(inputs, path);
  const { damageStep, partedBelow, maxIterations, maxSteps } = inputs;
  if (sum(path.map(({ steps }) => steps)) > maxSteps)
    refuse(`The path has more steps than the limit of ${maxSteps}. Raise maxSteps.`);
  const settings: FractureSettings = {
    ...{ boundary, model, tolerance, doublePrecision, damageStep, partedBelow, maxIterations, maxSteps },
    laws: solids.flatMap(({ material }) => engineLawOf(material) ?? []),
    path: engineSegments(path, fixed),
    frames: inputs.savedSteps ?? clamp(Math.floor(1e9 / (8 * product(cells))), 2, 60),
  };
  return { cells, bytes, passes, settings, path, resolved, warnings, notch: notchOf(inputs, spec) };
}
