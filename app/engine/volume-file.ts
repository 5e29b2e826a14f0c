// The files that the engine maps: raw little-endian NRRD with a header of fixed length. See native/io/volume.h.
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { product, type Region, type Triple } from '../common/geometry';
import {
  asBytes,
  bytesOf,
  viewAs,
  voxelArrays,
  voxelTypes,
  type VoxelArray,
  type VoxelType,
} from '../common/voxel-types';
import { readBytes } from '../system/files';

export const headerBytes = 256;

export interface VolumeData {
  size: Triple;
  type: VoxelType;
  /** The channels of a voxel lie side by side. */
  values: VoxelArray;
}

export function nrrdTypeName(type: VoxelType): string {
  return type === 'float32' ? 'float' : type === 'float64' ? 'double' : type;
}

export function volumeHeader(size: Triple, type: VoxelType): Buffer {
  const fields = `type: ${nrrdTypeName(type)}\ndimension: 3\nsizes: ${size.join(' ')}\nencoding: raw\nendian: little`;
  return Buffer.from(`${`NRRD0004\n${fields}\n#`.padEnd(headerBytes - 2)}\n\n`);
}

export async function writeVolume(path: string, { size, type, values }: VolumeData): Promise<void> {
  await writeFile(path, [volumeHeader(size, type), asBytes(values)]);
}

export async function readVolumeHeader(path: string): Promise<Omit<VolumeData, 'values'>> {
  const header = (await readBytes(path, 0, headerBytes)).toString('latin1');
  const type = voxelTypes.find((candidate) => header.includes(`type: ${nrrdTypeName(candidate)}\n`));
  const sizes = /sizes: (.*)/.exec(header)?.[1].split(' ').map(Number);
  if (!type || !sizes) throw new Error(`"${path}" is not a volume of the engine.`);
  return { size: sizes.slice(-3) as Triple, type };
}

export async function readVolume(path: string): Promise<VolumeData> {
  const [header, bytes] = await Promise.all([readVolumeHeader(path), readBytes(path, headerBytes, Infinity)]);
  return { ...header, values: viewAs(header.type, bytes) };
}

/** The bytes of the values, in pieces that split no value. */
export function valuesOf(path: string): AsyncIterable<Buffer> {
  return createReadStream(path, { start: headerBytes, highWaterMark: 2 ** 22 });
}

/** Reading this much blocks for a few milliseconds, which is less than the way through the engine takes. */
const mostQuickBytes = 2 ** 24;

/** A slice of a volume, unless it lies spread over too much of the file. */
export async function readSlice(path: string, { from, size, step }: Region): Promise<VolumeData | undefined> {
  if (!size.includes(1) || step.some((stride) => stride !== 1)) return undefined;
  const { size: whole, type } = await readVolumeHeader(path);
  const span = new voxelArrays[type]((size[1] - 1) * whole[0] + size[0]);
  if (span.byteLength * size[2] > mostQuickBytes) return undefined;
  const values = new voxelArrays[type](product(size));
  const file = openSync(path, 'r');
  try {
    for (let z = 0, at = 0; z < size[2]; z++) {
      readSync(
        file,
        span,
        0,
        span.byteLength,
        headerBytes + (((from[2] + z) * whole[1] + from[1]) * whole[0] + from[0]) * bytesOf(type),
      );
      for (let y = 0; y < size[1]; y++) for (let x = 0; x < size[0]; x++) values[at++] = span[y * whole[0] + x];
    }
  } finally {
    closeSync(file);
  }
  return { size, type, values };
}

/** The first rows of a table of doubles, as native/io/table.h writes it, by the names of its columns. */
export async function readColumns<Name extends string>(
  path: string,
  names: readonly Name[],
  rows: number,
): Promise<Record<Name, Float64Array>> {
  const { values, size } = await readVolume(path);
  const columns = names.map((name, column) => [name, values.subarray(column * size[0], column * size[0] + rows)]);
  return Object.fromEntries(columns) as Record<Name, Float64Array>;
}
