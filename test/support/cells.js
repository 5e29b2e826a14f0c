// Generated microstructures, as a size and a label for each voxel.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function cell(size, labelAt, Values = Uint8Array) {
  const values = new Values(size[0] * size[1] * size[2]);
  let voxel = 0;
  for (let z = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) for (let x = 0; x < size[0]; x++) values[voxel++] = labelAt(x, y, z);
  }
  return { size, values };
}

/** A unit cube of n³ voxels, tested at their centres. */
function unitCube(n, inside) {
  return cell([n, n, n], (x, y, z) => Number(inside((x + 0.5) / n, (y + 0.5) / n, (z + 0.5) / n)));
}

export function sphere(n, radius) {
  return unitCube(n, (x, y, z) => (x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 0.5) ** 2 < radius ** 2);
}

export function gyroid(n) {
  const term = (first, second) => Math.sin(2 * Math.PI * first) * Math.cos(2 * Math.PI * second);
  return unitCube(n, (x, y, z) => Math.abs(term(x, y) + term(y, z) + term(z, x)) < 0.45);
}

/** A plain weave in the plane xy, of two tows each way and two plies. Each tow is a bundle of fibres, `thick` voxels each. */
export function weave(n, thick) {
  const [pitch, radius, ply] = [(15 / 11) * thick, thick / 2, n / 2];
  const inTow = (along, across, z, sign) => {
    const [tow, offset] = [Math.floor(across / ply), (across % ply) - ply / 2];
    const height = (z % ply) - ply / 2 - sign * (tow ? 1 : -1) * 0.23 * ply * Math.sin((2 * Math.PI * along) / n);
    const row = Math.round(height / (0.87 * pitch));
    const centre = [(Math.round(offset / pitch - row / 2) + row / 2) * pitch, row * 0.87 * pitch];
    return (
      Math.hypot(centre[0] / (0.44 * ply), centre[1] / (0.17 * ply)) < 1 &&
      Math.hypot(offset - centre[0], height - centre[1]) < radius
    );
  };
  return cell([n, n, n], (x, y, z) =>
    Number(inTow(x + 0.5, y + 0.3, z + 0.4, 1) || inTow(y + 0.5, x + 0.3, z + 0.4, -1)),
  );
}

/** Label 1 fills the first third along the axis. */
export function layers(size, axis) {
  return cell(size, (...place) => Number(place[axis] < size[axis] / 3));
}

/** The same on every machine, from 0 to 1. */
export function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function speckle(size, labels, seed = 1) {
  const random = randomFrom(seed);
  return cell(size, () => Math.floor(random() * labels));
}

/** Writes a headerless file, and returns the `scan` of a recipe that reads it. */
export function writeRaw(folder, { size, values }, name = 'cell.raw') {
  writeFileSync(join(folder, name), values);
  return { path: name, raw: { size, type: values.constructor.name.replace('Array', '').toLowerCase() } };
}

export function writeNrrd(path, { size, values }, spacing) {
  const type = values.constructor.name.replace('Array', '').toLowerCase().replace('float32', 'float');
  const units = spacing ? `spacings: ${spacing} ${spacing} ${spacing}\nunits: "mm" "mm" "mm"\n` : '';
  const header = `NRRD0004\ntype: ${type}\ndimension: 3\nsizes: ${size.join(' ')}\nencoding: raw\nendian: little\n${units}\n`;
  writeFileSync(path, Buffer.concat([Buffer.from(header), Buffer.from(values.buffer)]));
  return path;
}

/** A project on stored labels, with a material for each label from 0 up. */
export function writeProject(folder, labels, materials, { voxelSize = 1, ...rest } = {}) {
  const recipe = {
    format: 1,
    scan: { ...writeRaw(folder, labels), voxelSize: voxelSize ?? undefined },
    segment: { method: 'labels' },
    phases: materials.map((material, label) => ({ label, material })),
    grid: { boxel: [1, 1, 1] },
    studies: [{ type: 'stiffness' }],
    ...rest,
  };
  writeFileSync(join(folder, 'project.json'), JSON.stringify(recipe, null, 2));
  return join(folder, 'project.json');
}
