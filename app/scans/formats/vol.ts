// Headerless volumes that a .vgi or .pcr file describes.
import { statSync } from 'node:fs';
import { basename, dirname, parse, win32 } from 'node:path';
import { InputError } from '../../common/errors';
import { perAxis, product } from '../../common/geometry';
import { bytesOf, voxelTypes } from '../../common/voxel-types';
import { damaged, unsupported } from '../faults';
import type { Layout } from '../layout';
import type { SideCar } from '../side-cars';
import type { Format, StoredScan } from '../source';
import { sideCarsIn, stemOf } from '../surroundings';
import { bytesParts, findDataFile } from './data-files';
import { raw } from './raw';

const isVgi = ({ path }: SideCar): boolean => /\.vgi$/i.test(path);

/** The volume that a side-car describes, if it lies beside it. */
export function volumeOf(sideCar: SideCar): string | undefined {
  if (!/\.(vgi|pcr)$/i.test(sideCar.path)) return undefined;
  const stated = isVgi(sideCar) ? sideCar.text('name', 'file1') : sideCar.text('vol_file');
  for (const name of [win32.basename(stated ?? ''), `${parse(sideCar.path).name}.vol`].filter(Boolean)) {
    try {
      const path = findDataFile(sideCar.path, name);
      if (statSync(path).isFile()) return path;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

function vgiLayout({ path, text }: SideCar): Layout {
  // The section before it describes how VGStudio holds the volume in memory, which may differ.
  const field = (key: string): string => text(key, 'file1') ?? text(key) ?? '';
  if (text('size', 'file2')) throw unsupported(path, 'describes a volume in several files');
  const kind = /float/i.test(field('datatype')) ? 'float' : /unsigned/i.test(field('datatype')) ? 'uint' : 'int';
  const type = voxelTypes.find((known) => known === kind + field('bitsperelement'));
  if (!type) throw damaged(path, 'it gives no known data type');
  return { size: perAxis((axis) => Number(field('size').split(/\s+/)[axis])), type, channels: 1 };
}

/** The codes for the type are not published, but the length tells the types that GE writes apart. */
function pcrLayout({ path, size }: SideCar, volume: string): Layout {
  if (!size) throw damaged(path, 'it gives no volume size');
  const { size: length } = statSync(volume);
  const type = (['uint8', 'uint16', 'float32'] as const).find((known) => product(size) * bytesOf(known) === length);
  if (!type) throw damaged(volume, `its length fits no type at the size that "${basename(path)}" gives`);
  return { size, type, channels: 1 };
}

export function probeDescribed(sideCar: SideCar, volume: string): StoredScan {
  const layout = isVgi(sideCar) ? vgiLayout(sideCar) : pcrLayout(sideCar, volume);
  const offset = Number(sideCar.text('skipheader') ?? 0);
  const parts = bytesParts(sideCar.path, [volume], layout, { bigEndian: false, offset });
  return { format: `volume with ${sideCar.kind}`, ...layout, parts };
}

export const vol: Format = {
  extensions: ['.vol'],
  probe(request) {
    const { path } = request;
    const describing = sideCarsIn(dirname(path), (name) => /\.(vgi|pcr)$/i.test(name));
    const sideCar =
      describing.find((one) => volumeOf(one) === path) ?? describing.find((one) => stemOf(one.path) === stemOf(path));
    return sideCar ? probeDescribed(sideCar, path) : raw.probe(request);
  },
};
