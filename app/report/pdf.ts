import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import pdfmake from 'pdfmake';
import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import { numericColumns, type Table } from '../common/blocks';
import type { PageItem, Pages } from './layout';

const fontFolder = join(dirname(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/package.json')), 'ttf');
const pageWidth = 495;
const [muted, panel] = ['#4d5a69', '#f1f5f9'];

const ruled: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  vLineWidth: () => 0,
  hLineColor: () => '#dde2e8',
  paddingLeft: () => 0,
  paddingRight: () => 14,
};
const boxed: CustomTableLayout = {
  hLineWidth: () => 0,
  vLineWidth: () => 4,
  vLineColor: () => 'white',
  paddingLeft: () => 8,
  paddingTop: () => 6,
  paddingBottom: () => 6,
};

function heading(text: string): Content {
  return { text, bold: true, margin: [0, 12, 0, 4] };
}

function note(text: string | undefined): Content[] {
  return text ? [{ text, color: muted, fontSize: 8, margin: [0, 3, 0, 0] }] : [];
}

/** Lets a long name without spaces break, where it would push the table off the page. */
function breakable(text: string): string {
  return text.replace(/\S{24}(?=\S)/gu, '$&\u200b');
}

function table(block: Table): Content {
  const numeric = numericColumns(block);
  const row = (cells: string[], head: boolean): TableCell[] =>
    cells.map((cell, column) => ({
      text: breakable(cell),
      alignment: numeric[column] ? 'right' : 'left',
      noWrap: numeric[column],
      color: head || column === 0 ? muted : undefined,
    }));
  const body = [...(block.columns ? [row(block.columns, true)] : []), ...block.rows.map((cells) => row(cells, false))];
  const wordy = numeric.lastIndexOf(false);
  const widths = numeric.map((_, column) => (wordy === 0 || column === wordy ? '*' : column === 0 ? 120 : 'auto'));
  return {
    stack: [
      heading(block.title),
      { table: { body, widths, headerRows: block.columns ? 1 : 0 }, layout: ruled },
      ...note(block.note),
    ],
    unbreakable: body.length < 20,
  };
}

function item(block: PageItem): Content {
  switch (block.kind) {
    case 'text':
      return { text: block.text, margin: [0, 8, 0, 2] };
    case 'warning':
      return {
        table: { widths: ['*'], body: [[{ text: breakable(block.text), fillColor: '#fff5e0' }]] },
        layout: boxed,
        margin: [0, 3],
      };
    case 'figures': {
      const cards = block.figures.map(({ label, value, note: remark }) => ({
        stack: [label, { text: value, bold: true, fontSize: 14 }, ...note(remark)],
        fillColor: panel,
      }));
      const row: Content = { table: { widths: cards.map(() => '*'), body: [cards] }, layout: boxed, margin: [0, 3] };
      return { stack: block.title ? [heading(block.title), row] : [row], unbreakable: true };
    }
    case 'table':
      return table(block);
    case 'drawing':
      return {
        stack: [heading(block.title), { svg: block.svg, width: pageWidth, font: 'DejaVu' }, ...note(block.note)],
        unbreakable: true,
      };
  }
}

export function writePdf({ title, subtitle, sections, recipe }: Pages): Promise<Buffer> {
  const faces = (name: string): Record<'normal' | 'bold', string> => ({
    normal: join(fontFolder, `${name}.ttf`),
    bold: join(fontFolder, `${name}-Bold.ttf`),
  });
  pdfmake.setFonts({ DejaVu: faces('DejaVuSans'), Mono: faces('DejaVuSansMono') });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => path.startsWith(fontFolder));
  // A heading stays with what follows it.
  const section = (name: string, [first, ...rest]: Content[]): Content[] => [
    {
      stack: [{ text: name, fontSize: 13, bold: true, color: '#0b62a4', margin: [0, 18, 0, 4] }, first],
      unbreakable: true,
    },
    ...rest,
  ];
  return pdfmake
    .createPdf({
      info: { title, creator: 'Tomomech' },
      pageSize: 'A4',
      pageMargins: 50,
      defaultStyle: { font: 'DejaVu', fontSize: 9, color: '#1d2733', lineHeight: 1.1 },
      footer: (page, pages) => ({
        text: `${page} / ${pages}`,
        alignment: 'center',
        color: muted,
        fontSize: 8,
        margin: [0, 16],
      }),
      content: [
        { text: breakable(title), fontSize: 20, bold: true },
        ...note(subtitle),
        ...sections.flatMap(({ title: name, items }) => section(name, items.map(item))),
        ...section('Recipe', [
          ...note('Run this project file to repeat the analysis.'),
          { text: recipe, font: 'Mono', fontSize: 7.5, preserveLeadingSpaces: true, margin: [0, 4] },
        ]),
      ],
    })
    .getBuffer();
}
