import type { VoxelType } from '../../common/voxel-types';
import type { ByteFile } from '../byte-file';
import { damaged, unsupported } from '../faults';
import type { Layout } from '../layout';
import { checkLayout, limits } from '../limits';
import type { Directory } from './directory';

/** One picture of a TIFF file. Its strips or tiles are called blocks. */
export interface TiffPage {
  path: string;
  bigEndian: boolean;
  width: number;
  height: number;
  bits: number;
  samples: number;
  /** 1 unsigned, 2 signed, 3 floating point. */
  sampleFormat: number;
  /** Of samples stored apart from each other, or 1. */
  planes: number;
  compression: number;
  predictor: number;
  photometric: number;
  fillOrder: number;
  tiled: boolean;
  blockWidth: number;
  blockHeight: number;
  offsets: number[];
  lengths: number[];
  /** What the JPEG and fax decoders need besides the blocks. */
  codec: { jpegTables: number[]; subsampling: number[]; faxOptions: number[] };
}

export const uncompressed = 1;

/** Compressions that itk-wasm was built without. */
const undecodable: Partial<Record<number, string>> = { 34712: 'JPEG 2000', 34925: 'LZMA', 50000: 'Zstandard' };

export function typeOf({ bits, sampleFormat }: TiffPage): VoxelType {
  if (sampleFormat === 3) return bits === 64 ? 'float64' : 'float32';
  if (bits > 32) return 'float64';
  return `${sampleFormat === 2 ? 'int' : 'uint'}${bits <= 8 ? 8 : bits <= 16 ? 16 : 32}`;
}

export function layoutOf(page: TiffPage): Layout {
  return { size: [page.width, page.height, 1], type: typeOf(page), channels: page.samples };
}

export function blockRowBytes({ blockWidth, samples, planes, bits }: TiffPage): number {
  return Math.ceil(((blockWidth * samples) / planes) * (bits / 8));
}

export function blocksInPlane({ width, height, blockWidth, blockHeight }: TiffPage): number {
  return Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
}

/** The rows of all blocks of a plane, laid under each other. Tiles are padded, and the last strip is not. */
export function rowsInPlane(page: TiffPage): number {
  return page.tiled ? blocksInPlane(page) * page.blockHeight : page.height;
}

/** The bytes of a block once it is unpacked. */
export function blockBytes(page: TiffPage, block: number): number {
  const firstRow = (block % blocksInPlane(page)) * page.blockHeight;
  return Math.min(page.blockHeight, rowsInPlane(page) - firstRow) * blockRowBytes(page);
}

function checkBlocks(file: ByteFile, page: TiffPage): void {
  const blocks = blocksInPlane(page) * page.planes;
  const sound = [page.blockWidth, page.blockHeight].every((length) => Number.isInteger(length) && length > 0);
  if (!sound || page.offsets.length < blocks || rowsInPlane(page) * blockRowBytes(page) > 2 * limits.sliceBytes) {
    throw damaged(file.path, 'its header lists too few strips or tiles');
  }
  page.offsets.length = blocks;
  // Some writers leave out or miscount the lengths of uncompressed blocks, which the size implies.
  page.lengths = page.offsets.map((_, block) =>
    page.compression === uncompressed && page.lengths[block] !== 0 ? blockBytes(page, block) : page.lengths[block],
  );
  page.offsets.forEach((offset, block) => file.require(offset, page.lengths[block]));
}

export function readPage(file: ByteFile, directory: Directory): TiffPage {
  const [width, height, samples] = [
    directory.number('width'),
    directory.number('height'),
    directory.number('samples', 1),
  ];
  const tiled = directory.numbers('tileWidth').length > 0;
  const page: TiffPage = {
    path: file.path,
    bigEndian: directory.bigEndian,
    width,
    height,
    bits: directory.number('bits', 1),
    samples,
    sampleFormat: directory.number('sampleFormat', 1),
    planes: directory.number('planar', 1) === 2 ? samples : 1,
    compression: directory.number('compression', uncompressed),
    predictor: directory.number('predictor', 1),
    photometric: directory.number('photometric', 1),
    fillOrder: directory.number('fillOrder', 1),
    tiled,
    blockWidth: tiled ? directory.number('tileWidth') : width,
    blockHeight: tiled
      ? directory.number('tileHeight')
      : Math.min(height, directory.number('rowsPerStrip', 0) || height),
    offsets: [...directory.numbers('tileOffsets'), ...directory.numbers('stripOffsets')],
    lengths: [...directory.numbers('tileBytes'), ...directory.numbers('stripBytes')],
    codec: {
      jpegTables: directory.numbers('jpegTables'),
      subsampling: directory.numbers('subsampling'),
      faxOptions: directory.numbers('faxOptions'),
    },
  };
  const { bits, sampleFormat } = page;
  const depthIsKnown =
    sampleFormat === 3 ? [16, 32, 64].includes(bits) : Number.isInteger(bits) && bits >= 1 && bits <= 64;
  if (!depthIsKnown || sampleFormat > 4) {
    throw unsupported(file.path, `holds ${bits}-bit samples of the kind ${sampleFormat}`);
  }
  const compression = undecodable[page.compression];
  if (compression) throw unsupported(file.path, `is compressed with ${compression}`);
  checkLayout(file.path, layoutOf(page));
  checkBlocks(file, page);
  return page;
}
