// The precision, grid and memory of a linear solve, from what is known before it starts.
import { product, type Triple } from '../../common/geometry';
import type { Rows } from '../../mechanics/tensors';
import { cellsOf, chooseBoxel } from '../grid';
import type { Cost, Outline } from '../study';
import type { LinearInputs } from './inputs';
import type { Physics } from './physics';

export type Precision = 'single' | 'double';

export interface LinearPlan extends Cost {
  boxel: Triple;
  precision: Precision;
  /** The stiffest solid over the softest. */
  contrast: number;
}

/** Of all boxels, the share that is taken to be laminates, each with a matrix of its own. */
const laminateShare = 0.3;

/** The engine's peak anonymous memory. The layout of a field is that of native/grid/slab.h. */
export function solveBytes(cells: Triple, components: number, precision: Precision, hasLaminates: boolean): number {
  const width = precision === 'double' ? 8 : 4;
  const row = 64 * Math.ceil(((cells[0] + 2) * width) / 64);
  const laminates = hasLaminates ? laminateShare * (288 + 21 * width) : 0;
  return 4 * components * row * cells[1] * (cells[2] + 1) + product(cells) * (4 + laminates);
}

function contrastOf(moduli: Rows[]): number {
  const diagonals = moduli.flatMap((matrix) => matrix.map((row, entry) => row[entry]));
  return (
    diagonals.reduce((most, value) => Math.max(most, value), 0) /
    diagonals.reduce((least, value) => Math.min(least, value), Infinity)
  );
}

export function planLinear(physics: Physics, inputs: LinearInputs, outline: Outline): LinearPlan {
  const solids = outline.phases.map((phase) => physics.moduliOf(phase)).filter((moduli) => moduli !== null);
  const contrast = contrastOf(solids) || 1;
  // Single precision keeps seven digits, of which a soft phase loses as many as the contrast has.
  const precision = (inputs.tolerance ?? 1) < 1e-6 || contrast > 5e3 ? 'double' : 'single';
  const { size, grid } = outline;
  const laminates = (solids.length > 1 && grid.mixing === 'laminate') || grid.poreMixing === 'laminate';
  const bytesFor = (cells: Triple): number =>
    solveBytes(cells, physics.components, precision, laminates && product(cells) < product(size));
  const boxel = chooseBoxel(size, grid, bytesFor);
  const cells = cellsOf(size, boxel);
  const weight = ((physics.loadNames.length * physics.components) / 3) * (precision === 'double' ? 2 : 1);
  const most = solids.length < outline.phases.length ? 80 : Math.min(300, 10 + 6 * Math.sqrt(contrast));
  return { boxel, cells, precision, contrast, bytes: bytesFor(cells), passes: [8 * weight, most * weight] };
}
