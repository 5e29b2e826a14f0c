import { describeForecast } from '../common/describe-forecast';
import { formatSize } from '../common/format';
import { product } from '../common/geometry';
import { forecastOf, survey, type Forecast } from '../project/forecast';
import { measurePace } from '../project/pace';
import { Pipeline } from '../project/pipeline';
import type { Project } from '../project/project-file';
import { openRuntime } from '../project/runtime';
import { StepCache } from '../project/step-cache';
import { interruptible } from './interrupt';
import { printable } from './terminal';

export interface EstimateOptions {
  threads?: number;
  json?: boolean;
}

/** By study. Those that only measure the image, or have fewer than `leastCells`, are left out. */
export async function forecastStudies(pipeline: Pipeline, leastCells = 0): Promise<Record<string, Forecast>> {
  const { signal, threads } = pipeline.runtime;
  const forecasts: [string, Forecast][] = [];
  for (const settings of pipeline.recipe.studies) {
    const cost = await pipeline.plan(settings);
    if (!cost || product(cost.cells) < leastCells) continue;
    // A cache folder that cannot be written costs the time's estimate, and nothing else.
    const pace = await measurePace(signal, threads).catch(() => undefined);
    forecasts.push([settings.id, forecastOf(cost, pace, await survey(cost, pipeline))]);
  }
  return Object.fromEntries(forecasts);
}

export function forecastLines(forecasts: Record<string, Forecast>): string[] {
  return Object.entries(forecasts).flatMap(([id, forecast]) => {
    const { cells, fastCrop } = forecast;
    const crop = fastCrop && `{ op: crop, from: [${fastCrop.from.join(', ')}], size: [${fastCrop.size.join(', ')}] }`;
    return [
      `Estimate (${id}): ${formatSize(cells)} cells, ${describeForecast(forecast)}.`,
      ...(fastCrop ? [`${fastCrop.advice} The last step of "prepare" would be ${crop}.`] : []),
    ].map(printable);
  });
}

export function estimateCommand(project: Project, { threads, json }: EstimateOptions): Promise<number> {
  return interruptible(async (signal) => {
    const runtime = openRuntime(await StepCache.of(project.path), { signal, threads });
    const forecasts = await forecastStudies(new Pipeline(project, runtime));
    const text = forecastLines(forecasts).join('\n') || 'No study of this project needs a solve.';
    console.log(json ? JSON.stringify(forecasts, null, 2) : text);
    return 0;
  });
}
