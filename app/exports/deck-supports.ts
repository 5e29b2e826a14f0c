// The supports of an exported deck, which are those of the study. A control node stands for the far face of each axis:
// its displacement is the stretch of the box, and the load acts on it.
import { axes, perAxis, type Axis, type Triple } from '../common/geometry';

export interface Nodes {
  /** Voxels along each axis, which is the last position of a node. */
  size: Triple;
  numberOf: (place: Triple) => number;
  /** Those that belong to an element. */
  all: () => Iterable<Triple>;
  controls: Triple;
}

/** A node, and a direction from 0. */
type Freedom = [node: number, direction: Axis];

export interface Supports {
  held: Freedom[];
  /** Each sums to zero. Its first term is the dependent one. */
  equations: [...Freedom, factor: number][][];
}

function periodic({ size, numberOf, all, controls }: Nodes): Supports {
  const equations: Supports['equations'] = [];
  const firstImages = new Map<number, Triple>();
  for (const place of all()) {
    if (axes.every((axis) => place[axis] % size[axis] !== 0)) continue;
    const key = numberOf(perAxis((axis) => place[axis] % size[axis]));
    const image = firstImages.get(key);
    if (!image) firstImages.set(key, place);
    for (const direction of image ? axes : []) {
      const shifts = axes.flatMap((axis): Supports['equations'][number] =>
        image?.[axis] === place[axis] ? [] : [[controls[axis], direction, place[axis] === 0 ? 1 : -1]],
      );
      equations.push([[numberOf(place), direction, 1], [numberOf(image ?? place), direction, -1], ...shifts]);
    }
  }
  const [anchor] = firstImages.values();
  // The anchor stops the cell from moving, and the controls from turning.
  const turns: Freedom[] = [
    [controls[1], 0],
    [controls[2], 0],
    [controls[2], 1],
  ];
  return { equations, held: [...axes.map((direction): Freedom => [numberOf(anchor), direction]), ...turns] };
}

/** The near face of each of these axes is held along it, and the far face stays flat. */
function flatFaces({ size, numberOf, all, controls }: Nodes, normals: Axis[]): Supports {
  const supports: Supports = { held: [], equations: [] };
  for (const place of all()) {
    for (const axis of normals) {
      if (place[axis] === 0) supports.held.push([numberOf(place), axis]);
      if (place[axis] === size[axis])
        supports.equations.push([
          [numberOf(place), axis, 1],
          [controls[axis], axis, -1],
        ]);
    }
  }
  return supports;
}

function platens(nodes: Nodes, axis: Axis, bonded: boolean): Supports {
  const { held, equations } = flatFaces(nodes, [axis]);
  const sideways = axes.filter((other) => other !== axis);
  const ends: Triple[] = [];
  for (const place of nodes.all()) if (place[axis] % nodes.size[axis] === 0) ends.push(place);
  const hold = (place: Triple): Freedom[] => sideways.map((direction) => [nodes.numberOf(place), direction]);
  if (bonded) return { equations, held: [...held, ...ends.flatMap(hold)] };
  // Just enough to stop it from sliding away and from turning. The last end shares the first's row, if any does.
  const [first] = ends;
  const inRow = ends.filter((place) => place[axis] === first[axis] && place[sideways[1]] === first[sideways[1]]);
  return { equations, held: [...held, ...hold(first), [nodes.numberOf(inRow[inRow.length - 1]), sideways[1]]] };
}

export function supportsOf(nodes: Nodes, boundary: string, axis: Axis, bonded: boolean): Supports {
  if (boundary === 'periodic') return periodic(nodes);
  return boundary === 'mirror' ? flatFaces(nodes, axes) : platens(nodes, axis, bonded);
}
