// Reads a scan's slices one at a time, as little-endian bytes.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { InputError } from '../common/errors';
import { bytesOf } from '../common/voxel-types';
import { ByteFile, swapBytes } from './byte-file';
import { decodeWithItk } from './itk';
import { sliceBytes } from './limits';
import { damaged, type BytesPart, type ItkPart, type Layout, type Part } from './source';
import { assemblePage } from './tiff/samples';
import { unpackPages } from './tiff/unpack';

type Slices = AsyncGenerator<Uint8Array>;

/** `count` pieces of a stream, after `skip` bytes. Each piece is overwritten by the next. */
export async function* cutStream(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  skip: number,
  length: number,
  count: number,
): AsyncGenerator<Buffer> {
  const piece = Buffer.allocUnsafeSlow(length);
  let filled = 0;
  try {
    for await (const chunk of chunks) {
      let used = Math.min(skip, chunk.length);
      skip -= used;
      while (used < chunk.length) {
        const taken = Math.min(length - filled, chunk.length - used);
        piece.set(chunk.subarray(used, used + taken), filled);
        used += taken;
        filled = (filled + taken) % length;
        if (filled > 0) continue;
        yield piece;
        if (--count === 0) return;
      }
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damaged(path, 'its compressed voxels are cut off or garbled');
  }
  throw damaged(path, 'it is cut off before its last slice');
}

async function* readBytes(part: BytesPart, layout: Layout, first: number, end: number): Slices {
  const length = sliceBytes(layout);
  const ordered = (bytes: Buffer): Buffer => (part.bigEndian ? swapBytes(bytes, bytesOf(layout.type)) : bytes);
  if (part.packedSkip === undefined) {
    const slice = Buffer.allocUnsafeSlow(length);
    for (let z = first; z < end; z++)
      yield ordered(ByteFile.use(part.path, (file) => file.readInto(slice, part.offset + z * length)));
    return;
  }
  const packed = createReadStream(part.path, { start: part.offset, highWaterMark: 2 ** 20 });
  // A failure reaches the reader of the last stream, so the callback has nothing to add.
  const chunks = pipeline(packed, createUnzip({ chunkSize: 2 ** 20 }), () => undefined);
  for await (const slice of cutStream(part.path, chunks, part.packedSkip + first * length, length, end - first))
    yield ordered(slice);
}

async function* readDecoded(part: ItkPart & Part, layout: Layout, first: number, end: number): Slices {
  const length = sliceBytes(layout);
  const { bytes } = await decodeWithItk(part.reader, part.path);
  if (bytes.length !== length * part.slices) throw damaged(part.path, 'its voxels do not match its header');
  for (let z = first; z < end; z++) yield bytes.subarray(z * length, (z + 1) * length);
}

async function* readPart(part: Part, layout: Layout, first: number, end: number): Slices {
  if (part.kind === 'bytes') yield* readBytes(part, layout, first, end);
  else if (part.kind === 'itk') yield* readDecoded(part, layout, first, end);
  else for await (const [page, blocks] of unpackPages(part.pages.slice(first, end))) yield assemblePage(page, blocks);
}

/** Whether later slices can be reached without decoding the earlier ones. */
export function canBeShared(parts: Part[]): boolean {
  const [part] = parts;
  return parts.length > 1 || part.kind === 'tiff' || (part.kind === 'bytes' && part.packedSkip === undefined);
}

/** The slices from `first` up to, and without, `end`. Each is valid only until the next is asked for. */
export async function* readSlices(scan: Layout & { parts: Part[] }, first: number, end: number): Slices {
  let start = 0;
  for (const part of scan.parts) {
    const [from, to] = [Math.max(first - start, 0), Math.min(end - start, part.slices)];
    if (from < to) yield* readPart(part, scan, from, to);
    start += part.slices;
  }
}
