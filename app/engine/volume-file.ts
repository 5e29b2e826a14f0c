// The files that the engine maps: raw little-endian NRRD with a header of fixed length. See native/grid/volume.h.
import { readFile, writeFile } from 'node:fs/promises';
import type { Triple } from '../common/geometry';
import { asBytes, viewAs, voxelTypes, type VoxelArray, type VoxelType } from '../common/voxel-types';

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

export async function readVolume(path: string): Promise<VolumeData> {
  const file = await readFile(path);
  const header = file.toString('latin1', 0, headerBytes);
  const type = voxelTypes.find((candidate) => header.includes(`type: ${nrrdTypeName(candidate)}\n`));
  const sizes = /sizes: (.*)/.exec(header)?.[1].split(' ').map(Number);
  if (!type || !sizes) throw new Error(`"${path}" is not a volume of the engine.`);
  return { size: sizes.slice(-3) as Triple, type, values: viewAs(type, file.subarray(headerBytes)) };
}
