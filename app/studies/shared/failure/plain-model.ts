// The cells that the studies of cracks and strength solve on. Unless they are graded, each has the material that fills most of it.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { formatSize } from '../../../common/format';
import { axes, perAxis, product, type Axis, type Triple } from '../../../common/geometry';
import { suggest } from '../../../common/input-problems';
import type { Boundary, PlainGrid, Pieces } from '../../../engine/protocol/grid-jobs';
import type { MaterialProperties } from '../../../materials/property-inputs';
import type { MappedQuantity } from '../../core/fields';
import { cellsOf, chooseBoxel } from '../../core/grid';
import { isPore } from '../../core/selection';
import type { Cost, SpecimenSpec, Phase, Specimen, StudyContext } from '../../core/study';

export type Solid = Phase & { material: MaterialProperties };

export interface PlainModel {
  grid: PlainGrid;
  boundary: Boundary;
  /** Stands for the grid and the boundary. */
  identity: unknown;
  pieces: Pieces;
}

export function solidsOf<Kind extends Phase>({ phases }: { phases: Kind[] }): (Kind & Solid)[] {
  return phases.filter((phase): phase is Kind & Solid => !isPore(phase));
}

export function checkPhaseNames(key: string, given: string[] | undefined, { phases }: SpecimenSpec): void {
  const names = phases.map(({ name }) => name);
  const unknown = given?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError('no-such-phase', `"${key}" names "${unknown}", which is no phase. ${suggest(unknown, names)}`);
}

export function planPlain({ size, grid }: SpecimenSpec, bytesOfCell: number, passes: [number, number]): Cost {
  // Rows are padded to whole packs of 16 cells.
  const bytesFor = ([x, y, z]: Triple): number => bytesOfCell * 16 * Math.ceil((x + 3) / 16) * (y + 1) * (z + 1);
  const cells = cellsOf(size, chooseBoxel(size, grid, bytesFor));
  return { cells, bytes: bytesFor(cells), passes };
}

export function lengthsOf({ size, spacing }: SpecimenSpec): Triple {
  return perAxis((axis) => size[axis] * spacing[axis]);
}

/** The only axis that a vector has a part along, if there is one. */
export function soleAxis(parts: readonly number[]): Axis | undefined {
  return parts.filter(Boolean).length === 1 ? axes.find((axis) => parts[axis] !== 0) : undefined;
}

/** Pieces that no load reaches are emptied. */
export async function plainModel(
  specimen: Specimen,
  solids: Phase[],
  { cells, boundary }: { cells: Triple; boundary: Boundary },
  context: StudyContext,
): Promise<PlainModel> {
  const { classes, phases, spacing } = specimen;
  const request = { materialOfClass: phases.map((phase) => solids.indexOf(phase) + 1), boundary };
  const file = 'materials.nrrd';
  const { key, folder, value } = await context.solve('load-paths', { classes: classes.key, ...request }, (draft) => {
    context.report({ task: 'Finding the load paths' });
    return context.engine.run('load-paths', { classes: classes.path, ...request, output: join(draft, file) });
  });
  return {
    grid: { volume: join(folder, file), spacing, cells },
    boundary,
    identity: [key, spacing, cells],
    pieces: value,
  };
}

export function gridWarnings({ size, warnings = [] }: Specimen, cells: Triple, isGraded = false): string[] {
  if (isGraded || product(cells) === product(size)) return warnings;
  return [
    ...warnings,
    `This was solved on ${formatSize(cells)} cells, each of the phase that fills most of it. Pores and walls thinner than a cell are lost, and they may govern. Check a crop at full resolution.`,
  ];
}

/** A volume of floats on the cells, as a field over the specimen. */
export function cellQuantity(
  naming: Pick<MappedQuantity, 'name' | 'title' | 'unit'>,
  volume: string,
  { from, size }: SpecimenSpec,
): MappedQuantity {
  return { ...naming, signed: false, box: { from, size }, map: { volume, voxels: size } };
}

export function centreOf({ from, size }: SpecimenSpec): Triple {
  return perAxis((axis) => from[axis] + (size[axis] >> 1));
}
