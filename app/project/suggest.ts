// The choices that `analyze` and the window make for a new scan. They are written out, so that the recipe stays exact.
import type { SegmentInput } from '../imaging/segment-settings';
import { distinctValues, edgeOf, otsuThresholds } from '../common/histogram';
import type { MaterialInput } from '../materials/schema';
import { chooseBoxel } from '../studies/grid';
import { solveBytes } from '../studies/linear/plan';
import type { Pipeline } from './pipeline';
import type { PhaseInput, RecipeInput } from './recipe';

/** A scan with this few values is segmented already. */
const mostLabels = 16;

export interface Wishes {
  /** Of every phase but the darkest, which is taken for pores. */
  material?: MaterialInput;
  thresholds?: number[];
}

async function suggestSegmentation(
  pipeline: Pipeline,
  { thresholds }: Wishes,
): Promise<{ segment: SegmentInput; labels: number[] }> {
  const { histogram, wholeNumbers } = (await pipeline.prepared()).statistics;
  if (!thresholds && wholeNumbers && histogram.binWidth === 1 && distinctValues(histogram) <= mostLabels) {
    return {
      segment: { method: 'labels' },
      labels: histogram.counts.flatMap((count, bin) => (count > 0 ? [edgeOf(histogram, bin)] : [])),
    };
  }
  const values = thresholds ?? otsuThresholds(histogram);
  if (values.length === 0) return { segment: { method: 'otsu' }, labels: [0, 1] };
  return { segment: { method: 'threshold', values }, labels: [0, ...values.map((_, position) => position + 1)] };
}

export async function suggestRecipe(input: RecipeInput, pipeline: Pipeline, wishes: Wishes = {}): Promise<RecipeInput> {
  const { size, grid } = await pipeline.outline();
  const boxel = chooseBoxel(size, grid, (cells) => solveBytes(cells, 3, 'single', false));
  const { segment, labels } = await suggestSegmentation(pipeline, wishes);
  const phases = labels.map((label, position): PhaseInput => {
    if (position === 0 && labels.length > 1) return { label, name: 'pore', material: 'void' };
    return { label, name: labels.length > 2 ? `solid ${label}` : 'solid', material: wishes.material };
  });
  const { raw } = await pipeline.scan();
  return {
    ...input,
    scan: { ...input.scan, raw: input.scan.raw ?? raw },
    segment,
    phases,
    grid: { ...input.grid, boxel },
    studies: input.studies ?? [{ id: 'stiffness', type: 'stiffness', boundary: 'periodic', scheme: 'hex8' }],
  };
}
