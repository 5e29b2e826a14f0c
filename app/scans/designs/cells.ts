// The struts of the generated lattices. Their order numbers them in tables and simulations, so it must not change.
import { axes, perAxis, sum, type Triple } from '../../common/geometry';
import type { Strut } from '../../engine/protocol/design-jobs';
import type { DesignKind } from './settings';

export type TrussKind = Exclude<DesignKind, 'gyroid' | 'schwarz'>;
type Segment = [Triple, Triple];

function gridOf([across, along, up]: Triple): Triple[] {
  return Array.from({ length: across * along * up }, (_, place) => [
    place % across,
    Math.floor(place / across) % along,
    Math.floor(place / (across * along)),
  ]);
}

/** Nodes lie on quarters of the cell's edge. These have the given distances from its centre, in any order. */
function nodesAt(distances: string): Triple[] {
  const pattern = (node: Triple): string =>
    perAxis((axis) => Math.abs(node[axis] - 2))
      .sort()
      .join('');
  return gridOf([5, 5, 5]).filter((node) => pattern(node) === distances);
}

function joined(nodes: Triple[], squaredLength: number): Segment[] {
  return nodes.flatMap((start, position) =>
    nodes
      .slice(position + 1)
      .filter((end) => sum(axes.map((axis) => (end[axis] - start[axis]) ** 2)) === squaredLength)
      .map((end): Segment => [start, end]),
  );
}

const [corners, faces, centre] = [nodesAt('222'), nodesAt('002'), nodesAt('000')];
const diagonals = joined([...corners, ...centre], 12);

const cells: Record<TrussKind, Segment[]> = {
  octet: joined([...corners, ...faces], 8),
  bcc: diagonals,
  fcc: faces.flatMap((face) => joined([face, ...corners], 8)),
  'cubic-diagonal': [...joined(corners, 16), ...diagonals],
  kelvin: joined(nodesAt('012'), 2),
};

/**
 * From the origin. A strut that two cells share is listed once. Each cell is its own mirror image in its faces, so the
 * struts of further cells would add nothing inside the box.
 */
export function trussOf(kind: TrussKind, counts: Triple, cellSize: number, radius: number): Strut[] {
  const struts = new Map<string, Strut>();
  for (const cell of gridOf(counts)) {
    for (const segment of cells[kind]) {
      const [start, end] = segment.map((node) => perAxis((axis) => (cell[axis] + node[axis] / 4) * cellSize));
      struts.set([start.join(), end.join()].sort().join(), { start, end, radius });
    }
  }
  return [...struts.values()];
}

export function strutsInCell(kind: TrussKind): number {
  return cells[kind].length;
}
