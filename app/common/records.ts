// A long table of numbered things in the scan, such as pores or struts.
import { csvText } from './csv';
import { formatNumber, readableUnit } from './format';
import type { Triple } from './geometry';

export interface RecordColumn {
  name: string;
  title: string;
  unit: string;
  /** The values are positions among these words. */
  words?: string[];
  /** Whether the values lie on both sides of zero. */
  signed?: boolean;
}

export interface RecordsShape {
  /** What one row is, in lower case. */
  noun: string;
  count: number;
  columns: RecordColumn[];
  /**
   * An input of the study that lists row numbers, and the words on the button that adds a row to it. `listed` are the rows
   * that it names now, together with the input that it `replaces`.
   */
  action?: { input: string; replaces: string; listed: number[]; add: string; remove: string };
}

/** `factor` leads from the stored values to its unit. */
export type ShownColumn = RecordColumn & { factor: number };

/** Rows are numbered from 1. NaN stands for no value. */
export class Records {
  private readable?: ShownColumn[];

  /** `values` holds one column after another, and then the x, y and z of a voxel that shows each row. */
  constructor(
    readonly shape: RecordsShape,
    private readonly values: Float64Array,
  ) {}

  column(position: number): Float64Array {
    return this.values.subarray(position * this.shape.count, (position + 1) * this.shape.count);
  }

  voxelOf(number: number): Triple {
    const { count, columns } = this.shape;
    const part = (axis: number): number => this.values[(columns.length + axis) * count + number - 1];
    return [part(0), part(1), part(2)];
  }

  /** In the units that the figures and the colour bar have. Files keep the stored ones. */
  get shownColumns(): ShownColumn[] {
    return (this.readable ??= this.shape.columns.map((column, position) => {
      const largest = this.column(position).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
      return { ...column, ...readableUnit(column.unit, largest) };
    }));
  }

  /** For the screen. */
  cells(number: number): string[] {
    return this.shownColumns.map(({ words, factor }, position) => {
      const value = factor * this.values[position * this.shape.count + number - 1];
      return words?.[value] ?? (Number.isInteger(value) ? String(value) : formatNumber(value));
    });
  }

  csv(numbers: Iterable<number>): string {
    return csvText(this.rows(numbers));
  }

  /** For files, with the headings first. */
  rows(numbers: Iterable<number>): (string | number)[][] {
    const { noun, columns, count } = this.shape;
    const rows = Array.from(numbers, (number) => [
      number,
      ...columns.map(({ words }, position) => {
        const value = this.values[position * count + number - 1];
        return words?.[value] ?? Number(value.toPrecision(7));
      }),
    ]);
    return [[noun, ...columns.map(headingOf)], ...rows];
  }
}

export function headingOf({ title, unit }: Pick<RecordColumn, 'title' | 'unit'>): string {
  return unit ? `${title} (${unit})` : title;
}
