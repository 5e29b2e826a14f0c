// Regions as sets of voxels.
import { join } from 'node:path';
import { compose, identity, inverse, scaling, type Affine } from '../../common/affine';
import { InputError } from '../../common/errors';
import { formatLengths } from '../../common/format';
import { axisNames, perAxis, type Triple } from '../../common/geometry';
import { suggest } from '../../common/input-problems';
import type { Primitive, VoxelSet } from '../../engine/protocol/region-jobs';
import type { MaskFacts } from '../../engine/protocol/surface-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import type { Shape } from '../operations/operation';
import { keepMask, type StoredMask } from '../specimen';
import type { StoredVolume } from '../stored-volume';
import type { RegionSettings } from './settings';

export function placed(primitive: Primitive, { spacing }: Shape, placement: Affine = identity): VoxelSet {
  const centres = scaling(
    spacing,
    perAxis((axis) => spacing[axis] / 2),
  );
  return { ...primitive, ...compose(inverse(placement), centres) };
}

export function pieceAt(point: Triple, { spacing }: Shape): VoxelSet {
  return { kind: 'piece', voxel: perAxis((axis) => Math.floor(point[axis] / spacing[axis])) };
}

function primitiveOf({ box, cylinder, ball, outline }: RegionSettings): Primitive | undefined {
  if (box) {
    const corner = (pick: typeof Math.min): Triple => perAxis((axis) => pick(box.from[axis], box.to[axis]));
    return { kind: 'box', from: corner(Math.min), to: corner(Math.max) };
  }
  if (cylinder) return { kind: 'cylinder', ...cylinder };
  if (ball) return { kind: 'stroke', points: [ball.centre], radius: ball.radius };
  const contours = [...(outline?.contours ?? [])].sort((left, right) => left.at - right.at);
  return outline && { kind: 'contours', axis: axisNames.indexOf(outline.axis), contours };
}

/** A region is made only of those before it, so none can hold itself. */
export function voxelSetOf(name: string, regions: RegionSettings[], shape: Shape): VoxelSet {
  const position = regions.findIndex((region) => region.name === name);
  if (position < 0) {
    const names = regions.map((region) => region.name);
    const advice = names.length > 0 ? suggest(name, names) : 'Add it under "regions", before any region that uses it.';
    throw new InputError('no-such-region', `There is no region "${name}". ${advice}`);
  }
  const region = regions[position];
  const [primitive, { piece, union, intersection, difference }] = [primitiveOf(region), region];
  const parts = (union ?? intersection ?? difference ?? []).map((other, item): VoxelSet => {
    const set = voxelSetOf(other, regions.slice(0, position), shape);
    return difference && item > 0 ? { kind: 'not', of: set } : set;
  });
  const own: VoxelSet = primitive
    ? placed(primitive, shape, region.placement)
    : piece
      ? pieceAt(piece.at, shape)
      : { kind: union ? 'any' : 'all', of: parts };
  return region.invert ? { kind: 'not', of: own } : own;
}

export function needsClasses(set: VoxelSet): boolean {
  return 'of' in set ? [set.of].flat().some(needsClasses) : set.kind === 'piece' || set.kind === 'classes';
}

/** A stored outline stands among the inputs by its folder, which is named by its key. */
function withoutPaths(set: VoxelSet): unknown {
  if (set.kind === 'stored') return set.outline.split(/[\\/]/).at(-2);
  return 'of' in set ? [set.kind, [set.of].flat().map(withoutPaths)] : set;
}

export function keepVoxelSet(
  shape: VoxelSet,
  size: Triple,
  classes: StoredVolume | undefined,
  runtime: StepRuntime,
): Promise<StoredMask & MaskFacts> {
  const source = needsClasses(shape) ? classes : undefined;
  return keepMask('region', [withoutPaths(shape), size, source?.key], runtime, (output) =>
    runtime.engine.run('region', { shape, size, classes: source?.path, output }),
  );
}

/** The classes of a region, with the rest of the specimen under the index after that of the air. */
export async function limitClasses(
  name: string,
  region: StoredMask,
  classes: StoredVolume & { labels: number[] },
  { size, spacing }: Shape,
  runtime: StepRuntime,
): Promise<StoredVolume & { counts: number[] }> {
  const { key, folder, value } = await runtime.keep('limit', [classes.key, region.key], (draft) => {
    const request = { classes: classes.path, outline: region.path, count: classes.labels.length };
    return runtime.engine.run('limit-classes', { ...request, output: join(draft, 'classes.nrrd') });
  });
  if (value.counts.some(Boolean)) return { key, path: join(folder, 'classes.nrrd'), counts: value.counts };
  const sides = formatLengths(perAxis((axis) => size[axis] * spacing[axis]));
  throw new InputError(
    'empty-region',
    `The region "${name}" holds nothing of the specimen. Its positions count from the corner of the prepared scan, which measures ${sides}.`,
  );
}
