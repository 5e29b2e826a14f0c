// What a study will take on this machine.
import { product, type Triple } from '../common/geometry';
import type { Cost } from '../studies/core/study';
import { takeCensus } from './census';
import { findFastCrop, type FastCrop } from './fast-crop';
import type { Pipeline } from './pipeline';

export interface Forecast {
  cells: Triple;
  /** The engine's peak. */
  bytes: number;
  /** The typical least and most. It rests on the iterations, which only the solve can tell. */
  seconds?: [number, number];
  likelySeconds?: number;
  fastCrop?: FastCrop;
}

/** The part of a forecast that needs the scan. */
export type Survey = Pick<Forecast, 'bytes' | 'fastCrop'>;

export async function survey(cost: Cost, pipeline: Pipeline): Promise<Survey> {
  return {
    bytes: cost.likelyBytes?.(await takeCensus(cost.cells, pipeline)) ?? cost.bytes,
    // A cache folder that cannot be written costs the advice, and nothing else.
    fastCrop: await findFastCrop(cost, pipeline).catch(() => undefined),
  };
}

/** `pace` is the time of one elastic iteration for one cell, in seconds, once it has been measured. */
export function forecastOf(cost: Cost, pace?: number, surveyed: Survey = { bytes: cost.bytes }): Forecast {
  const [{ cells, passes, likelyPasses }, { bytes, fastCrop }] = [cost, surveyed];
  if (!pace) return { cells, bytes, fastCrop };
  const time = (count: number): number => count * product(cells) * pace * (fastCrop?.timesFaster ?? 1);
  const likely = likelyPasses ?? Math.sqrt(passes[0] * passes[1]);
  const seconds: Forecast['seconds'] = [time(Math.min(likely, passes[0])), time(Math.max(likely, passes[1]))];
  return { cells, bytes, seconds, likelySeconds: time(likely), fastCrop };
}
