// Binary STL, in parts so that a large surface can be streamed.
import { perAxis } from '../common/geometry';

/** The remark is ASCII, and must not start with "solid", which marks a text file. */
export function stlHeader(remark: string, triangles: number): Buffer {
  const bytes = Buffer.alloc(84);
  bytes.write(remark, 0, 80);
  bytes.writeUInt32LE(triangles, 80);
  return bytes;
}

/** Nine coordinates for each triangle, anticlockwise as seen from outside. */
export function stlTriangles(corners: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc((50 * corners.length) / 9);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let first = 0, at = 0; first < corners.length; first += 9, at += 50) {
    const edge = (corner: number, axis: number): number =>
      corners[first + 3 * corner + (axis % 3)] - corners[first + (axis % 3)];
    const normal = perAxis((axis) => edge(1, axis + 1) * edge(2, axis + 2) - edge(1, axis + 2) * edge(2, axis + 1));
    const length = Math.hypot(...normal) || 1;
    normal.forEach((part, axis) => view.setFloat32(at + 4 * axis, part / length, true));
    for (let entry = 0; entry < 9; entry++) view.setFloat32(at + 12 + 4 * entry, corners[first + entry], true);
  }
  return bytes;
}
