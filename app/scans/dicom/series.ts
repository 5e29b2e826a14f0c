// File names mean nothing in DICOM: the headers say which files belong together, and in which order.
import { join } from 'node:path';
import { plural } from '../../common/format';
import { tidy } from '../../common/units';
import { calibrate } from '../calibration';
import { groupBy, type Series } from '../series';
import type { StoredScan } from '../source';
import { readDicomHeader, type DicomHeader } from './header';

type Slice = DicomHeader & { file: string };

export function scanOfDicom(header: DicomHeader): StoredScan {
  return { format: 'DICOM', ...header.locate(), ...calibrate(header.spacing, 'mm', 'DICOM tags') };
}

/** The distance between positions counts, since a slice's stated thickness may differ from it. */
function measure(slices: Slice[]): Pick<StoredScan, 'calibrations' | 'bareSpacing' | 'warnings'> {
  const [first] = slices;
  const steps = slices.slice(1).map(({ position }, before) => position - slices[before].position);
  const usual = [...steps].sort((left, right) => left - right)[(steps.length - 1) >> 1];
  const odd = steps.findIndex((step) => Math.abs(step - usual) > usual / 4 || step === 0);
  const warnings: string[] = [];
  if (odd >= 0 && steps.some((step) => step > 0)) {
    const cause =
      steps[odd] === 0
        ? 'lie at the same position'
        : `have a gap of ${+steps[odd].toPrecision(4)} mm in place of ${+usual.toPrecision(4)} mm`;
    warnings.push(
      `"${slices[odd].file}" and "${slices[odd + 1].file}" ${cause}. The slices were stacked as they are, which distorts the scan there.`,
    );
  }
  if (new Set(slices.map(({ rescale }) => JSON.stringify(rescale))).size > 1) {
    warnings.push(
      'The slices differ in their rescale slope or intercept, so their stored values cannot be compared. Export the series with one scale.',
    );
  }
  // Positions are rounded in the files, which the whole length evens out.
  const step = odd < 0 ? (slices[steps.length].position - first.position) / steps.length : usual;
  const between = step > 0 ? tidy(Number(step.toPrecision(8))) : first.spacing[2];
  const found = calibrate([first.spacing[0], first.spacing[1], between], 'mm', 'DICOM tags');
  return { calibrations: found.calibrations, bareSpacing: found.bareSpacing, warnings };
}

export interface DicomSeries extends Series {
  label: string;
  /** Each file on its own, in order. */
  scans(): StoredScan[];
  measured: ReturnType<typeof measure>;
}

/** `files` come in natural order, which decides where the headers do not. */
export function findDicomSeries(folder: string, files: string[]): { series: DicomSeries[]; pictureless: string[] } {
  const headers = files.map((file) => ({ file, header: readDicomHeader(join(folder, file)) }));
  const all = headers.flatMap(({ file, header }) => (header ? [{ ...header, file }] : []));
  const series = groupBy(all, (slice) => slice.series).map((slices): DicomSeries => {
    const placed = slices.every(({ position }) => Number.isFinite(position));
    slices.sort((left, right) => (placed ? left.position - right.position : 0) || left.instance - right.instance || 0);
    const [{ series: name, description }] = slices;
    return {
      name,
      label: `${name} (${[description, plural(slices.length, 'file')].filter(Boolean).join(', ')})`,
      files: slices.map(({ file }) => file),
      scans: () => slices.map(scanOfDicom),
      measured: measure(slices),
    };
  });
  return { series, pictureless: headers.filter(({ header }) => !header).map(({ file }) => file) };
}
