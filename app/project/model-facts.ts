// The model of a scan as users are shown it: what the recipe uses, and what was measured beside it.
import { product } from '../common/geometry';
import { halfways, type GreyModel } from '../imaging/model/settings';
import { findSurface } from '../imaging/surface';
import type { Pipeline } from './pipeline';

export interface ModelFacts extends GreyModel {
  /** How far the contrast drifts across the specimen, as a share of it. Null where that is not measured. */
  drift: number | null;
  /** The diameter of the smallest pore that is found, in the scan's unit of length. */
  smallestPore: number | null;
  /** Halfway between the levels. */
  thresholds: number[];
}

/** Nothing unless a step of the recipe uses a model of grey values. */
export async function describeModel(pipeline: Pipeline): Promise<ModelFacts | undefined> {
  const { model: named, specimen, segment } = pipeline.recipe;
  if (!named && specimen !== 'part' && segment.method !== 'contrast') return undefined;
  const [model, grey, precision] = [await pipeline.model(), await pipeline.prepared(), await (await pipeline.image()).precision()];
  if (model.blur === 0 && model.noise === 0) return undefined;
  const isUsed = specimen === 'part' || specimen === 'auto' || segment.method === 'contrast';
  return {
    ...model,
    drift: isUsed && model.air !== undefined ? (await findSurface(grey, model, pipeline.workshop)).drift.spread : null,
    smallestPore: precision ? Math.cbrt((6 * precision.smallestPore * product(grey.spacing)) / Math.PI) : null,
    thresholds: halfways([model.air ?? [], model.materials].flat()),
  };
}
