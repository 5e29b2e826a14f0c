// The loads of a study and their places, from what is known before it starts.
import { InputError } from '../../../common/errors';
import { formatNumber, formatSize } from '../../../common/format';
import { axes, axisNames, normalise, perAxis, product, type Triple } from '../../../common/geometry';
import type { BodyLoad } from '../../../engine/protocol/local-load-jobs';
import { squareMatrix } from '../../../mechanics/tensors';
import type { Cost, SpecimenSpec } from '../../core/study';
import { lengthsOf, planPlain } from '../../shared/failure/plain-model';
import type { LocalLoadInputs, ShapeName } from './inputs';

export interface PlannedLoad {
  name: ShapeName;
  load: BodyLoad;
  /** Kept out of the kernel's fit. */
  heldOut: boolean;
}

/** Lengths are in the scan's unit. */
export interface LocalLoadPlan extends Cost {
  scheme: 'hex8' | 'spectral';
  edges: Triple;
  /** The user's comes first. */
  loads: PlannedLoad[];
  /** In cells. The user's comes first. */
  centres: Triple[];
  /** The cells about the load that the averages keep. */
  window: Triple;
  horizon: number;
  /** From the user's centre to the nearest face that the fields must fade before. */
  room: number;
}

/** A narrower load has too few cells to be balanced. */
const leastCells = 2;

function refuse(message: string): never {
  throw new InputError('bad-load', message);
}

function bodyLoad(
  name: ShapeName,
  radius: number,
  { direction, stress }: LocalLoadInputs,
  { size }: SpecimenSpec,
): BodyLoad {
  const normal = normalise(direction);
  // The shear acts toward the axis that lies farthest from the direction, within the plane of a single slice.
  const [toward] = [...axes].sort(
    (one, other) =>
      Number(size[one] === 1) * 2 + Math.abs(normal[one]) - Number(size[other] === 1) * 2 - Math.abs(normal[other]),
  );
  const across = normalise(perAxis((axis) => Number(axis === toward) - normal[toward] * normal[axis]));
  const entry = (i: number, j: number): number => {
    if (name === 'shear') return normal[i] * across[j] + normal[j] * across[i];
    return name === 'stretch' || name === 'sine' ? normal[i] * normal[j] : Number(i === j);
  };
  const moment = squareMatrix(3, (i, j) => stress * entry(i, j));
  return { shape: name === 'compact' || name === 'sine' ? name : 'dipole', radius, moment, normal };
}

/** Every cell of the period if there are enough shifts, and else a Kronecker sequence, which spreads evenly. */
function shiftsOver(period: Triple, shifts: number): Triple[] {
  const strides = [1, period[0], period[0] * period[1]];
  const root = 1.2207440846057596; // Of x⁴ = x + 1.
  return Array.from({ length: Math.min(shifts, product(period)) }, (_, shift) =>
    perAxis((axis) =>
      shifts >= product(period)
        ? Math.floor(shift / strides[axis]) % period[axis]
        : Math.floor(((shift / root ** (axis + 1)) % 1) * period[axis]),
    ),
  );
}

function checkInputs(
  { shape, direction, solver, scheme }: LocalLoadInputs,
  { size, from }: SpecimenSpec,
  place: Triple,
): void {
  if (axes.some((axis) => place[axis] < 0 || place[axis] >= size[axis]))
    refuse(
      `The centre of the load lies outside the ${formatSize(size)} voxels from ${from.join(', ')} that are solved. Move it into them.`,
    );
  const flat = axes.find((axis) => size[axis] === 1 && direction[axis] !== 0);
  if (flat !== undefined && !['swelling', 'compact'].includes(shape))
    refuse(`The scan is one voxel thick along ${axisNames[flat]}, so the direction must have no part along it.`);
  if (shape === 'shear' && size.filter((side) => side > 1).length < 2)
    refuse('A row of voxels cannot be sheared. Choose another shape.');
  if (solver !== 'displacements' && scheme === 'hex8')
    throw new InputError('bad-method', `The solver "${solver}" needs the spectral scheme. Leave the scheme out.`);
}

