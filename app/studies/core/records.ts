// Stores a study's long table. Its rows in the window, its CSV file and its colours in the views all come from this.
import { join } from 'node:path';
import { axes, type Triple } from '../../common/geometry';
import { Records, type RecordColumn, type RecordsShape } from '../../common/records';
import type { StepRuntime } from '../../engine/step-runtime';
import { readVolume, writeVolume } from '../../engine/volume-file';
import type { MappedQuantity, Spread } from './fields';

export interface RecordSet {
  key: string;
  shape: RecordsShape;
  /** The path of the values, in the order of `Records`. */
  table: string;
  /** The path of a volume of the prepared scan's size, with each voxel's row number, or 0. */
  numbers: string;
  /** One for each column, in their order. */
  quantities: MappedQuantity[];
}

export interface RecordsRequest extends Omit<RecordsShape, 'count' | 'columns'> {
  /** Stands for all the values. */
  identity: unknown;
  columns: (RecordColumn & { values: ArrayLike<number> })[];
  /** For each row, the voxel that the views go to. */
  voxels: Triple<ArrayLike<number>>;
  numbers: string;
  size: Triple;
}

function spreadOf(values: ArrayLike<number>): Spread {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const at = (share: number): number => sorted.at(Math.round(share * (sorted.length - 1))) ?? 0;
  // The few largest are the ones that matter, so the colours reach them.
  return { min: at(0), max: at(1), low: at(0), high: at(1) };
}

export async function keepRecords(request: RecordsRequest, runtime: StepRuntime): Promise<RecordSet> {
  const { noun, action, identity, voxels, numbers, size } = request;
  const count = voxels[0].length;
  const columns = request.columns.map(({ name, title, unit, words, signed }) => ({ name, title, unit, words, signed }));
  const file = 'table.nrrd';
  const {
    key,
    folder,
    value: spreads,
  } = await runtime.keep('records', { identity, columns }, async (draft) => {
    const all = [...request.columns.map(({ values }) => values), ...axes.map((axis) => voxels[axis])];
    // A volume cannot be empty, so a table without rows holds one that is never read.
    const values = new Float64Array(Math.max(1, count) * all.length);
    all.forEach((column, position) => values.set(column, position * count));
    await writeVolume(join(draft, file), { size: [Math.max(1, count), all.length, 1], type: 'float64', values });
    return request.columns.map((column) => spreadOf(column.values));
  });
  const table = join(folder, file);
  const quantities = columns.map(({ name, title, unit, words, signed = false }, column): MappedQuantity => ({
    name,
    title,
    ...(words && { states: words }),
    unit,
    signed,
    box: { from: [0, 0, 0], size },
    map: { volume: numbers, table, column },
    spread: words ? spreadOf([0, words.length - 1]) : spreads[column],
  }));
  return { key, shape: { noun, count, columns, action }, table, numbers, quantities };
}

export async function recordRows({ shape, table }: RecordSet): Promise<(string | number)[][]> {
  const records = new Records(shape, (await readVolume(table)).values as Float64Array);
  return records.rows(Array.from({ length: shape.count }, (_, row) => row + 1));
}
