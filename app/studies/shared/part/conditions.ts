// The user's fixtures and loads, as the engine takes them.
import { identity, mapPoint } from '../../../common/affine';
import { InputError } from '../../../common/errors';
import { dot, perAxis, sum, type Triple } from '../../../common/geometry';
import type { Bore, NodeSet, PartCase, PartFixture, PartLoad } from '../../../engine/protocol/part-jobs';
import type { VoxelSet } from '../../../engine/protocol/region-jobs';
import type { RegionSettings } from '../../../imaging/regions/settings';
import { needsClasses, voxelSetOf } from '../../../imaging/regions/voxel-sets';
import type { LoadCase } from '../../core/fields';
import type { Phase } from '../../core/study';
import type { FixtureSettings, LoadSettings, Conditions } from './inputs';

/** Where regions are looked up. `classes` is the path of the segmented scan, or whatever stands for it. */
export interface Setting {
  size: Triple;
  spacing: Triple;
  regions: RegionSettings[];
  classes: string;
  solids: Phase[];
}

/** From the centres of voxels to their first corners. The margin keeps a node on the boundary from being rounded out. */
function onNodes(set: VoxelSet, margin: number): VoxelSet {
  if (set.kind === 'not') return { ...set, of: onNodes(set.of, -margin) };
  if (set.kind === 'any' || set.kind === 'all') return { ...set, of: set.of.map((part) => onNodes(part, margin)) };
  if (!('matrix' in set)) return set;
  const moved = { ...set, shift: perAxis((axis) => set.shift[axis] - sum(set.matrix[axis]) / 2) };
  if (moved.kind === 'stroke') return { ...moved, radius: moved.radius + margin };
  if (moved.kind === 'contours') return moved;
  const span = perAxis((axis) => moved.to[axis] - moved.from[axis]);
  const outward = perAxis((axis) =>
    moved.kind === 'box' ? margin : (margin * span[axis]) / Math.sqrt(dot(span, span)),
  );
  const ends = {
    from: perAxis((axis) => moved.from[axis] - outward[axis]),
    to: perAxis((axis) => moved.to[axis] + outward[axis]),
  };
  return moved.kind === 'box' ? { ...moved, ...ends } : { ...moved, ...ends, radius: moved.radius + margin };
}

function nodesOf(region: string, setting: Setting): NodeSet {
  const shape = voxelSetOf(region, setting.regions, setting);
  if (needsClasses(shape)) return { shape, classes: setting.classes };
  return { shape: onNodes(shape, 1e-3 * Math.min(...setting.spacing)) };
}

function boreOf(region: string, what: string, { regions }: Setting): Bore {
  const { cylinder, placement = identity } = regions.find(({ name }) => name === region) ?? {};
  if (!cylinder)
    throw new InputError(
      'no-bore',
      `${what} needs the axis of a bore, but the region "${region}" is no cylinder. Draw one around the bore.`,
    );
  const [point, end] = [mapPoint(placement, cylinder.from), mapPoint(placement, cylinder.to)];
  return { point, direction: perAxis((axis) => end[axis] - point[axis]) };
}

function fixtureOf({ region, kind, displacement, normal }: FixtureSettings, setting: Setting): PartFixture {
  const nodes = nodesOf(region, setting);
  if (kind === 'pinned') return { nodes, kind, bore: boreOf(region, 'A pinned fixture', setting) };
  if (kind !== 'held') return { nodes, kind: 'sliding', normal };
  return { nodes, kind: 'moving', ...(displacement ?? { x: 0, y: 0, z: 0 }) };
}

function loadOf({ region = '', force, bearing, pressure = 0, torque }: LoadSettings, setting: Setting): PartLoad {
  const nodes = nodesOf(region, setting);
  if (force) return { nodes, kind: 'force', total: force };
  if (torque) return { nodes, kind: 'torque', total: torque };
  if (bearing) return { nodes, kind: 'bearing', total: bearing, bore: boreOf(region, 'A pin force', setting) };
  return { nodes, kind: 'pressure', pressure };
}

function gravityOf(loads: LoadSettings[], { solids }: Setting): LoadCase['gravity'] {
  const own = loads.filter(({ gravity }) => gravity);
  if (own.length > 1)
    throw new InputError('two-gravities', 'A load case has two loads of gravity. Add them up into one.');
  const { gravity, density: usual } = own.at(0) ?? {};
  const densityOf = ({ material, name }: Phase): number => {
    const density = (material === 'void' ? undefined : material.density) ?? usual;
    if (density !== undefined) return 1e-12 * density;
    throw new InputError(
      'no-density',
      `Gravity needs the density of the phase "${name}". Give the load a "density", as in 2.7 g/cm³.`,
    );
  };
  return gravity && { acceleration: perAxis((axis) => 1e3 * gravity[axis]), densities: solids.map(densityOf) };
}

export function surfaceLoads(loads: LoadSettings[]): LoadSettings[] {
  return loads.filter(({ gravity }) => !gravity);
}

export function conditionsOf(fixtures: FixtureSettings[], loads: LoadSettings[], setting: Setting): PartCase {
  return {
    fixtures: fixtures.map((fixture) => fixtureOf(fixture, setting)),
    loads: surfaceLoads(loads).map((load) => loadOf(load, setting)),
  };
}

/** Gravity is the last load of each. */
export function loadCasesOf(
  { fixtures, loads }: Conditions,
  setting: Setting,
): (LoadCase & { loads: LoadSettings[] })[] {
  const names = [...new Set(loads.flatMap((load) => load.case ?? []))];
  return (names.length > 0 ? names : ['']).map((name) => {
    const own = loads.filter((load) => (load.case ?? name) === name);
    const gravity = gravityOf(own, setting);
    const weights = gravity?.densities.map((density) => perAxis((axis) => density * gravity.acceleration[axis]));
    return {
      ...{ name, gravity, conditions: { ...conditionsOf(fixtures, own, setting), weights } },
      loads: [...surfaceLoads(own), ...own.filter((load) => load.gravity)],
    };
  });
}
