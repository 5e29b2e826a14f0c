// A measured curve, in the measures of the computed one.
import { basename } from 'node:path';
import { curveOf } from '../../../materials/curve-file';
import { resolveFrom } from '../../../system/files';
import { readTables } from '../../../system/table-file';
import type { Point } from './curve';

const mostPoints = 500;

export interface MeasuredCurve {
  name: string;
  /** Engineering strain and stress. */
  points: Point[];
  guesses: string[];
}

export async function readMeasured(folder: string, file: string): Promise<MeasuredCurve> {
  const name = basename(file);
  const { points, measure, guesses } = curveOf(name, await readTables(resolveFrom(folder, file)));
  const stride = Math.ceil(points.length / mostPoints);
  const kept = points.filter((_, position) => position % stride === 0 || position === points.length - 1);
  return {
    name,
    // True values are converted as for a bar that keeps its volume.
    points:
      measure === 'true' ? kept.map(([strain, stress]) => [Math.expm1(strain), stress * Math.exp(-strain)]) : kept,
    guesses: guesses.map((guess) => `${name}: ${guess}`),
  };
}

/** Testing machines write a compression as positive. */
export function alongside({ name, points }: MeasuredCurve, firstStrain: number): { name: string; points: Point[] } {
  const flipped = firstStrain < 0 && points.reduce((total, [strain]) => total + strain, 0) > 0;
  return { name, points: flipped ? points.map(([strain, stress]) => [-strain, -stress]) : points };
}
