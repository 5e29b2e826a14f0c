// What a segmented scan holds that decides the memory of its solve.
import { perAxis, product, sum, type Triple } from '../common/geometry';
import { cellGrid } from '../studies/core/grid';
import { isPore } from '../studies/core/selection';
import type { Census } from '../studies/core/study';
import type { Pipeline } from './pipeline';

/** The boxels are counted in a square of this side, in each of these layers. */
const side = 96;
const heights = [0.13, 0.37, 0.62, 0.88];

export async function takeCensus(cells: Triple, pipeline: Pipeline): Promise<Census> {
  const { classes, spacing, size, grid, phases } = await pipeline.specimen();
  const solid = sum(phases.filter((phase) => !isPore(phase)).map(({ voxels }) => voxels)) / product(size);
  if (product(cells) >= product(size)) return { solid, mixed: 0 };
  const { keep, engine } = pipeline.runtime;
  const { value } = await keep('census', [classes.key, cells], async () => {
    const averaged = cellGrid(classes.path, spacing, cells, { ...grid, mixing: 'voigt', poreMixing: 'voigt' });
    const span = perAxis((axis) => (axis < 2 ? Math.min(side, cells[axis]) : 1));
    let mixed = 0;
    for (const height of heights) {
      const first = perAxis((axis) => Math.floor(height * (cells[axis] - span[axis])));
      const end = perAxis((axis) => first[axis] + span[axis]);
      mixed += (await engine.run('boxels', { grid: averaged, first, end })).length;
    }
    return mixed / heights.length / product(span);
  });
  return { solid, mixed: value };
}
