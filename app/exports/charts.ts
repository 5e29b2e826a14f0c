import { join } from 'node:path';
import { draw } from '../report/drawings';
import { fontFaces } from '../report/fonts';
import { rasterise } from '../report/raster';
import { writeWhole } from '../system/files';
import { fileNamesOf, type Exporter, type ExportSource } from './source';

/** At the width of a journal's page, this is 300 dots an inch. */
const pngWidth = 1920;

async function writeCharts(
  { studies }: ExportSource,
  folder: string,
  extension: string,
  encode: (svg: string) => string | Promise<Uint8Array>,
): Promise<string[]> {
  const charts = studies.flatMap(({ stem, blocks }) =>
    blocks.flatMap((block) =>
      block.kind === 'chart' || block.kind === 'surface' ? [{ stem, title: block.title, block }] : [],
    ),
  );
  const names = fileNamesOf(charts);
  for (const [position, { block }] of charts.entries())
    await writeWhole(join(folder, 'charts', `${names[position]}.${extension}`), await encode(draw(block)));
  return charts.length > 0 ? [] : ['No study has a chart.'];
}

function withFonts(svg: string): string {
  const faces = fontFaces(svg);
  const style = `<style>${faces} text { font-family: Noto, 'DejaVu Sans', sans-serif !important; }</style>`;
  return faces ? svg.replace(/<\/svg>\s*$/, `${style}</svg>`) : svg;
}

export const exportSvg: Exporter = (source, folder) => writeCharts(source, folder, 'svg', withFonts);

export const exportPng: Exporter = (source, folder) =>
  writeCharts(source, folder, 'png', (svg) => rasterise(svg, pngWidth, 'white'));
