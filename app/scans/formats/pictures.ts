// The headers of PNG, BMP and JPEG slices. Their resolutions are for printing, and say nothing of the scan.
import { ByteFile, numberReader } from '../byte-file';
import { bmpRowBytes } from '../decoders/pictures';
import { damaged, unsupported } from '../faults';
import type { Layout } from '../layout';
import { checkLayout } from '../limits';
import type { Format, StoredScan } from '../source';
import { itkParts } from './data-files';

const isPng = (start: Buffer): boolean => start.toString('hex', 0, 8) === '89504e470d0a1a0a';
const isJpeg = (start: Buffer): boolean => start.toString('hex', 0, 3) === 'ffd8ff';

/** Decoders fill in what is missing from a picture, so its closing mark is looked for. */
function requireEnding(file: ByteFile, mark: Buffer | string): void {
  const length = Math.min(file.length, 4096);
  if (!file.read(file.length - length, length).includes(mark)) throw damaged(file.path, 'it is cut off');
}

function probePng(file: ByteFile): StoredScan {
  const { path } = file;
  const header = file.read(0, 29);
  const [bits, colour, interlaced] = [header[24], header[25], header[28]];
  const channels = [1, undefined, 3, 1, 2, undefined, 4].at(colour);
  if (!isPng(header) || !channels) throw damaged(path, 'it does not start like a PNG file');
  if (interlaced && bits < 8) throw unsupported(path, `is an interlaced PNG of ${bits} bit`);
  const size: Layout['size'] = [header.readUInt32BE(16), header.readUInt32BE(20), 1];
  const layout: Layout = { size, type: bits === 16 ? 'uint16' : 'uint8', channels };
  checkLayout(path, layout);
  requireEnding(file, 'IEND');
  return { format: 'PNG', ...layout, parts: [{ kind: 'png', path, slices: 1 }] };
}

function probeBmp(file: ByteFile): StoredScan {
  const { path } = file;
  const header = file.start(70);
  if (header.toString('latin1', 0, 2) !== 'BM') throw damaged(path, 'it does not start like a BMP file');
  const read = numberReader(path, header, false);
  const [offset, width, height] = [read('uint32', 10), read('int32', 18), read('int32', 22)];
  const [bits, compression] = [read('uint16', 28), read('uint32', 30)];
  // Compression 3 only names the bits of each colour.
  const plain = compression === 0 || (compression === 3 && read('uint32', 54) === 0xff0000);
  if (read('uint32', 14) < 40 || !plain || ![1, 4, 8, 24, 32].includes(bits))
    throw unsupported(path, 'is a compressed, 16-bit or OS/2 bitmap');
  const layout: Layout = { size: [width, Math.abs(height), 1], type: 'uint8', channels: bits > 8 ? 3 : 1 };
  checkLayout(path, layout);
  file.require(offset, Math.abs(height) * bmpRowBytes(width, bits));
  return { format: 'BMP', ...layout, parts: [{ kind: 'bmp', path, slices: 1, offset, bits, topDown: height < 0 }] };
}

function probeJpeg(file: ByteFile): StoredScan {
  const { path } = file;
  if (!isJpeg(file.start(3))) throw damaged(path, 'it does not start like a JPEG file');
  for (let at = 2; ;) {
    const segment = file.read(at, 10);
    if (segment[0] !== 0xff) throw damaged(path, 'its header is garbled');
    at += segment[1] === 0xff ? 1 : 2 + segment.readUInt16BE(2);
    // Markers from C0 to CF start a frame, but for three that hold tables.
    if (segment[1] >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(segment[1])) continue;
    if (segment[4] !== 8) throw unsupported(path, `is a JPEG of ${segment[4]} bit`);
    requireEnding(file, Buffer.from([0xff, 0xd9]));
    const size: Layout['size'] = [segment.readUInt16BE(7), segment.readUInt16BE(5), 1];
    const layout: Layout = { size, type: 'uint8', channels: segment[9] };
    const warnings = ['JPEG compression alters grey values. Use TIFF or PNG slices if you have them.'];
    return { format: 'JPEG', ...layout, parts: itkParts('jpeg', path, layout), warnings };
  }
}

function sliceFormat(extensions: string[], probe: (file: ByteFile) => StoredScan): Format {
  return { extensions, slices: true, probe: ({ path }) => ByteFile.use(path, probe) };
}

export const png: Format = { ...sliceFormat(['.png'], probePng), recognises: isPng };
export const jpeg: Format = { ...sliceFormat(['.jpg', '.jpeg'], probeJpeg), recognises: isJpeg };
export const bmp: Format = sliceFormat(['.bmp'], probeBmp);
