// What ImageJ and OME write into the description of a TIFF's first page.
import { decodeText } from '../../system/text';
import { calibrate, readNumber } from '../calibration';
import type { StoredScan } from '../source';
import type { Directory } from './directory';

export interface StackDescription extends Pick<StoredScan, 'calibrations' | 'bareSpacing'> {
  format: string;
  /** Pages that lie one after the other behind the first, whether or not they have directories. */
  images?: number;
  /** Of channels, slices and time points; the pages run through them in `order`, the first fastest. */
  counts?: Record<'C' | 'Z' | 'T', number>;
  order?: string;
}

function readImageJ(text: string, directory: Directory): StackDescription {
  const field = (key: string): string | undefined =>
    new RegExp(`^${key}=(.*)$`, 'm')
      .exec(text)?.[1]
      .replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  const count = (key: string): number => readNumber(field(key)) || 1;
  const unit = field('unit');
  const images = count('images');
  let [C, Z, T] = [count('channels'), count('slices'), count('frames')];
  // A plain stack is often saved with its slices counted as frames, or by tifffile as channels.
  if (Z === 1 && C * T > 1 && (C === 1 || (T === 1 && C > 4))) [C, Z, T] = [1, C * T, 1];
  const spacing = [1 / directory.number('xResolution'), 1 / directory.number('yResolution')] as const;
  return {
    format: 'ImageJ TIFF',
    images,
    counts: { C, Z, T },
    order: 'CZT',
    ...calibrate(
      [...spacing, Math.abs(readNumber(field('spacing')))],
      [unit, field('yunit') ?? unit, field('zunit') ?? unit],
      'ImageJ tags',
    ),
  };
}

function readOme(text: string, samples: number): StackDescription {
  const pixels = /<(?:\w+:)?Pixels\s[^>]*>/.exec(text)?.[0] ?? '';
  const field = (key: string): string | undefined =>
    new RegExp(`\\s${key}\\s*=\\s*["']([^"']*)`)
      .exec(pixels)?.[1]
      .replace(/&#(x?[\da-f]{1,4});/gi, (_, code: string) => String.fromCharCode(Number(`0${code}`)));
  const count = (key: string): number => readNumber(field(key)) || 1;
  const size = (axis: string): number => readNumber(field(`PhysicalSize${axis}`));
  // The OME schema makes micrometres the default.
  const unit = (axis: string): string => field(`PhysicalSize${axis}Unit`) ?? 'um';
  return {
    format: 'OME-TIFF',
    counts: { C: Math.ceil(count('SizeC') / samples), Z: count('SizeZ'), T: count('SizeT') },
    order: /^XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)$/.exec(field('DimensionOrder') ?? '')?.[1] ?? 'CZT',
    ...calibrate([size('X'), size('Y'), size('Z')], [unit('X'), unit('Y'), unit('Z')], 'OME tags'),
  };
}

/** The resolution tags of any other TIFF are dots per inch or centimetre for printing, and say nothing of the scan. */
export function describeStack(directory: Directory): StackDescription {
  const text = decodeText(directory.bytes('description') ?? Buffer.alloc(0)).replaceAll('\0', '');
  if (/<(\w+:)?OME[\s>]/.test(text)) return readOme(text, directory.number('samples', 1));
  return /^ImageJ=/m.test(text) ? readImageJ(text, directory) : { format: 'TIFF' };
}