export function planLocalLoad(inputs: LocalLoadInputs, spec: SpecimenSpec): LocalLoadPlan {
  const [{ size, from, spacing }, { shape, kernel, centre, period = spec.size }] = [spec, inputs];
  const place = perAxis((axis) => (centre ? centre[axis] - from[axis] : size[axis] >> 1));
  checkInputs(inputs, spec, place);
  const scheme = inputs.scheme ?? (inputs.solver === 'displacements' ? 'hex8' : 'spectral');
  const { cells, bytes } = planPlain(spec, scheme === 'hex8' ? 110 : 300, [0, 0]);
  const lengths = lengthsOf(spec);
  const edges = perAxis((axis) => lengths[axis] / cells[axis]);
  const wide = axes.filter((axis) => cells[axis] > 1);
  // A sine wave fills the scan across its direction.
  const fading = wide.filter((axis) => shape !== 'sine' || inputs.direction[axis] !== 0);
  const [voxel, cell] = [Math.min(...spacing), Math.max(...wide.map((axis) => edges[axis]))];
  const half = Math.min(...fading.map((axis) => lengths[axis] / 2));
  const radius = inputs.radius === undefined ? Math.max(half / 4, 3 * cell) : inputs.radius * voxel;
  const [least, most] = [(leastCells * cell) / (kernel ? 0.75 : 1), half / (kernel ? 1.25 : 1)];
  if (!(radius >= least * (1 - 1e-9) && radius <= most * (1 + 1e-9))) {
    const advice =
      least <= most
        ? `Give it one from ${formatNumber(least / voxel, 3)} to ${formatNumber(most / voxel, 3)}.`
        : 'Use a larger scan or smaller boxels.';
    refuse(
      `A load with a radius of ${formatNumber(radius / voxel)} voxels ${radius < least ? 'is too narrow for the cells' : 'does not fit in the scan'}. ${advice}`,
    );
  }
  const horizon =
    inputs.horizon === undefined ? Math.max(radius / 2, Math.min(radius, 3 * cell)) : inputs.horizon * voxel;
  if (kernel && (horizon < 1.5 * cell || horizon > half))
    refuse(
      `The horizon must lie between ${formatNumber((1.5 * cell) / voxel)} and ${formatNumber(half / voxel)} voxels.`,
    );
  const planned = (name: ShapeName, scale: number, heldOut = false): PlannedLoad => ({
    name,
    heldOut,
    load: bodyLoad(name, scale * radius, inputs, spec),
  });
  // A swelling moves the solid along its waves only, so a shear joins it.
  const isSheared = wide.length > 1 && axes.every((axis) => cells[axis] > 1 || inputs.direction[axis] === 0);
  const other = shape === 'shear' ? 'swelling' : isSheared ? 'shear' : shape;
  const more = [
    planned(shape, 0.75),
    planned(other, 1.25),
    ...(other === shape ? [] : [planned(other, 0.75)]),
    planned(shape, 1.125, true),
    planned(other, 0.875, true),
  ];
  const loads = [planned(shape, 1), ...(kernel ? more : [])];
  const inCells = (voxels: Triple): Triple => perAxis((axis) => Math.floor((voxels[axis] * cells[axis]) / size[axis]));
  const [first, unitCell] = [
    inCells(place),
    perAxis((axis) => Math.max(1, Math.min(cells[axis], inCells(period)[axis]))),
  ];
  const centres = shiftsOver(unitCell, inputs.shifts).map((shift) =>
    perAxis((axis) => (first[axis] + shift[axis]) % cells[axis]),
  );
  const reach = 2 * radius + horizon;
  const solves = loads.length * centres.length * (scheme === 'hex8' ? 2 : 8);
  return {
    ...{ cells, bytes, scheme, edges, loads, centres, horizon, passes: [10 * solves, 80 * solves] },
    window: perAxis((axis) =>
      fading.includes(axis) ? Math.min(cells[axis], 2 * Math.ceil(reach / edges[axis]) + 1) : cells[axis],
    ),
    room: Math.min(
      ...fading.map((axis) => Math.min(place[axis] + 0.5, size[axis] - place[axis] - 0.5) * spacing[axis]),
    ),
  };
}
