// The model that a recipe uses, and what was measured beside it.
import { product } from '../common/geometry';
import type { ModelFacts } from '../common/scan-model';
import { findSurface } from '../imaging/surface';
import type { Pipeline } from './pipeline';

/** Nothing unless a step of the recipe uses a model of grey values. */
export async function modelFactsOf(pipeline: Pipeline): Promise<ModelFacts | undefined> {
  const { model: named, specimen, segment } = pipeline.recipe;
  if (!named && specimen !== 'part' && segment.method !== 'contrast') return undefined;
  const [model, grey, precision] = [
    await pipeline.model(),
    await pipeline.prepared(),
    await (await pipeline.image()).precision(),
  ];
  if (model.blur === 0 && model.noise === 0) return undefined;
  const isUsed = specimen === 'part' || specimen === 'auto' || segment.method === 'contrast';
  return {
    ...model,
    drift: isUsed && model.air !== undefined ? (await findSurface(grey, model, pipeline.runtime)).drift.spread : null,
    smallestPore: precision ? Math.cbrt((6 * precision.smallestPore * product(grey.spacing)) / Math.PI) : null,
  };
}
