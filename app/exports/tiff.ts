// Stacks as ImageJ writes them: plain TIFF pages whose voxels lie in one run, with the spacing in the description.
// The libraries at hand would hold the whole stack in memory.
import { join } from 'node:path';
import { bytesOf } from '../common/voxel-types';
import type { Exporter } from './source';
import {
  labelLayer,
  lengthOf,
  placingOf,
  storedLayer,
  writeStream,
  type Bytes,
  type Layer,
  type Placing,
} from './volumes';

const [ascii, short, long, rational] = [2, 3, 4, 5];
const largestLong = 2 ** 32 - 1;
const entryCount = 14;
const directoryBytes = 6 + 12 * entryCount;

/** The nearest fraction of two 32-bit numbers, by its continued fraction. */
function fractionOf(value: number): [number, number] {
  let [before, fraction]: [number, number][] = [
    [0, 1],
    [1, 0],
  ];
  for (let rest = value; Math.abs(fraction[0] / fraction[1] - value) > 1e-14 * value; rest = 1 / (rest % 1)) {
    const next: [number, number] = [0, 0];
    for (const part of [0, 1]) next[part] = Math.floor(rest) * fraction[part] + before[part];
    if (Math.max(...next) > largestLong) break;
    [before, fraction] = [fraction, next];
  }
  return fraction;
}

function writeTiff(path: string, layer: Layer, placing: Placing): Promise<void> {
  const {
    size: [width, height, slices],
    spacing,
    inMillimetres,
  } = placing;
  const sliceBytes = width * height * bytesOf(layer.type);
  const lines = ['ImageJ=1.11a', `images=${slices}`, `slices=${slices}`, `unit=${inMillimetres ? 'mm' : 'pixel'}`];
  const text = `${[...lines, `spacing=${spacing[2]}`, 'loop=false'].join('\n')}\n\0`;
  const description = Buffer.from(text.padEnd(8 * Math.ceil(text.length / 8), '\0'));
  const resolutions = Buffer.from(Uint32Array.from([0, 1].flatMap((axis) => fractionOf(1 / spacing[axis]))).buffer);
  const resolutionsAt = 8 + directoryBytes + 2;
  const valuesAt = resolutionsAt + resolutions.length + description.length;
  const padding = (slices * sliceBytes) % 2;
  const othersAt = valuesAt + slices * sliceBytes + padding;
  // Past 4 GB no offset fits. ImageJ and tifffile then find the other slices from the first and the description.
  const pages = othersAt + slices * directoryBytes > largestLong ? 1 : slices;
  const directory = (page: number): Buffer => {
    const entries: [tag: number, type: number, value: number, count?: number][] = [
      [256, long, width],
      [257, long, height],
      [258, short, 8 * bytesOf(layer.type)],
      [259, short, 1],
      [262, short, 1],
      [270, ascii, resolutionsAt + resolutions.length, text.length],
      [273, long, valuesAt + page * sliceBytes],
      [277, short, 1],
      [278, long, height],
      [279, long, sliceBytes],
      [282, rational, resolutionsAt],
      [283, rational, resolutionsAt + 8],
      [296, short, 1],
      [339, short, layer.type.startsWith('float') ? 3 : layer.type.startsWith('int') ? 2 : 1],
    ];
    const bytes = Buffer.alloc(directoryBytes);
    bytes.writeUInt16LE(entryCount);
    entries.forEach(([tag, type, value, count = 1], entry) =>
      [tag | (type << 16), count, value].forEach((word, part) => bytes.writeUInt32LE(word, 2 + 12 * entry + 4 * part)),
    );
    bytes.writeUInt32LE(page + 1 < pages ? othersAt + page * directoryBytes : 0, directoryBytes - 4);
    return bytes;
  };
  async function* content(): Bytes {
    yield Buffer.concat([Buffer.from('II*\0\x08\0\0\0'), directory(0), Buffer.alloc(2), resolutions, description]);
    yield* layer.bytes();
    yield Buffer.concat([
      Buffer.alloc(padding),
      ...Array.from({ length: pages - 1 }, (_, page) => directory(page + 1)),
    ]);
  }
  return writeStream(path, lengthOf(layer, placing), content());
}

export const exportTiff: Exporter = async (source, folder) => {
  await writeTiff(join(folder, 'grey.tif'), await storedLayer(source.grey), placingOf(source));
  await writeTiff(join(folder, 'labels.tif'), await labelLayer(source), placingOf(source));
  return [];
};
