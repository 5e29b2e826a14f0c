import type { ColourScale } from '../common/blocks';
import type { FieldSummary } from '../engine/jobs';
import type { Workshop } from '../scans/import';
import type { FieldQuantity, FieldSet } from './study';

/** Colours span these quantiles, so that a few hot voxels cannot wash out the rest. */
const probabilities = [0.005, 0.995, 0.999];

export interface QuantitySummary extends FieldSummary {
  scale: ColourScale;
  /** The value that 0.1 % of the load-bearing voxels exceed. */
  nearPeak: number;
}

/** Over the last step of the fields. */
export async function summariseField(
  fields: FieldSet,
  { quantity, title, unit, signed }: FieldQuantity,
  workshop: Workshop,
): Promise<QuantitySummary> {
  const { field } = fields.steps[fields.steps.length - 1];
  const { value } = await workshop.keep('summary', { fields: fields.key, quantity, probabilities }, () => {
    workshop.report({ task: 'Evaluating the field' });
    return workshop.engine.run('field-summary', { field, quantity, probabilities, hotSpots: 5 });
  });
  const [low, high, nearPeak] = value.quantiles;
  const reach = Math.max(Math.abs(low), Math.abs(high)) || Math.max(Math.abs(value.min), Math.abs(value.max)) || 1;
  return { ...value, nearPeak, scale: { label: title, unit, range: [signed ? -reach : 0, reach] } };
}
