// Calibrated boxels for the solvers that take one material in a cell: each mixture becomes a material of its own.
import { join } from 'node:path';
import { perAxis, product, voigtNames, axisNames, type Triple } from '../../../common/geometry';
import type { Engine } from '../../../engine/engine';
import type { Grade, Grading, PlainGrid } from '../../../engine/protocol/grid-jobs';
import { isPore } from '../../core/selection';
import type { Specimen, StudyContext } from '../../core/study';

export interface GradedCells {
  /** Its voxels are the cells. */
  grid: PlainGrid;
  grades: Grade[];
}

const gradedFile = 'graded.nrrd';

/** The axes that some of these Voigt entries name. */
export function loadedAxes(entries: number[]): Triple<boolean> {
  return perAxis((axis) => entries.some((entry) => voigtNames[entry].includes(axisNames[axis])));
}

export function hasPores({ phases }: Specimen): boolean {
  return phases.some((phase) => phase.voxels > 0 && isPore(phase));
}

/** Whether the rules of the grid ask for a calibration, and there is a contrast to calibrate. */
export function wantsGrading(
  specimen: Specimen,
  cells: Triple,
  { stiffnesses, strengths }: Pick<Grading, 'stiffnesses' | 'strengths'>,
): boolean {
  if (product(cells) === product(specimen.size)) return false;
  if (hasPores(specimen)) return specimen.grid.poreMixing === 'calibrated';
  const differ = (values: number[]): boolean => Math.max(...values) > 1.05 * Math.min(...values);
  return (
    specimen.grid.mixing === 'calibrated' &&
    (differ(stiffnesses) || differ(strengths.filter((strength) => strength !== null)))
  );
}

/** Where `gradeCells` leaves the cells of a grid on `size` voxels. */
function gradedGrid({ cells, spacing }: PlainGrid, size: Triple, folder: string): PlainGrid {
  return {
    volume: join(folder, gradedFile),
    cells,
    spacing: perAxis((axis) => (spacing[axis] * size[axis]) / cells[axis]),
  };
}

export async function gradeCells(
  grid: PlainGrid,
  size: Triple,
  grading: Grading,
  folder: string,
  engine: Engine,
): Promise<GradedCells> {
  const graded = gradedGrid(grid, size, folder);
  return { grid: graded, grades: await engine.run('graded-cells', { grid, grading, output: graded.volume }) };
}

/** The same as a stored step. `key` stands for the grid's volume. */
export async function keepGraded(
  { grid, key }: { grid: PlainGrid; key: unknown },
  size: Triple,
  grading: Grading,
  context: StudyContext,
): Promise<GradedCells & { key: string }> {
  const kept = await context.solve(
    'graded-cells',
    [key, grid.cells, grid.spacing, grading],
    async (draft) => (await gradeCells(grid, size, grading, draft, context.engine)).grades,
  );
  return { key: kept.key, grid: gradedGrid(grid, size, kept.folder), grades: kept.value };
}
