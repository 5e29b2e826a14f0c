/** Values along x, y and z. In memory x is the fastest axis and z counts the slices. */
export type Triple<Value = number> = [Value, Value, Value];
export type Axis = 0 | 1 | 2;

export const axes: Triple<Axis> = [0, 1, 2];
export const axisNames = ['x', 'y', 'z'] as const;
export type AxisName = (typeof axisNames)[number];
export const voigtNames = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'] as const;

export interface Box {
  from: Triple;
  size: Triple;
}

/** The voxels `from + step * i` for every i below `size`. */
export interface Region {
  from: Triple;
  size: Triple;
  step: Triple;
}

export function perAxis<Value>(value: (axis: Axis) => Value): Triple<Value> {
  return [value(0), value(1), value(2)];
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function dot(left: readonly number[], right: readonly number[]): number {
  return left.reduce((total, value, index) => total + value * right[index], 0);
}

export function normalise(vector: Triple): Triple {
  const length = Math.hypot(...vector);
  return perAxis((axis) => vector[axis] / length);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function wholeRegion(size: Triple): Region {
  return { from: [0, 0, 0], size, step: [1, 1, 1] };
}

export function sliceRegion(size: Triple, normal: Axis, index: number): Region {
  return {
    from: perAxis((axis) => (axis === normal ? index : 0)),
    size: perAxis((axis) => (axis === normal ? 1 : size[axis])),
    step: [1, 1, 1],
  };
}

/** Every n-th voxel of a volume, with at most `mostVoxels` in all and `longestSide` along any axis. */
export function reducedRegion(size: Triple, mostVoxels: number, longestSide: number): Region {
  for (let common = 1; ; common++) {
    const step = perAxis((axis) => Math.min(size[axis], Math.max(common, Math.ceil(size[axis] / longestSide))));
    const reduced = perAxis((axis) => Math.floor(size[axis] / step[axis]));
    if (product(reduced) <= mostVoxels) {
      return { from: perAxis((axis) => Math.floor(step[axis] / 2)), size: reduced, step };
    }
  }
}

/** As above, but each sample stands for the block of voxels that starts at it, and the blocks cover the box. */
export function blocksOf({ from, size }: Box, mostCells: number, longestSide: number): Region {
  const { step } = reducedRegion(size, mostCells, longestSide);
  return { from, step, size: perAxis((axis) => Math.ceil(size[axis] / step[axis])) };
}

/** The directions of an orthographic camera with z upward. Angles are in radians. */
export function viewDirections(azimuth: number, elevation: number): Record<'right' | 'up' | 'forward', Triple> {
  const [cosine, sine] = [Math.cos(azimuth), Math.sin(azimuth)];
  return {
    right: [-sine, cosine, 0],
    up: [-cosine * Math.sin(elevation), -sine * Math.sin(elevation), Math.cos(elevation)],
    forward: [-cosine * Math.cos(elevation), -sine * Math.cos(elevation), -Math.sin(elevation)],
  };
}

/** The three-quarter view that every 3D picture starts from. */
export const standardView = { azimuth: -0.95, elevation: 0.45 };

/** The axes that run rightward and downward in a slice across `normal`. Their order is that of the voxels in memory. */
export function planeAxes(normal: Axis): [Axis, Axis] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];
}

export function cross(left: readonly number[], right: readonly number[]): Triple {
  return perAxis((axis) => left[(axis + 1) % 3] * right[(axis + 2) % 3] - left[(axis + 2) % 3] * right[(axis + 1) % 3]);
}

/** Of an even number of values, the upper middle one. */
export function median(values: number[]): number {
  return [...values].sort((left, right) => left - right)[values.length >> 1];
}
