import pdfmake from 'pdfmake';
import type { Content, TableCell } from 'pdfmake/interfaces';
import { dejaVuFile, fontFolders, pieceFile, piecesFor } from './fonts';
import type { Pages } from './layout';
import { callout, drawing, isShort, muted, note, panel, pdfBlock, ruled, words } from './pdf-blocks';

/** In points. */
const margin = 50;
const paperWidths = { A4: 595, Letter: 612 };

function useFonts(pages: Pages): void {
  const faces = (normal: string, bold: string): Record<'normal' | 'bold', string> => ({ normal, bold });
  const pieces = piecesFor(JSON.stringify(pages)).map(
    (piece) => [piece, faces(pieceFile(piece, 'woff'), pieceFile(piece, 'woff'))] as const,
  );
  pdfmake.setFonts({
    DejaVu: faces(dejaVuFile('Sans'), dejaVuFile('Sans-Bold')),
    Mono: faces(dejaVuFile('SansMono'), dejaVuFile('SansMono-Bold')),
    ...Object.fromEntries(pieces),
  });
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((path) => fontFolders.some((folder) => path.startsWith(folder)));
}

function titleBlock({ title, subtitle, logo }: Pages): Content {
  const text = {
    stack: [{ text: words(title), fontSize: title.length > 40 ? 14 : 19, bold: true }, ...note(subtitle)],
  };
  return {
    columns: logo ? [text, { image: logo, fit: [130, 44], width: 130, alignment: 'right' }] : [text],
    columnGap: 16,
  };
}

function coverPage(
  { picture, facts, verdict, numbers, warnings, notes }: NonNullable<Pages['cover']>,
  width: number,
): Content[] {
  const body = facts.map(([name, value]): TableCell[] => [{ text: name, color: muted }, { text: words(value) }]);
  const rows = numbers.flatMap(({ title, figures }): TableCell[][] => [
    [{ text: words(title), bold: true, color: '#0b62a4', colSpan: 3, margin: [0, 4, 0, 0] }, '', ''],
    ...figures.flatMap(({ label, value, note: remark = '', condition }): TableCell[][] => [
      ...(condition ? [[{ text: words(`${condition}:`), color: muted, colSpan: 3 }, '', '']] : []),
      [{ text: words(label) }, { text: words(value), bold: true }, { text: words(remark), color: muted, fontSize: 8 }],
    ]),
  ]);
  const [fill, bar] =
    verdict.passes === null ? [panel, muted] : verdict.passes ? ['#e3f4e8', '#1b7a3d'] : ['#fde7e4', '#b3261e'];
  return [
    {
      columns: [drawing(picture, 215), { table: { widths: [55, '*'], body }, layout: ruled, margin: [0, 14, 0, 0] }],
      columnGap: 24,
      margin: [0, 12, 0, 4],
    },
    callout({ text: words(verdict.text), bold: verdict.passes !== null }, fill, bar),
    ...(rows.length > 0
      ? [{ table: { widths: [150, 85, '*'], body: rows }, layout: ruled, margin: [0, 0, 0, 8] } as Content]
      : []),
    ...warnings.map((text) => pdfBlock({ kind: 'warning', text }, width)),
    ...(notes === undefined ? [] : [pdfBlock({ kind: 'text', text: notes }, width)]),
  ];
}

export function writePdf(pages: Pages): Promise<Buffer> {
  const { title, author, paper, cover, sections } = pages;
  const width = paperWidths[paper] - 2 * margin;
  useFonts(pages);
  const body = sections.flatMap(({ title: name, items }, position): Content[] => {
    const [first, ...rest] = items.map((item) => pdfBlock(item, width));
    const startsPage = cover && position === 0;
    const head: Content = {
      text: words(name),
      fontSize: 13,
      bold: true,
      color: '#0b62a4',
      margin: [0, startsPage ? 0 : 18, 0, 2],
    };
    // A heading stays with what follows it.
    return [
      { stack: [head, first], unbreakable: isShort(items[0]), pageBreak: startsPage ? 'before' : undefined },
      ...rest,
    ];
  });
  const shortTitle = Array.from(title).length > 70 ? `${Array.from(title).slice(0, 70).join('')}…` : title;
  return pdfmake
    .createPdf({
      info: { title, ...(author && { author }), creator: 'Tomomech' },
      pageSize: paper === 'A4' ? 'A4' : 'LETTER',
      pageMargins: margin,
      defaultStyle: { font: 'DejaVu', fontSize: 9, color: '#1d2733', lineHeight: 1.1 },
      footer: (page, count) => ({
        columns: [{ text: words(shortTitle) }, { text: `${page} / ${count}`, alignment: 'right', width: 60 }],
        color: muted,
        fontSize: 8,
        margin: [margin, 16],
      }),
      content: [titleBlock(pages), ...(cover ? coverPage(cover, width) : []), ...body],
    })
    .getBuffer();
}
