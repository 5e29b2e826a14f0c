// Tables of numbers as people and spreadsheets save them: any usual separator, decimal commas, titles and comments.
import { basename } from 'node:path';
import papaparse from 'papaparse';
import { InputError } from '../common/errors';
import { readWholeFile } from './files';
import { decodeText } from './text';

export interface Heading {
  /** In lower case, with letters and digits only: "Start X (mm)" is "startx". */
  name: string;
  /** From brackets in the heading, or from a row of units below it. */
  unit?: string;
}

export interface TableRow {
  /** In the file, from 1. */
  line: number;
  cells: string[];
}

const separators = ['\t', ';', ',', '|', ' '];
const numberLike = /^[-+]?[\d.,' ]*\d[\d.,' ]*(e[-+]?\d+)?$/i;
const spellings = {
  '.': /^[-+]?(\d+|[1-9]\d{0,2}([,' ]\d{3})+)?(\.\d*)?(e[-+]?\d+)?$/i,
  ',': /^[-+]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+)?(,\d*)?(e[-+]?\d+)?$/i,
};
type DecimalMark = keyof typeof spellings;

function valueOf(cell: string, mark: DecimalMark): number {
  if (!numberLike.test(cell) || !spellings[mark].test(cell)) return NaN;
  return Number(cell.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').replace(',', '.'));
}

export class NumberTable {
  readonly rows: TableRow[] = [];

  /** `headings` is empty where the rows have none. `mark` is undefined where the file leaves it open. */
  constructor(
    readonly file: string,
    readonly headings: Heading[],
    private readonly mark: DecimalMark | undefined,
  ) {}

  /** The position of the first of these names that heads a column. */
  column(...names: string[]): number | undefined {
    return names.map((name) => this.headings.findIndex((heading) => heading.name === name)).find((at) => at >= 0);
  }

  problem({ line }: TableRow, text: string): InputError {
    return new InputError('bad-table', `"${this.file}", line ${line}: ${text}`);
  }

  number(row: TableRow, column: number): number {
    const cell = row.cells[column] ?? '';
    if (this.headings.length > 0 && row.cells.slice(this.headings.length).some((extra) => numberLike.test(extra)))
      throw this.problem(row, 'It has more cells than there are headings. With decimal commas, separate them by ";".');
    const value = valueOf(cell, this.mark ?? '.');
    if (!this.mark && cell.includes(',') && Number.isFinite(value)) {
      const readings = `${cell.replace(',', '.')} or ${cell.replace(',', '')}`;
      throw this.problem(row, `The comma in "${cell}" could mean ${readings}. Save the numbers with decimal points.`);
    }
    if (Number.isFinite(value)) return value;
    const found = cell === '' ? 'is empty' : `holds "${cell.slice(0, 40)}"`;
    const example = `1${this.mark ?? '.'}5`;
    throw this.problem(row, `Column ${column + 1} ${found}, where a number like ${example} is needed. Correct it.`);
  }
}

function splitRows(text: string, delimiter: string): TableRow[] {
  const spaced = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  let line = 1;
  return papaparse.parse<string[]>(spaced, { delimiter, newline: '\n' }).data.flatMap((raw) => {
    const cells = raw.map((cell) =>
      cell
        .normalize('NFKC')
        .replace(/[\u200b\ufeff]/g, '')
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .replace(/^[−–]/, '-')
        .replaceAll('’', "'"),
    );
    const row = { line, cells };
    line += raw.join('').split('\n').length;
    return cells.some(Boolean) ? [row] : [];
  });
}

/** The first that splits most of the rows with numbers. A comma comes late, since it may be a decimal mark. */
function separatorOf(text: string): string {
  const sample = text
    .split('\n', 400)
    .filter((line) => /\d/.test(line) && !/^\s*#/.test(line))
    .join('\n');
  const counts = separators.map(
    (separator) =>
      splitRows(sample, separator).filter(
        ({ cells }) => cells.filter(Boolean).length > 1 && cells.some((cell) => numberLike.test(cell)),
      ).length,
  );
  return separators[counts.findIndex((count) => count >= 0.6 * Math.max(...counts))];
}

function decimalMarkOf(rows: TableRow[], separator: string): DecimalMark | undefined {
  const cells = rows.flatMap((row) => row.cells).filter((cell) => numberLike.test(cell));
  const only = (mark: DecimalMark, other: DecimalMark): number =>
    cells.filter((cell) => spellings[mark].test(cell) && !spellings[other].test(cell)).length;
  const [points, commas] = [only('.', ','), only(',', '.')];
  if (points !== commas) return points > commas ? '.' : ',';
  // Spreadsheets separate with semicolons where the comma is the decimal mark.
  return separator === ';' && cells.some((cell) => cell.includes(',')) ? ',' : undefined;
}

function headingOf(cell: string): Heading {
  const [, name, unit] = /^(.*?)(?:\s*(?:[([]|\/| in )\s*([^)\]]*?)\s*[)\]]?)?$/s.exec(cell) ?? [];
  return { name: name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''), unit: unit || undefined };
}

/** The tables of a text, in order. Each row of headings starts another. Titles, comments and totals are passed over. */
export function parseTables(file: string, text: string): NumberTable[] {
  const separator = /^"?sep=(.)/i.exec(text)?.[1] ?? separatorOf(text);
  const rows = splitRows(text.replaceAll('\x1a', ''), separator);
  const mark = decimalMarkOf(rows, separator);
  const tables: NumberTable[] = [];
  for (const row of rows) {
    const { cells } = row;
    const last = tables.at(-1);
    const filled = cells.filter(Boolean);
    const numbers = filled.filter((cell) => numberLike.test(cell)).length;
    const isComment = /^(#|\/\/|(totals?|sum|mean|average):?$)/i.test(cells[0]);
    if (numbers > 0 && !isComment && (filled.length > 1 || last?.rows.length)) {
      if (!last) tables.push(new NumberTable(file, [], mark));
      tables[tables.length - 1].rows.push(row);
    } else if (
      last?.rows.length === 0 &&
      filled.every((cell) => /^([([].*[)\]]|[μuncm]?m|deg(rees)?|rad(ians)?|°|-|%)$/.test(cell))
    ) {
      last.headings.forEach(
        (heading, at) => (heading.unit ??= cells.at(at)?.replace(/^[([]|[)\]]$|^-$/g, '') || undefined),
      );
    } else if (numbers === 0 && filled.length > 1 && (!isComment || !last?.headings.length)) {
      const headings = /^(#+|\/\/)$/.test(cells[0]) && separator === ' ' ? cells.slice(1) : cells;
      tables.push(new NumberTable(file, headings.map(headingOf), mark));
    }
  }
  return tables.filter((table) => table.rows.length > 0);
}

export async function readTables(path: string): Promise<NumberTable[]> {
  const tables = parseTables(basename(path), decodeText(await readWholeFile(path)));
  if (tables.length > 0) return tables;
  throw new InputError('bad-table', `"${basename(path)}" holds no table of numbers. Save it as CSV text.`);
}
