// Regions and strokes keep to the same part of the specimen when the scan is cropped, flipped, turned or rescaled.
import { columnOf, compose, determinant, identity, mapPoint, type Affine } from '../../common/affine';
import { axes, axisNames, perAxis, planeAxes, type Axis, type Triple } from '../../common/geometry';
import type { Edit } from '../edits';
import type { RegionSettings } from './settings';

/** Drops the binary noise of a map. */
function neat(value: number): number {
  return Number(value.toPrecision(10)) + 0;
}

export function movePoint(map: Affine, point: Triple): Triple {
  const [moved, reach] = [mapPoint(map, point), Math.hypot(...point, ...map.shift)];
  return perAxis((axis) => (Math.abs(moved[axis]) < 1e-9 * reach ? 0 : neat(moved[axis])));
}

function moveLength(map: Affine, length: number): number {
  return neat(length * Math.cbrt(Math.abs(determinant(map))));
}

/** The axis that each goes to, if each goes to one. */
function axesAfter(map: Affine): Triple<Axis> | undefined {
  const targets = perAxis((from) =>
    axes.filter((to) => Math.abs(map.matrix[to][from]) > 1e-9 * Math.hypot(...columnOf(map, from))),
  );
  return targets.every(({ length }) => length === 1) ? perAxis((from) => targets[from][0]) : undefined;
}

function asPlacement(map: Affine): Affine {
  return {
    matrix: perAxis((row) => perAxis((column) => neat(map.matrix[row][column]))),
    shift: movePoint(map, [0, 0, 0]),
  };
}

function moveOutline(
  { axis, contours }: NonNullable<RegionSettings['outline']>,
  map: Affine,
  targets: Triple<Axis>,
): RegionSettings['outline'] {
  const from = axisNames.indexOf(axis) as Axis;
  const [[across, down], after] = [planeAxes(from), planeAxes(targets[from])];
  const moved = contours.map(({ at, corners }) => {
    const points = corners.map((corner) =>
      movePoint(
        map,
        perAxis((own) => (own === across ? corner[0] : own === down ? corner[1] : at)),
      ),
    );
    return {
      at: points[0][targets[from]],
      corners: points.map((point): [number, number] => [point[after[0]], point[after[1]]]),
    };
  });
  return { axis: axisNames[targets[from]], contours: moved };
}

/** The keys of the region that change. A box or an outline that no longer lies along the axes gets a placement. */
export function moveRegion(
  { box, cylinder, ball, piece, outline, placement }: RegionSettings,
  by: Affine,
): Partial<RegionSettings> {
  const map = compose(by, placement ?? identity);
  if (piece) return { piece: { at: movePoint(by, piece.at) } };
  const plain = { placement: undefined };
  if (ball) return { ...plain, ball: { centre: movePoint(map, ball.centre), radius: moveLength(map, ball.radius) } };
  if (cylinder) {
    const [from, to] = [movePoint(map, cylinder.from), movePoint(map, cylinder.to)];
    return { ...plain, cylinder: { from, to, radius: moveLength(map, cylinder.radius) } };
  }
  const targets = axesAfter(map);
  if (!box && !outline) return {};
  if (!targets) return { placement: asPlacement(map) };
  if (!box) return { ...plain, outline: outline && moveOutline(outline, map, targets) };
  const [one, other] = [movePoint(map, box.from), movePoint(map, box.to)];
  const corner = (pick: typeof Math.min): Triple => perAxis((axis) => pick(one[axis], other[axis]));
  return { ...plain, box: { from: corner(Math.min), to: corner(Math.max) } };
}

/** As `moveRegion`. */
export function moveEdit(edit: Edit, by: Affine): object {
  if (edit.op === 'fill') return { at: movePoint(by, edit.at) };
  if (!('points' in edit)) return {};
  const map = compose(by, edit.placement ?? identity);
  const targets = axesAfter(map);
  if (edit.flat && !targets) return { placement: asPlacement(map) };
  const from = axisNames.indexOf(edit.flat?.axis ?? 'z') as Axis;
  return {
    points: edit.points.map((point) => movePoint(map, point)),
    radius: moveLength(map, edit.radius),
    flat: edit.flat &&
      targets && {
        axis: axisNames[targets[from]],
        thickness: neat(edit.flat.thickness * Math.hypot(...columnOf(map, from))),
      },
    placement: undefined,
  };
}
