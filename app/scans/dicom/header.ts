import dicomParser from 'dicom-parser';
import type { DataSet } from 'dicom-parser';
import type { VoxelType } from '../../common/voxel-types';
import { ByteFile } from '../byte-file';
import { readNumber } from '../calibration';
import { damaged, unsupported } from '../faults';
import { bytesParts, itkParts } from '../formats/data-files';
import type { Layout } from '../layout';
import type { Part } from '../source';

const tags = {
  ...{ syntax: 'x00020010', description: 'x0008103e', thickness: 'x00180050', sliceSpacing: 'x00180088' },
  ...{ series: 'x0020000e', instance: 'x00200013', position: 'x00200032', orientation: 'x00200037' },
  ...{ samples: 'x00280002', planar: 'x00280006', frames: 'x00280008', rows: 'x00280010', columns: 'x00280011' },
  ...{ pixelSpacing: 'x00280030', bits: 'x00280100', storedBits: 'x00280101', signed: 'x00280103' },
  ...{ intercept: 'x00281052', slope: 'x00281053', pixels: 'x7fe00010' },
  ...{ sharedGroups: 'x52009229', measures: 'x00289110' },
};
const syntaxes = { implicit: '1.2.840.10008.1.2', little: '1.2.840.10008.1.2.1', big: '1.2.840.10008.1.2.2' };

export interface DicomHeader {
  series: string;
  description: string;
  instance: number;
  /** Along the slice's normal, in mm; NaN where the file does not say. */
  position: number;
  /** In mm, as this one file states it. */
  spacing: [number, number, number];
  rescale: { slope: number; intercept: number };
  /** Throws if the voxels cannot be read, which matters only for the series that is chosen. */
  locate(): Layout & { parts: Part[] };
}

function parse(file: ByteFile): DataSet {
  // Most headers are short, and thousands of files are looked at.
  for (const length of [2 ** 14, 2 ** 20, 2 ** 26]) {
    try {
      const set = dicomParser.parseDicom(file.start(length), {
        untilTag: tags.pixels,
        TransferSyntaxUID: syntaxes.implicit,
      });
      if (tags.pixels in set.elements || length >= file.length) return set;
    } catch {
      // The header may go on beyond what was read.
    }
    if (length >= file.length) break;
  }
  throw damaged(file.path, 'its DICOM header is cut off or garbled');
}

function summarise(path: string, set: DataSet): DicomHeader {
  const numbers = (tag: string, from = set): number[] => from.string(tag)?.split('\\').map(readNumber) ?? [];
  const item = (from: DataSet | undefined, tag: string): DataSet | undefined =>
    from?.elements[tag]?.items?.[0]?.dataSet;
  const measures = item(item(set, tags.sharedGroups), tags.measures) ?? set;
  // The distance between rows comes first.
  const [down = NaN, across = NaN] = numbers(tags.pixelSpacing, measures);
  const [between = NaN] = [...numbers(tags.sliceSpacing, measures), ...numbers(tags.thickness, measures)];
  const [x = NaN, y = NaN, z = NaN] = numbers(tags.position);
  const [rowX = 1, rowY = 0, rowZ = 0, columnX = 0, columnY = 1, columnZ = 0] = numbers(tags.orientation);
  const position =
    x * (rowY * columnZ - rowZ * columnY) +
    y * (rowZ * columnX - rowX * columnZ) +
    z * (rowX * columnY - rowY * columnX);
  const rescale = { slope: numbers(tags.slope)[0] || 1, intercept: numbers(tags.intercept)[0] || 0 };
  const [bits = 0, storedBits, signed, channels = 1, planar, columns = 0, rows = 0] = (
    ['bits', 'storedBits', 'signed', 'samples', 'planar', 'columns', 'rows'] as const
  ).map((key) => set.uint16(tags[key]));
  const [syntax, frames] = [set.string(tags.syntax) ?? syntaxes.implicit, numbers(tags.frames)[0] || 1];
  const offset = tags.pixels in set.elements ? set.elements[tags.pixels].dataOffset : undefined;
  const locate: DicomHeader['locate'] = () => {
    if (offset === undefined) throw damaged(path, 'it is cut off before its pixels');
    if (![8, 16, 32].includes(bits)) throw unsupported(path, `holds ${bits}-bit pixels`);
    const layout: Layout = {
      size: [columns, rows, frames],
      type: `${signed ? 'int' : 'uint'}${bits}` as VoxelType,
      channels,
    };
    if (!Object.values(syntaxes).includes(syntax) || (planar && channels > 1))
      return { ...layout, parts: itkParts('gdcm', path, layout).map((part) => ({ ...part, rescale })) };
    const usedBits = storedBits && storedBits < bits ? storedBits : undefined;
    return {
      ...layout,
      parts: bytesParts(path, [path], layout, { bigEndian: syntax === syntaxes.big, offset, usedBits }),
    };
  };
  const [series, description] = [set.string(tags.series) ?? 'unnamed', set.string(tags.description) ?? ''];
  const instance = numbers(tags.instance).at(0) ?? NaN;
  return { series, description, instance, position, spacing: [across, down, Math.abs(between)], rescale, locate };
}

/** Nothing for a file without a picture, such as a report or a DICOMDIR. */
export function readDicomHeader(path: string): DicomHeader | undefined {
  const set = ByteFile.use(path, parse);
  try {
    return tags.rows in set.elements ? summarise(path, set) : undefined;
  } catch {
    throw damaged(path, 'its DICOM header is cut off or garbled');
  }
}
