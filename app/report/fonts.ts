// The fonts that come with the product: DejaVu, and Noto for Chinese, Japanese and Korean. Noto comes in pieces of a few
// hundred characters, so a report carries only those that it needs.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { root } from '../system/installation';

const dejaVuFolder = join(dirname(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/package.json')), 'ttf');
/** Filled by scripts/bundles.js. */
const notoFolder = join(root, 'dist/fonts');

export const fontFolders = [dejaVuFolder, notoFolder];

export function dejaVuFile(face: string): string {
  return join(dejaVuFolder, `DejaVu${face}.ttf`);
}

export function pieceFile(piece: string, format: 'woff' | 'woff2'): string {
  return join(notoFolder, `${piece}.${format}`);
}

const eastAsian =
  /[\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\u{20000}-\u{3ffff}]/gu;

let ranges: { piece: string; first: number; last: number }[] | undefined;

function pieceOf(character: string): string | undefined {
  ranges ??= Object.entries(
    JSON.parse(readFileSync(join(notoFolder, 'ranges.json'), 'utf8')) as Record<string, string>,
  ).flatMap(([piece, list]) =>
    list.split(',').map((range) => {
      const [first, last = first] = range.replace('U+', '').split('-');
      return { piece, first: parseInt(first, 16), last: parseInt(last, 16) };
    }),
  );
  const code = character.codePointAt(0) ?? 0;
  // The Chinese pieces list Hangul too, but do not hold it.
  const family = /\p{Script=Hangul}/u.test(character) ? '-kr-' : '';
  return ranges.find(({ piece, first, last }) => first <= code && code <= last && piece.includes(family))?.piece;
}

/** The names of the pieces of Noto that a text needs. */
export function piecesFor(text: string): string[] {
  return [...new Set(text.match(eastAsian))]
    .flatMap((character) => pieceOf(character) ?? [])
    .filter((piece, position, all) => all.indexOf(piece) === position);
}

/** For renderers that do not fall back from one font to the next. */
export function runsOf(text: string): { text: string; font?: string }[] {
  return text
    .split(new RegExp(`(${eastAsian.source})`, 'u'))
    .map((part, position) => ({ text: part, font: position % 2 === 1 ? pieceOf(part) : undefined }))
    .filter((run) => run.text !== '');
}

/** The same for the text of a drawing. */
export function withFontRuns(svg: string): string {
  return svg.replace(/>[^<]+</g, (content) =>
    content.replace(eastAsian, (character) => `<tspan font-family="${pieceOf(character) ?? ''}">${character}</tspan>`),
  );
}

/**
 * Rules that embed what a page or a drawing needs, as the family "Noto". Name it first: after a system font, Chromium
 * draws boxes and does not redraw them once it has loaded.
 */
export function fontFaces(text: string): string {
  const characters = [...new Set(text.match(eastAsian))];
  const face = (piece: string): string => {
    const codes = characters
      .filter((character) => pieceOf(character) === piece)
      .map((character) => `U+${character.codePointAt(0)?.toString(16)}`);
    const data = readFileSync(pieceFile(piece, 'woff2'), 'base64');
    return `@font-face { font-family: Noto; unicode-range: ${codes.join()}; src: url(data:font/woff2;base64,${data}); }`;
  };
  return piecesFor(text).map(face).join('\n');
}
