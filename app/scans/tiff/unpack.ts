// Unpacks the blocks of TIFF pages. itk-wasm holds the decoders, but reads only whole files of a few layouts, and turns
// the rest into colour. So the packed blocks of some pages go into a plain 8-bit file whose pixels are their bytes.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { withScratchFolder } from '../../system/files';
import { ByteFile } from '../byte-file';
import { damaged } from '../faults';
import { decodeWithItk } from '../itk';
import { tags, type Tag } from './directory';
import { blockBytes, blockRowBytes, blocksInPlane, rowsInPlane, uncompressed, type TiffPage } from './page';

const deflate = [8, 32946];
const fax = [2, 3, 4];
const jpeg = 7;

function readBlocks(page: TiffPage): Buffer[] {
  return ByteFile.use(page.path, (file) => page.offsets.map((offset, block) => file.read(offset, page.lengths[block])));
}

function readPlain(page: TiffPage): Buffer {
  const bytes = Buffer.alloc(page.planes * rowsInPlane(page) * blockRowBytes(page));
  ByteFile.use(page.path, (file) => {
    for (let block = 0, filled = 0; block < page.offsets.length; filled += blockBytes(page, block++)) {
      file.readInto(bytes.subarray(filled, filled + page.lengths[block]), page.offsets[block]);
    }
  });
  if (page.fillOrder !== 2) return bytes;
  const reversed = Array.from({ length: 256 }, (_, byte) =>
    parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2),
  );
  return Buffer.from(bytes.map((byte) => reversed[byte]));
}

/** Node's own zlib is several times faster than the one inside itk-wasm. */
function inflate(page: TiffPage): Buffer {
  const maxOutputLength = 2 * page.blockHeight * blockRowBytes(page);
  const unpack = (packed: Buffer, block: number): Buffer => {
    const length = blockBytes(page, block);
    try {
      const bytes = packed.length === 0 ? Buffer.alloc(length) : inflateSync(packed, { maxOutputLength });
      if (bytes.length >= length) return bytes.subarray(0, length);
    } catch {
      // Reported below, with the file's name.
    }
    throw damaged(page.path, 'its compressed voxels are garbled');
  };
  return Buffer.concat(readBlocks(page).map(unpack));
}

function carrierFields(page: TiffPage): Partial<Record<Tag, number[]>> {
  const common = { height: [rowsInPlane(page)], rowsPerStrip: [page.blockHeight], compression: [page.compression] };
  const grey = { ...common, fillOrder: [page.fillOrder], photometric: [1], samples: [1], bits: [8] };
  const { jpegTables, subsampling, faxOptions } = page.codec;
  if (fax.includes(page.compression)) return { ...grey, width: [page.blockWidth], bits: [1], faxOptions };
  if (page.compression !== jpeg) return { ...grey, width: [blockRowBytes(page)] };
  const samples = page.samples / page.planes;
  const photometric = [samples === 1 ? 1 : page.photometric];
  return { ...grey, width: [page.blockWidth], samples: [samples], photometric, jpegTables, subsampling };
}

/** A little-endian TIFF with a page for each plane of the given ones. */
function buildCarrier(pages: TiffPage[]): Buffer[] {
  const pieces = [Buffer.from('49492a0000000000', 'hex')];
  let length = 8;
  let link = pieces[0].subarray(4);
  const append = (bytes: Buffer): number => {
    pieces.push(bytes as Buffer<ArrayBuffer>);
    return (length += bytes.length) - bytes.length;
  };
  for (const page of pages) {
    const blocks = readBlocks(page);
    while (blocks.length > 0) {
      const plane = blocks.splice(0, blocksInPlane(page));
      const strips = { stripOffsets: plane.map(append), stripBytes: plane.map((block) => block.length) };
      const fields = (Object.entries({ ...carrierFields(page), ...strips }) as [Tag, number[]][])
        .filter(([, values]) => values.length > 0)
        .sort(([left], [right]) => tags[left] - tags[right]);
      const table = Buffer.alloc(6 + 12 * fields.length);
      table.writeUInt16LE(fields.length);
      fields.forEach(([tag, values], position) => {
        const entry = table.subarray(2 + 12 * position);
        const bytes = tag === 'jpegTables' ? Buffer.from(values) : Buffer.from(Uint32Array.from(values).buffer);
        entry.writeUInt16LE(tags[tag], 0);
        entry.writeUInt16LE(tag === 'jpegTables' ? 7 : 4, 2);
        entry.writeUInt32LE(values.length, 4);
        if (bytes.length <= 4) bytes.copy(entry, 8);
        else entry.writeUInt32LE(append(bytes), 8);
      });
      link.writeUInt32LE(append(table));
      link = table.subarray(-4);
    }
  }
  return pieces;
}

