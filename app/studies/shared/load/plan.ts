// What a load study will solve, and what that costs, from what is known before it starts.
import { InputError } from '../../../common/errors';
import { listOf } from '../../../common/format';
import { axes, axisNames, perAxis, product, sum, voigtNames, type Axis, type Triple } from '../../../common/geometry';
import type { EngineLaw } from '../../../engine/protocol/law-jobs';
import type { LoadModel } from '../../../engine/protocol/load-jobs';
import { engineLawOf, needsFiniteStrain } from '../../../materials/engine-law';
import { stiffnessOf } from '../../../materials/properties';
import { diagonal } from '../../../mechanics/tensors';
import { cellsOf, chooseBoxel } from '../../core/grid';
import type { Census, Cost, SpecimenSpec, Specimen } from '../../core/study';
import type { LoadInputs } from './inputs';
import { engineSegments, loadedEntries, pathOfPreset, type Segment } from './path';

export interface LoadPlan extends Cost {
  boxel: Triple;
  path: Segment[];
  /** The share of the box's section that the user's stresses refer to. The engine's refer to all of it. */
  fill: number;
  /** The user's strains over the engine's, where a gauge length differs from the box. */
  stretch?: number;
  settings: Omit<LoadModel, 'grid' | 'laws'>;
}

/** A thousand cycles of 500 steps each way. */
const mostSteps = 1_000_000;

function refuse(message: string): never {
  throw new InputError('bad-load', message);
}

function specimenAxis({ axis, scheme, solver }: LoadInputs, path: Segment[]): Axis {
  const loaded = loadedEntries(path);
  const along = axis ? axisNames.indexOf(axis) : (loaded.at(0) ?? 2);
  const held = path.flatMap(({ strain = {} }) => Object.keys(strain));
  if (along > 2 || loaded.some((entry) => entry !== along) || held.some((name) => name !== voigtNames[along])) {
    refuse(
      `A specimen between platens takes a load along ${axis ?? 'one axis'} only, but this one names ` +
        `${listOf([...new Set([...loaded.map((entry) => voigtNames[entry]), ...held])])}. For other loads, use the boundary mirror or periodic.`,
    );
  }
  if (scheme === 'spectral' || scheme === 'staggered')
    refuse(`The ${scheme} scheme has no free sides. For a specimen, leave the scheme out.`);
  if (solver === 'basic') refuse('The basic solver can diverge with free sides. For a specimen, leave the solver out.');
  return along as Axis;
}

/** The entries that a slice holds at zero. */
function fixedBySlice({ slice, boundary }: LoadInputs, thin: Axis | undefined, path: Segment[]): number[] {
  if (slice === 'generalised-plane-strain') return [];
  if (thin === undefined) refuse(`The setting ${slice} is for a scan that is one voxel thick. Crop it to one slice.`);
  if (boundary === 'specimen' && slice === 'plane-strain')
    refuse('A specimen has free sides, so a slice of it is in plane stress. For plane strain, use another boundary.');
  const across = voigtNames.flatMap((name, entry) => (name.includes(axisNames[thin]) ? [entry] : []));
  const loaded = loadedEntries(path).find((entry) => across.includes(entry));
  if (loaded === undefined) return across;
  return refuse(`The load ${voigtNames[loaded]} leaves the plane of the slice. Use generalised-plane-strain for it.`);
}

function holdFaces(
  inputs: LoadInputs,
  path: Segment[],
  size: Triple,
): Pick<LoadModel, 'boundary' | 'reflected'> & { fixed: number[] } {
  const reflected = perAxis(() => false);
  if (inputs.boundary === 'specimen') {
    const axis = specimenAxis(inputs, path);
    return {
      boundary: { kind: inputs.platens, axis },
      reflected,
      fixed: [0, 1, 2, 3, 4, 5].filter((entry) => entry !== axis),
    };
  }
  if (inputs.boundary === 'periodic') return { boundary: { kind: 'periodic' }, reflected, fixed: [] };
  // A shear turns over in a mirror, and plasticity cannot superpose it with the rest.
  const explicit = loadedEntries(path).some((entry) => entry > 2) || ['spectral', 'staggered'].includes(inputs.scheme);
  return explicit
    ? { boundary: { kind: 'periodic' }, reflected: perAxis((axis) => size[axis] > 1), fixed: [] }
    : { boundary: { kind: 'mirror' }, reflected, fixed: [3, 4, 5] };
}

function historyLength(law: EngineLaw): number {
  if (law.kind === 'crystal') return 7 + law.systems.length;
  const flow = 'flow' in law && law.flow ? 7 + 6 * (law.flow.backStresses?.length ?? 0) : 0;
  return flow + 6 * (law.kind === 'polymer' ? law.branches.length : Number(law.kind === 'shape-memory'));
}

/** Thin struts between free sides defeat the FFT's preconditioner. */
export function suitsMultigrid(
  { boundary }: Pick<LoadModel, 'boundary'>,
  cells: Triple,
  { phases, size, spacing }: Specimen,
): boolean {
  const solids = phases.filter(({ material }) => engineLawOf(material));
  const moduli = solids.flatMap(({ material }) => diagonal(stiffnessOf(material) ?? []));
  const edges = perAxis((axis) => (size[axis] * spacing[axis]) / cells[axis]);
  const suits = Math.max(...edges) <= 2.5 * Math.min(...edges) && Math.max(...moduli) <= 100 * Math.min(...moduli);
  const isSparse = sum(solids.map(({ voxels }) => voxels)) <= 0.35 * product(size);
  return boundary.axis !== undefined && suits && isSparse && product(cells) >= 48 ** 3 && Math.min(...cells) >= 8;
}

