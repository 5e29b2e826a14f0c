import { basename } from 'node:path';
import { product, type Triple } from '../common/geometry';
import { bytesOf, type VoxelType } from '../common/voxel-types';
import type { RawLayout } from './settings';

const typeHints: [RegExp, VoxelType][] = [
  [/float64|f64|double/, 'float64'],
  [/uint32|u32/, 'uint32'],
  [/int32|[is]32/, 'int32'],
  [/float|f32|32.?bit|real/, 'float32'],
  [/uint16|u16|ushort|16.?bit/, 'uint16'],
  [/int16|[is]16|short/, 'int16'],
  [/uint8|u8|uchar|8.?bit/, 'uint8'],
  [/int8/, 'int8'],
];

/** Layouts that fit a file's name and length exactly, the likeliest first. */
export function guessRawLayouts(path: string, length: number): RawLayout[] {
  const name = basename(path).toLowerCase();
  const hinted = typeHints.find(([pattern]) => pattern.test(name))?.[1];
  const usual: VoxelType[] = ['uint8', 'uint16', 'float32', 'float64'];
  const types = hinted ? [hinted, ...usual.filter((type) => bytesOf(type) !== bytesOf(hinted))] : usual;
  const numbers = (name.match(/\d+/g) ?? []).map(Number).filter((number) => number > 0);
  const runs = (count: number): number[][] =>
    numbers.slice(count - 1).map((_, start) => numbers.slice(start, start + count));
  // From the strongest evidence to the weakest: three sizes in the name, one, two, and a cube of any size.
  const sizes: ((voxels: number) => Triple[])[] = [
    () => runs(3) as Triple[],
    () => numbers.map((side) => [side, side, side]),
    (voxels) => (/\d+x\d+/.test(name) ? runs(2).map(([x, y]) => [x, y, voxels / (x * y)]) : []),
    (voxels) => [Array(3).fill(Math.round(Math.cbrt(voxels))) as Triple],
  ];
  const endian = /(^|[^a-z])(be|msb|big.?endian)([^a-z]|$)/.test(name) ? 'big' : 'little';
  const fitting = sizes.flatMap((candidates) =>
    types.flatMap((type) =>
      candidates(length / bytesOf(type))
        .filter((size) => size.every(Number.isInteger) && length > 0 && product(size) * bytesOf(type) === length)
        .map((size): RawLayout => ({ size, type, endian, headerBytes: 0 })),
    ),
  );
  return [...new Map(fitting.map((layout) => [JSON.stringify(layout), layout])).values()];
}
