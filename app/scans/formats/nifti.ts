// NIfTI-1 and NIfTI-2. itk-wasm rescales the values and hides the unit, so the header is read here.
import { basename } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { perAxis } from '../../common/geometry';
import { ByteFile, numberReader } from '../byte-file';
import { calibrate, fromSingle } from '../calibration';
import { pick } from '../choices';
import { damaged, unsupported } from '../faults';
import { checkLayout, sliceBytes } from '../limits';
import type { Format } from '../source';
import { bytesParts, findDataFile, storedAs, type StoredType } from './data-files';

const types: Partial<Record<number, StoredType>> = {
  ...{ 2: 'uint8', 4: 'int16', 8: 'int32', 16: 'float32', 64: 'float64', 128: 'uint8' },
  ...{ 256: 'int8', 512: 'uint16', 768: 'uint32', 1024: 'int64', 1280: 'uint64', 2304: 'uint8' },
};
const colours: Partial<Record<number, number>> = { 128: 3, 2304: 4 };
const units = [undefined, 'm', 'mm', 'um'];

/** Where each version keeps its fields, and in which types. */
const versions = [
  {
    length: 348,
    magic: 344,
    type: 70,
    sizes: 40,
    spacing: 76,
    offset: 108,
    units: 123,
    whole: 'int16',
    real: 'float32',
  },
  {
    length: 540,
    magic: 4,
    type: 12,
    sizes: 16,
    spacing: 104,
    offset: 168,
    units: 500,
    whole: 'int64',
    real: 'float64',
  },
] as const;

function readStart(path: string): { header: Buffer; packed: boolean } {
  const start = ByteFile.use(path, (file) => file.start(8192));
  if (start[0] !== 0x1f || start[1] !== 0x8b) return { header: start, packed: false };
  try {
    return { header: gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }), packed: true };
  } catch {
    throw damaged(path, 'its compressed header is garbled');
  }
}

export const nifti: Format = {
  extensions: ['.nii', '.nii.gz'],
  recognises: (start) => versions.some(({ magic }) => /^n[+i][12]\0/.test(start.toString('latin1', magic, magic + 4))),
  probe(request) {
    const { path } = request;
    const { header, packed } = readStart(path);
    const version = versions.find(
      ({ length }) => header.length >= length && [header.readInt32LE(0), header.readInt32BE(0)].includes(length),
    );
    if (!version) throw damaged(path, 'it does not start with a whole NIfTI header');
    const bigEndian = header.readInt32LE(0) !== version.length;
    const read = numberReader(path, header, bigEndian);
    const extent = (axis: number): number =>
      axis > read(version.whole, version.sizes) ? 1 : read(version.whole, version.sizes, axis);
    const code = read('int16', version.type);
    const stored = types[code];
    if (!stored) throw unsupported(path, `holds values of the NIfTI type ${code}`);
    const { type, wide } = storedAs(stored);
    const layout = { size: perAxis((axis) => extent(axis + 1)), type, channels: colours[code] ?? 1 };
    checkLayout(path, layout);
    const [times, components] = [Math.max(1, extent(4)), Math.max(1, extent(5))];
    const time = pick(request, 'timePoint', times);
    const channel = pick(components > 1 ? request : { path }, 'channel', components);
    const offset = read(version.length === 348 ? 'float32' : 'int64', version.offset);
    const detached = header.toString('latin1', version.magic, version.magic + 2) === 'ni';
    const file = detached ? findDataFile(path, basename(path).replace(/\.[^.]*$/, '.img')) : path;
    const before = (channel.chosen * times + time.chosen) * layout.size[2] * sliceBytes(layout);
    const skip = Math.max(offset, detached ? 0 : version.length + 4) + before;
    const unit = units[read(version.length === 348 ? 'uint8' : 'int32', version.units) & 7];
    const spacing = perAxis((axis) => fromSingle(Math.abs(read(version.real, version.spacing, axis + 1))));
    return {
      format: 'NIfTI',
      ...layout,
      parts: bytesParts(path, [file], layout, { bigEndian, packed, offset: 0, skip, wide }),
      choices: [...channel.choices, ...time.choices],
      warnings: [...channel.warnings, ...time.warnings],
      ...calibrate(spacing, unit, 'NIfTI header'),
    };
  },
};