/** The engine's peak anonymous memory, if the share `filled` of the cells is not empty. See native/solvers/nonlinear. */
export function loadBytes(
  own: Triple,
  settings: LoadPlan['settings'],
  history: number,
  filled = 1,
  isRadial = false,
): number {
  const { scheme, finite, reflected, boundary } = settings;
  const width = settings.precision === 'double' ? 8 : 4;
  const cells = perAxis((axis) => own[axis] * (reflected[axis] ? 2 : 1) + Number(boundary.kind !== 'periodic'));
  const row = 64 * Math.ceil(((cells[0] + 2) * width) / 64);
  const components = scheme === 'spectral' ? (finite ? 9 : 6) : 3;
  const tangent = isRadial ? 9 : settings.solver === 'basic' ? 0 : finite ? 45 : 21;
  const points = scheme === 'hex8' || scheme === 'staggered' ? 8 : 1;
  return cells[1] * cells[2] * (8 * components * row + cells[0] * (15 + filled * width * points * (tangent + history)));
}

/** Single precision keeps seven digits, of which a soft mode loses as many as the stiffest is stiffer. */
function precisionFor({ tolerance, scheme }: LoadInputs, { phases }: SpecimenSpec): LoadModel['precision'] {
  const moduli = phases.flatMap(({ material }) => diagonal(stiffnessOf(material) ?? []));
  const contrast = Math.max(...moduli) / Math.min(...moduli);
  return scheme === 'spectral' || tolerance < 1e-5 || contrast > 5e3 ? 'double' : 'single';
}

function thinAxisOf(size: Triple): Axis | undefined {
  return [...axes].reverse().find((axis) => size[axis] === 1);
}

/** The path as given, or that of the preset for a box of this size. */
export function pathOf(inputs: Pick<LoadInputs, 'path' | 'preset' | 'axis'>, size: Triple): Segment[] {
  const usualAxis = inputs.axis ? (axisNames.indexOf(inputs.axis) as Axis) : thinAxisOf(size) === 2 ? 0 : 2;
  const path = inputs.path ?? pathOfPreset(inputs.preset, usualAxis);
  const total = sum(path.map(({ steps }) => steps));
  if (total > mostSteps)
    refuse(`The load has ${total} steps, and the limit is ${mostSteps}. Take fewer steps or cycles.`);
  const crushed = path.flatMap(({ strain }) => [strain?.xx, strain?.yy, strain?.zz]).find((part = 0) => part <= -1);
  if (crushed !== undefined)
    refuse(`A strain of ${crushed} leaves no length. For per cent, write it like ${crushed} %.`);
  return path;
}

export function planLoad(inputs: LoadInputs, spec: SpecimenSpec & Pick<Specimen, 'fill' | 'stretch'>): LoadPlan {
  const { size, phases, grid, fill = 1, stretch = 1 } = spec;
  const [thin, path] = [thinAxisOf(size), pathOf(inputs, size)];
  const finite = inputs.finiteStrain || phases.some(({ material }) => needsFiniteStrain(material));
  const { fixed: byFaces, ...faces } = holdFaces(inputs, path, size);
  const fixed = [...new Set([...byFaces, ...fixedBySlice(inputs, thin, path)])];
  const { scheme, tolerance, maxIterations, temperature } = inputs;
  const settings: LoadPlan['settings'] = {
    ...{ ...faces, finite, scheme, tolerance, maxIterations, temperature, mostCuts: 6 },
    thinAxis: inputs.slice === 'plane-stress' ? thin : undefined,
    solver: inputs.solver === 'basic' ? 'basic' : 'newton',
    precision: precisionFor(inputs, spec),
    path: engineSegments(path, fixed).map((segment) => ({
      ...segment,
      stress: segment.stress.map((part) => fill * part),
      strain: segment.strain.map((part) => part / stretch),
    })),
  };
  const histories = phases
    .flatMap(({ material }) => engineLawOf(material) ?? [])
    .map(historyLength)
    .sort((one, other) => one - other);
  const laws = phases.flatMap(({ material }) => engineLawOf(material) ?? []);
  const isRadial = !finite && laws.length === 1 && laws[0].kind === 'von-mises' && histories[0] === 7;
  const bytesFor = (cells: Triple): number => {
    // Up to a third of all boxels may hold a second history and a recipe of their own.
    const mixed = product(cells) < product(size) ? (sum(histories.slice(-8)) + 30) / 3 : 0;
    return loadBytes(cells, settings, Math.max(0, ...histories) + mixed);
  };
  const boxel = chooseBoxel(size, grid, bytesFor);
  const cells = cellsOf(size, boxel);
  // An iteration is bound by memory, of which an elastic one takes some 55 bytes a cell.
  const weight = (sum(path.map(({ steps }) => steps)) * bytesFor(cells)) / (55 * product(cells));
  const most = histories.length < phases.length ? 150 : 50;
  const likelyBytes = ({ solid, mixed }: Census): number =>
    loadBytes(
      cells,
      settings,
      Math.max(0, ...histories) + mixed * (sum(histories.slice(-8)) + 30),
      Math.min(1, solid + mixed / 2),
      isRadial,
    );
  return {
    boxel,
    cells,
    path,
    fill,
    stretch,
    settings,
    bytes: bytesFor(cells),
    likelyBytes,
    passes: [10 * weight, most * weight],
    likelyPasses: (isRadial ? 0.5 : 1) * (most / 10 + 7) * weight,
  };
}
