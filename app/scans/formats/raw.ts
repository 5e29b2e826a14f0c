import { statSync } from 'node:fs';
import { InputError } from '../../common/errors';
import { formatSize } from '../../common/format';
import { product } from '../../common/geometry';
import { bytesOf } from '../../common/voxel-types';
import { guessRawLayouts } from '../raw-guess';
import type { RawLayout } from '../settings';
import type { Format } from '../source';
import { bytesParts } from './data-files';

function describe({ size, type }: RawLayout): string {
  return `${formatSize(size)} voxels of ${type}`;
}

function wrongLength(path: string, length: number, layout: RawLayout, expected: number): InputError {
  const voxels = product(layout.size);
  const slices = (length - layout.headerBytes) / (layout.size[0] * layout.size[1] * bytesOf(layout.type));
  const width = (length - layout.headerBytes) / voxels;
  let hint =
    length > expected
      ? `A header of ${length - expected + layout.headerBytes} bytes would fit.`
      : 'The file may be cut off.';
  if (Number.isInteger(slices) && slices > 0) hint = `${slices} slices would fit.`;
  if ([1, 2, 4, 8].includes(width)) hint = `A type of ${8 * width} bits would fit.`;
  return new InputError(
    'raw-layout',
    `The raw file "${path}" has ${length} bytes, but ${describe(layout)} need ${expected} bytes. ${hint} ` +
      'Check the size, type and headerBytes under scan.raw.',
  );
}

export const raw: Format = {
  extensions: ['.raw', '.bin', '.dat', '.img'],
  probe({ path, raw: given }) {
    const length = statSync(path).size;
    const stated = given ?? guessRawLayouts(path, length).at(0);
    if (!stated) {
      throw new InputError(
        'raw-layout',
        `"${path}" has no header, and its name and its length of ${length} bytes do not tell its size. ` +
          'Give the size and type under scan.raw, or with --size and --type.',
      );
    }
    const expected = stated.headerBytes + product(stated.size) * bytesOf(stated.type);
    if (length !== expected) throw wrongLength(path, length, stated, expected);
    const layout = { size: stated.size, type: stated.type, channels: 1 };
    return {
      format: 'raw',
      ...layout,
      raw: stated,
      parts: bytesParts(path, [path], layout, { bigEndian: stated.endian === 'big', offset: stated.headerBytes }),
      warnings: given ? [] : [`The layout, ${describe(stated)}, is a guess from the file's name and length.`],
    };
  },
};
