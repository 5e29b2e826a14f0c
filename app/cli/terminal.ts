// Blocks as lines of text.
import { numericColumns, type Block, type Table } from '../common/blocks';
import type { Section } from '../report/sections';

/** A name must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}

export function alignColumns(rows: string[][], right: boolean[] = []): string[] {
  const widths = (rows.at(0) ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    `  ${row.map((cell, column) => (right[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]))).join('  ')}`.trimEnd(),
  );
}

function tableLines(table: Table): string[] {
  const rows = table.columns ? [table.columns, ...table.rows] : table.rows;
  return table.detail ? [] : ['', table.title, ...alignColumns(rows, numericColumns(table))];
}

function linesOf(block: Block): string[] {
  if (block.kind === 'figures') {
    const rows = block.figures.map(({ label, value, note }) => [label, value, note ?? '']);
    return [...(block.title ? ['', block.title] : []), ...alignColumns(rows)];
  }
  if (block.kind === 'text') return ['', block.text];
  return block.kind === 'table' ? tableLines(block) : [];
}

/** Without the warnings, which are messages and go to standard error. */
export function summarise(sections: Section[]): string {
  return printable(
    sections.flatMap(({ title, items }) => ['', `== ${title} ==`, ...items.flatMap(linesOf)]).join('\n'),
  );
}
