// What formats with a text header share: finding the files that it names, and the voxels in them.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../common/errors';
import { formatBytes } from '../../common/format';
import { ByteFile } from '../byte-file';
import { checkLayout, limits, sliceBytes } from '../limits';
import { damaged, unsupported, type ItkReader, type Layout, type Part } from '../source';

/** A header written on Windows may differ from the file in letter case, or name a folder that has since moved. */
export function findDataFile(header: string, name: string): string {
  const stated = resolve(dirname(header), name.replaceAll('\\', '/'));
  if (existsSync(stated)) return stated;
  const plain = (text: string): string => text.normalize().toLowerCase();
  const beside = readdirSync(dirname(header)).find((entry) => plain(entry) === plain(basename(stated)));
  if (beside !== undefined) return join(dirname(header), beside);
  throw new InputError('file', `"${header}" keeps its voxels in "${name}", which is missing. Put that file beside it.`);
}

/** The files of a pattern such as `slice%03d.raw 1 40 1`, or nothing if the text is no pattern. */
export function expandPattern(header: string, text: string): string[] | undefined {
  const match = /^(.*)%(\d{0,2})d(.*?)\s+(\d+)\s+(\d+)(?:\s+(-?\d+))?(?:\s+\d+)?$/.exec(text);
  if (!match) return undefined;
  const [first, last, step] = [Number(match[4]), Number(match[5]), Number(match.at(6) ?? 1)];
  const length = Math.floor((last - first) / step) + 1;
  if (!(length >= 1 && length <= limits.side)) throw damaged(header, `its list of files, "${text}", is garbled`);
  return Array.from(
    { length },
    (_, item) => match[1] + String(first + item * step).padStart(Number(match[2]), '0') + match[3],
  );
}

export interface Storage {
  bigEndian: boolean;
  packed?: boolean;
  /** Where each file's data starts. */
  offset: number;
  /** Bytes before the voxels, counted after unpacking; −1 puts the voxels at the end of the file. */
  skip?: number;
}

/** Files that each hold an equal share of the slices. */
export function bytesParts(header: string, files: string[], layout: Layout, storage: Storage): Part[] {
  checkLayout(header, layout);
  const { bigEndian, packed, offset, skip = 0 } = storage;
  const slices = layout.size[2] / files.length;
  if (!Number.isInteger(slices)) throw damaged(header, `it lists ${files.length} files for ${layout.size[2]} slices`);
  const length = slices * sliceBytes(layout);
  return files.map((path) =>
    ByteFile.use(path, (file): Part => {
      // Deflate packs by a factor of 1032 at most, so a header that claims more is refused before the disk fills.
      const start = skip < 0 ? Math.max(offset, file.length - length) : offset + skip;
      file.require(packed ? offset : start, packed ? Math.floor(length / 1032) : length);
      const common = { kind: 'bytes', path, slices, bigEndian } as const;
      return packed ? { ...common, offset, packedSkip: Math.max(0, skip) } : { ...common, offset: start };
    }),
  );
}

export function itkParts(reader: ItkReader, path: string, layout: Layout): Part[] {
  checkLayout(path, layout);
  if (sliceBytes(layout) * layout.size[2] > limits.decodedBytes) {
    throw unsupported(
      path,
      `holds more than ${formatBytes(limits.decodedBytes)} in an encoding that must be decoded whole`,
    );
  }
  return [{ kind: 'itk', reader, path, slices: layout.size[2] }];
}

/** Up to this size itk-wasm unpacks a self-contained file. Larger ones are streamed, to bound the memory. */
export function isSmall(layout: Layout): boolean {
  return sliceBytes(layout) * layout.size[2] <= 2 ** 26;
}