/** ITK gives pictures that it cannot read directly as RGBA; this takes them back to the samples that were stored. */
function fromColour(page: TiffPage, pixels: Uint8Array, channels: number): Buffer {
  const count = pixels.length / channels;
  const rowBytes = blockRowBytes(page);
  const bytes = Buffer.alloc((count / page.blockWidth) * rowBytes);
  const samples = page.samples / page.planes;
  for (let pixel = 0; pixel < count; pixel++) {
    const [row, x] = [Math.floor(pixel / page.blockWidth), pixel % page.blockWidth];
    if (page.bits === 1) bytes[row * rowBytes + (x >> 3)] |= pixels[pixel * channels] > 0 ? 128 >> (x & 7) : 0;
    else bytes.set(pixels.subarray(pixel * channels, pixel * channels + samples), pixel * samples);
  }
  return bytes;
}

async function decodeTogether(pages: TiffPage[]): Promise<Buffer[]> {
  const [first] = pages;
  const { bytes, channels } = await withScratchFolder(async (folder) => {
    const carrier = join(folder, 'blocks.tif');
    await writeFile(carrier, Buffer.concat(buildCarrier(pages)));
    return decodeWithItk('tiff', carrier, first.path);
  });
  const length = first.planes * rowsInPlane(first) * blockRowBytes(first);
  const all = bytes.length === length * pages.length ? Buffer.from(bytes) : fromColour(first, bytes, channels);
  if (all.length !== length * pages.length) throw damaged(first.path, 'its compressed voxels are garbled');
  return pages.map((_, position) => all.subarray(position * length, (position + 1) * length));
}

/** Starting itk-wasm costs as much as decoding several megabytes, so like pages share one start. */
function takeBatch(pages: TiffPage[], start: number): TiffPage[] {
  const first = pages[start];
  const likeness = (page: TiffPage): string => JSON.stringify([carrierFields(page), page.planes]);
  const readAsColour = fax.includes(first.compression) || first.photometric === 6;
  const most = readAsColour ? 1 : Math.ceil(2 ** 25 / (first.planes * rowsInPlane(first) * blockRowBytes(first)));
  const candidates = pages.slice(start, start + most);
  const firstUnlike = candidates.findIndex((page) => likeness(page) !== likeness(first));
  return firstUnlike < 0 ? candidates : candidates.slice(0, firstUnlike);
}

/** For each page, its unpacked blocks one after the other. */
export async function* unpackPages(pages: TiffPage[]): AsyncGenerator<[TiffPage, Buffer]> {
  for (let next = 0; next < pages.length;) {
    const page = pages[next];
    if (page.compression === uncompressed || deflate.includes(page.compression)) {
      yield [pages[next++], page.compression === uncompressed ? readPlain(page) : inflate(page)];
      continue;
    }
    const batch = takeBatch(pages, next);
    const decoded = await decodeTogether(batch).catch(async (error: unknown) => {
      // Going through them singly names the damaged file of a folder.
      if (batch.some(({ path }) => path !== page.path)) for (const single of batch) await decodeTogether([single]);
      throw error;
    });
    for (const bytes of decoded) yield [pages[next++], bytes];
  }
}
