// Tables for spreadsheets.
import writeExcelFile from 'write-excel-file/node';

export type Cell = string | number;

export interface Sheet {
  name: string;
  rows: Cell[][];
  /** The positions of the rows to set in bold. */
  headings?: number[];
}

/** Excel's own limit. */
export const mostRows = 2 ** 20;

/** Excel takes 31 characters, and not all kinds. */
function sheetNames(sheets: Sheet[]): string[] {
  const taken = new Set(['history']);
  return sheets.map(({ name }, position) => {
    const plain =
      name
        .replace(/[^\p{L}\p{N} ._+-]|[^\0-\uffff]/gu, ' ')
        .slice(0, 27)
        .trim() || 'Sheet';
    const free = taken.has(plain.toLowerCase()) ? `${plain} ${position + 1}` : plain;
    taken.add(free.toLowerCase());
    return free;
  });
}

/** Text is stored as text, so nothing in it can become a formula. */
export function workbookOf(sheets: Sheet[]): Promise<Buffer> {
  const names = sheetNames(sheets);
  return writeExcelFile(
    sheets.map(({ rows, headings = [0] }, position) => {
      const sample = rows.slice(0, 200).filter((row) => row.length > 1);
      const widthOf = (column: number): number =>
        Math.max(10, ...sample.map((row) => (typeof row[column] === 'string' ? row[column].length : 0)));
      return {
        sheet: names[position],
        columns: Array.from({ length: Math.max(1, ...sample.map((row) => row.length)) }, (_, column) => ({
          width: Math.min(48, widthOf(column) + 2),
        })),
        data: rows.slice(0, mostRows).map((row, number) =>
          row.map((cell) => {
            if (typeof cell === 'number') return Number.isFinite(cell) ? cell : null;
            return { type: String, value: cell, ...(headings.includes(number) && { fontWeight: 'bold' as const }) };
          }),
        ),
      };
    }),
  ).toBuffer();
}
