// Which rows of a long table are shown, and in which order.
import type { Records } from '../../app/common/records';
import { parseIn, splitQuantity } from '../../app/common/units';
import type { TableSettings } from '../stores/tables';

/** Row numbers. Rows without a value come last. */
export function orderRows(records: Records, { sortedBy, falling, filters }: TableSettings): number[] {
  const columns = records.shownColumns;
  const tests = columns.flatMap(({ name, unit, factor }, position) => {
    const range = parseRange(filters[name] ?? '', unit);
    return range ? { ...range, values: records.column(position).map((value) => factor * value) } : [];
  });
  const column = columns.findIndex(({ name }) => name === sortedBy);
  const rows = Array.from({ length: records.shape.count }, (_, row) => row + 1).filter((number) =>
    tests.every(({ values, least, most }) => values[number - 1] >= least && values[number - 1] <= most),
  );
  if (column < 0) return falling && sortedBy === undefined ? rows.reverse() : rows;
  const keys = records
    .column(column)
    .map((value) => (Number.isNaN(value) ? Number.MAX_VALUE : falling ? -value : value));
  return rows.sort((left, right) => keys[left - 1] - keys[right - 1]);
}

/**
 * Reads "> 5", "< 200 µm", "1 .. 3 %" or one number, for a column in `unit`. Nothing for any other text. Both limits belong
 * to the range. A column of words is filtered by the position of a word.
 */
export function parseRange(text: string, unit: string): { least: number; most: number } | undefined {
  const [, sign = '', equal = '', rest = ''] = /^\s*([<>]?)(=?)(.*)$/.exec(text) ?? [];
  const parts = rest.split('..');
  const last = splitQuantity(parts[parts.length - 1])?.unit ?? '';
  const ends = parts.map((part) => {
    const value = parseIn(unit, splitQuantity(part)?.unit === undefined ? `${part} ${last}` : part);
    return typeof value === 'number' ? value : NaN;
  });
  if (ends.some(Number.isNaN) || ends.length > (sign ? 1 : 2)) return undefined;
  const beyond = equal ? 0 : Math.max(Number.MIN_VALUE, Math.abs(ends[0]) * Number.EPSILON);
  if (sign)
    return sign === '>' ? { least: ends[0] + beyond, most: Infinity } : { least: -Infinity, most: ends[0] - beyond };
  // One number matches what is shown as it, to four digits.
  const slack = ends.length === 1 && !Number.isInteger(ends[0]) ? 5e-4 * Math.abs(ends[0]) : 0;
  return { least: Math.min(...ends) - slack, most: Math.max(...ends) + slack };
}
