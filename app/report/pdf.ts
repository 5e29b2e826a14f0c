import pdfmake from 'pdfmake';
import type { Content } from 'pdfmake/interfaces';
import { dejaVuFile, fontFolders, pieceFile, piecesFor } from './fonts';
import type { Pages } from './layout';
import { isShort, muted, note, pdfBlock, words } from './pdf-blocks';
import { coverPage } from './pdf-cover';

/** In points. */
const margin = 50;
const afterCover = 'after-cover';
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

/** A node of its own, since a break before a heading within an unbreakable group leaves a blank page. */
function endOfCover(): Content {
  return { text: ' ', fontSize: 1, id: afterCover };
}

export function writePdf(pages: Pages): Promise<Buffer> {
  const { title, author, paper, cover, sections } = pages;
  const width = paperWidths[paper] - 2 * margin;
  useFonts(pages);
  const body = sections.flatMap(({ title: name, items }): Content[] => {
    const blocks = items.map((item) => pdfBlock(item, width));
    const head: Content = {
      text: words(name),
      fontSize: 13,
      bold: true,
      color: '#0b62a4',
      margin: [0, 18, 0, 2],
    };
    // A heading stays with what follows it, and a last line with what it follows.
    const groups = blocks.map((block, place) => ({
      stack: place === 0 ? [head, block] : [block],
      unbreakable: isShort(items[place]),
    }));
    const [before, last] = groups.slice(-2);
    return groups.length > 1 && items.at(-1)?.kind === 'text' && before.unbreakable && last.unbreakable
      ? [...groups.slice(0, -2), { stack: [...before.stack, ...last.stack], unbreakable: true }]
      : groups;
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
      // What a full first page spills shares the second with the first section.
      pageBreakBefore: ({ id, startPosition }) => id === afterCover && startPosition.pageNumber === 1,
      content: [titleBlock(pages), ...(cover ? [...coverPage(cover, width), endOfCover()] : []), ...body],
    })
    .getBuffer();
}
