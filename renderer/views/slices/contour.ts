import type { VoxelArray } from '../../../app/common/voxel-types';
import { highlight } from '../canvas';

/** The borders between the classes of a slice, in voxels. Each runs midway between the centres of two that differ. */
export function contourOf(classes: VoxelArray, width: number): Path2D {
  const path = new Path2D();
  for (let at = 0; at < classes.length - width - 1; at++) {
    const first = classes[at];
    if (first === classes[at + 1] && first === classes[at + width] && first === classes[at + width + 1]) continue;
    const [x, y] = [(at % width) + 1, Math.floor(at / width) + 1];
    if (x === width) continue;
    // Pairs of the four voxels that meet in this corner, and the place between them.
    const crossings = [
      [0, 1, x, y - 0.5],
      [1, width + 1, x + 0.5, y],
      [width, width + 1, x, y + 0.5],
      [0, width, x - 0.5, y],
    ].filter(([one, other]) => !Object.is(classes[at + one], classes[at + other]));
    for (const [, , across, down] of crossings.length === 2 ? crossings.slice(1) : crossings) {
      path.moveTo(across, down);
      if (crossings.length === 2) path.lineTo(crossings[0][2], crossings[0][3]);
      else path.lineTo(x, y);
    }
  }
  return path;
}

/** `placing` leads from voxels to the canvas. The line stays thin at any zoom. */
export function drawContour(context: CanvasRenderingContext2D, contour: Path2D, placing: DOMMatrix): void {
  const placed = new Path2D();
  placed.addPath(contour, placing);
  Object.assign(context, { strokeStyle: highlight, lineWidth: 1 }).stroke(placed);
}
