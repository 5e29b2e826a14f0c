import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { dejaVuFile, pieceFile, piecesFor } from './fonts';

let ready: Promise<void> | undefined;

/** An SVG as a PNG of this width in pixels. The renderer is WebAssembly, so the drawing can reach no file and no host. */
export async function rasterise(svg: string, width: number, background?: string): Promise<Uint8Array> {
  await (ready ??= initWasm(readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm'))));
  const files = [
    dejaVuFile('Sans'),
    dejaVuFile('Sans-Bold'),
    ...piecesFor(svg).map((piece) => pieceFile(piece, 'woff2')),
  ];
  const fontBuffers = await Promise.all(files.map((file) => readFile(file)));
  const renderer = new Resvg(svg, {
    background,
    fitTo: { mode: 'width', value: width },
    font: { fontBuffers, defaultFontFamily: 'DejaVu Sans', sansSerifFamily: 'DejaVu Sans' },
  });
  const picture = renderer.render();
  try {
    return picture.asPng();
  } finally {
    picture.free();
    renderer.free();
  }
}
