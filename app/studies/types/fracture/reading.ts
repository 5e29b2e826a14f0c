// The curve of a run in the user's terms: stress and strain of a specimen, or force and displacement of a part.
import type { Chart } from '../../../common/blocks';
import { formatForce, formatLength, formatPercent, formatStress } from '../../../common/format';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import { pointOf, type Gauge, type Point } from '../../shared/load/curve';
import { curveChart } from '../../shared/load/present';
import { travelChart, type Travel } from '../../shared/part/history';

export interface Reading {
  /** For each step. */
  points: Point[];
  chart: Chart;
  noun: 'stress' | 'force';
  formatLoad: (load: number, digits?: number) => string;
  formatTravel: (travel: number) => string;
}

export function readingOf(run: { gauge: Gauge; steps: MeanState[] } | { travel: Travel[] }): Reading {
  if ('travel' in run) {
    const points = run.travel.map(({ displacement, force }): Point => [displacement, force]);
    return {
      points,
      chart: travelChart(run.travel),
      noun: 'force',
      formatLoad: formatForce,
      formatTravel: (travel) => formatLength(travel, 'mm', 3),
    };
  }
  const points = run.steps.map((step) => pointOf(run.gauge, step));
  return {
    points,
    chart: curveChart(run.gauge, run.steps, false),
    noun: 'stress',
    formatLoad: formatStress,
    formatTravel: formatPercent,
  };
}

/** The position of the largest load, whatever its sign. */
export function peakOf({ points }: Reading): number {
  return points.reduce((peak, point, step) => (Math.abs(point[1]) > Math.abs(points[peak][1]) ? step : peak), 0);
}

/** The last load over the largest. */
export function loadLeft(reading: Reading): number {
  const { points } = reading;
  return points[points.length - 1][1] / points[peakOf(reading)][1];
}

/** Whether `partedBelow` has ended the run while the specimen still carried over a tenth of its peak. */
export function isCutShort(parted: boolean, reading: Reading): boolean {
  return parted && loadLeft(reading) > 0.1;
}
