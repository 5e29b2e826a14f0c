// From a surface net to what vtk.js draws: its place in the scene, and its colours.
import type { Colour } from '../../../app/common/colours';
import { axes, clamp, type Triple } from '../../../app/common/geometry';
import { surfaceLevel } from '../../../app/common/levels';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { lightOn } from './occlusion';
import type { Cells, Placing, Surface } from './scene-request';
import { cornerOffsets, type Net } from './surface-net';

export interface Paint {
  colours: Colour[];
  /** Of the entries that meet in a point, the one farthest from this is shown, so that no peak is blended away. */
  neutral: number;
  /** The grey values to show on the faces that the clipping box has cut, and the two faces of each axis that it has. */
  cut?: { shades: Uint8Array; faces: Triple<[boolean, boolean]> };
}

/** The share of a phase's colour on a cut face. */
const tint = 0.25;

export function placed({ points, normals, quads }: Net, { origin, spacing }: Placing, opacity = 1): Surface {
  const turned = normals.map((fall, entry) => fall / spacing[entry % 3]);
  for (let at = 0; at < turned.length; at += 3) {
    const length = Math.hypot(turned[at], turned[at + 1], turned[at + 2]);
    if (length === 0) turned[at + 2] = 1;
    else for (let axis = 0; axis < 3; axis++) turned[at + axis] /= length;
  }
  const inScene = points.map((place, entry) => origin[entry % 3] + place * spacing[entry % 3]);
  return { points: inScene, normals: turned, quads, opacity, colours: new Uint8Array(points.length) };
}

/** For each point, the cell that gives it its colour and its displacement. */
export function ownersOf({ cubes }: Net, { size, levels, shares, entries }: Cells, neutral: number): Uint32Array {
  const offsets = cornerOffsets(size);
  return cubes.map((cube) => {
    let [owner, best] = [cube, -1];
    for (const offset of offsets) {
      const cell = cube + offset;
      const claim =
        shares[cell] > 0 && levels[cell] > surfaceLevel ? 256 + Math.abs(entries[cell] - neutral) : shares[cell];
      if (claim <= best) continue;
      owner = cell;
      best = claim;
    }
    return owner;
  });
}

export function coloursOn(net: Net, cells: Cells, owners: Uint32Array, { colours, cut }: Paint): Uint8Array {
  const [painted, light] = [new Uint8Array(net.points.length), lightOn(net, cells)];
  const isOnCut = (point: number, faces: Triple<[boolean, boolean]>): boolean =>
    axes.some((axis) => {
      const place = net.points[3 * point + axis];
      return (faces[axis][0] && place < 1) || (faces[axis][1] && place > cells.size[axis] - 2);
    });
  owners.forEach((owner, point) => {
    const colour = colours[Math.min(colours.length - 1, cells.entries[owner])];
    const shade = cut && isOnCut(point, cut.faces) ? cut.shades[owner] : undefined;
    for (let channel = 0; channel < 3; channel++)
      painted[3 * point + channel] =
        shade === undefined ? light[point] * colour[channel] : shade + tint * (colour[channel] - shade);
  });
  return painted;
}

/** `displacements` has three values for each cell within the empty layer. */
export function deform(
  { points }: Surface,
  owners: Uint32Array,
  size: Triple,
  displacements: VoxelArray,
  factor: number,
): void {
  const inner = (place: number, axis: number): number => clamp((Math.floor(place) % size[axis]) - 1, 0, size[axis] - 3);
  owners.forEach((owner, point) => {
    const row = inner(owner / size[0] / size[1], 2) * (size[1] - 2) + inner(owner / size[0], 1);
    const cell = row * (size[0] - 2) + inner(owner, 0);
    for (let axis = 0; axis < 3; axis++) points[3 * point + axis] += factor * (displacements[3 * cell + axis] || 0);
  });
}
