import { formatLengths, formatVoxelSize } from '../common/format';
import { axes, perAxis, type Triple } from '../common/geometry';
import { tidy, unitFactor } from '../common/units';
import type { Calibration, StoredScan } from './source';

/** A number as scanner software writes it, in any locale. */
export function readNumber(text: string | undefined): number {
  return text === undefined || text.trim() === '' ? NaN : Number(text.replace(',', '.'));
}

/** Drops the digits that a number stored in single precision never had. */
export function fromSingle(value: number): number {
  return Number(value.toPrecision(7));
}

/**
 * What a header's spacing is worth. Programs write inches, a blank unit or 1 mm where they know nothing, so none of
 * those is taken for a voxel size.
 */
export function calibrate(
  spacing: Triple,
  unit: string | Triple<string | undefined> | undefined,
  origin: string,
): Pick<StoredScan, 'calibrations' | 'bareSpacing'> {
  const stated = perAxis((axis) => Number.isFinite(spacing[axis]) && spacing[axis] > 0);
  const voxelSize = perAxis((axis) => {
    const name = (Array.isArray(unit) ? unit[axis] : unit) ?? '';
    const factor = /^in/i.test(name) ? undefined : unitFactor('length', name);
    return stated[axis] && factor !== undefined ? tidy(spacing[axis] * factor) : null;
  });
  const placeholder = axes.every((axis) => !stated[axis] || (spacing[axis] === 1 && (voxelSize[axis] ?? 1) >= 1));
  if (placeholder) return {};
  if (voxelSize.some((edge) => edge !== null)) return { calibrations: [{ voxelSize, origin }] };
  return stated.every(Boolean) ? { bareSpacing: spacing } : {};
}

export function isComplete(voxelSize: Triple<number | null> | null): voxelSize is Triple {
  return voxelSize !== null && voxelSize.every((edge) => edge !== null);
}

export function describeCalibration({ voxelSize, origin }: Calibration): string {
  if (isComplete(voxelSize)) return `${formatVoxelSize(voxelSize)} (${origin})`;
  const known = voxelSize.filter((edge) => edge !== null);
  return `${formatLengths(known, 'mm', 6)}, with no ${voxelSize[2] === null ? 'slice spacing' : 'pixel size'} (${origin})`;
}

function disagree(first: Calibration, second: Calibration): boolean {
  return axes.some((axis) => {
    const [one, other] = [first.voxelSize[axis], second.voxelSize[axis]];
    return one !== null && other !== null && Math.abs(one / other - 1) > 0.005;
  });
}

/** The first source wins, unless a later one agrees with it and knows more. Sources that disagree are named. */
export function chooseCalibration(sources: Calibration[]): { chosen: Calibration | null; warnings: string[] } {
  if (sources.length === 0) return { chosen: null, warnings: [] };
  const chosen = sources.find((source) => isComplete(source.voxelSize) && !disagree(source, sources[0])) ?? sources[0];
  const warnings = sources
    .filter((source) => disagree(source, chosen))
    .map(
      (other) =>
        `The voxel size is taken as ${describeCalibration(chosen)}, but is also given as ${describeCalibration(other)}.`,
    );
  return { chosen, warnings };
}
