// Which rows of a long table are shown, and in which order.
import type { Records } from '../../app/common/records';

export interface Order {
  /** Left out, the rows run by number. */
  column?: number;
  falling: boolean;
}

/** Each limit belongs to the row. A column of words has both at the position of its word. */
export interface Filter {
  column: number;
  least: number;
  most: number;
}

/** Row numbers. Rows without a value come last. */
export function orderRows(records: Records, { column, falling }: Order, filters: Filter[]): number[] {
  const tests = filters.map((filter) => ({ ...filter, values: records.column(filter.column) }));
  const rows = Array.from({ length: records.shape.count }, (_, row) => row + 1).filter((number) =>
    tests.every(({ values, least, most }) => values[number - 1] >= least && values[number - 1] <= most),
  );
  if (column === undefined) return falling ? rows.reverse() : rows;
  const keys = records
    .column(column)
    .map((value) => (Number.isNaN(value) ? Number.MAX_VALUE : falling ? -value : value));
  return rows.sort((left, right) => keys[left - 1] - keys[right - 1]);
}

/** Reads "> 5", "< 0.2", "1 .. 3" or one number. Nothing for any other text. */
export function parseRange(text: string): Omit<Filter, 'column'> | undefined {
  const number = (part: string): number => (part.trim() === '' ? NaN : Number(part.trim().replace(',', '.')));
  const [, sign = '', equal = '', rest = ''] = /^\s*([<>]?)(=?)(.*)$/.exec(text) ?? [];
  const ends = rest.split('..').map(number);
  if (ends.some(Number.isNaN) || ends.length > (sign ? 1 : 2)) return undefined;
  const beyond = equal ? 0 : Math.max(Number.MIN_VALUE, Math.abs(ends[0]) * Number.EPSILON);
  if (sign)
    return sign === '>' ? { least: ends[0] + beyond, most: Infinity } : { least: -Infinity, most: ends[0] - beyond };
  // One number matches what is shown as it, to four digits.
  const slack = ends.length === 1 && !Number.isInteger(ends[0]) ? 5e-4 * Math.abs(ends[0]) : 0;
  return { least: Math.min(...ends) - slack, most: Math.max(...ends) + slack };
}
