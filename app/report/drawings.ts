// Pictures, charts and surfaces as SVG, which both the page and the PDF show.
import { LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { encode } from 'fast-png';
import type { Chart, ColourScale, DirectionSurface } from '../common/blocks';
import { chartOptions } from '../common/chart-options';
import { colourTable, defaultColourMap, hexOf } from '../common/colours';
import { formatNumber } from '../common/format';
import { standardView, viewDirections, axes, axisNames } from '../common/geometry';
import { drawSurface } from '../common/surface-mesh';
import type { Picture, Pictures } from './document';

use([LineChart, GridComponent, LegendComponent, MarkLineComponent, SVGRenderer]);

const width = 640;
const ink = '#1d2733';
const font = 'DejaVu Sans, sans-serif';

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function svg(height: number, parts: string[]): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${font}" font-size="11" fill="${ink}">${parts.join('')}</svg>`;
}

function text(x: number, y: number, words: string, anchor = 'middle'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeMarkup(words)}</text>`;
}

function line([x1, y1]: number[], [x2, y2]: number[], thickness = 1): string {
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${ink}" stroke-width="${thickness}"/>`;
}

function colourBar({ label, unit, range: [low, high] }: ColourScale, top: number): string[] {
  const [left, length] = [160, 320];
  const bands = colourTable(defaultColourMap([low, high]), 80).map(
    (colour, band) => `<rect x="${left + 4 * band}" y="${top + 6}" width="4.5" height="10" fill="${hexOf(colour)}"/>`,
  );
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    text(left + share * length, top + 30, formatNumber(low + share * (high - low), high - low < 0.1 * high ? 5 : 3)),
  );
  return [text(width / 2, top, unit ? `${label} (${unit})` : label), ...bands, ...ticks];
}

function triad(x: number, y: number): string[] {
  const { right, up } = viewDirections(standardView.azimuth, standardView.elevation);
  return axes.flatMap((axis) => [
    line([x, y], [x + 16 * right[axis], y - 16 * up[axis]]),
    text(x + 23 * right[axis], y + 3 - 23 * up[axis], axisNames[axis]),
  ]);
}

function placePicture({ title, rgba, aspect, plane, ...size }: Picture, centre: number, side: number): string[] {
  const [shownWidth, shownHeight] = aspect > 1 ? [side / aspect, side] : [side, side * aspect];
  const [left, top] = [centre - shownWidth / 2, 20 + (side - shownHeight) / 2];
  const png = Buffer.from(encode({ width: size.width, height: size.height, data: rgba, channels: 4 })).toString(
    'base64',
  );
  const box = `x="${left}" y="${top}" width="${shownWidth}" height="${shownHeight}"`;
  const parts = [
    text(centre, 12, title),
    `<image ${box} preserveAspectRatio="none" xlink:href="data:image/png;base64,${png}"/>`,
  ];
  if (!plane) return [...parts, ...triad(left + 2, top + shownHeight)];
  const [below, barEnd] = [top + shownHeight + 12, left + plane.bar * shownWidth];
  return [
    ...parts,
    `<rect ${box} fill="none" stroke="#9aa5b1" stroke-width="0.5"/>`,
    line([left, below], [barEnd, below], 3),
    text(barEnd + 6, below + 4, plane.barLabel, 'start'),
    text(centre + side / 2, below + 4, plane.axes.join('   '), 'end'),
  ];
}

function drawPictures({ pictures, scale, legend = [] }: Pictures): string {
  const side = 280;
  const below = side + 58;
  const step = Math.min(120, width / Math.max(1, legend.length));
  const keys = legend.flatMap(({ name, colour }, position) => {
    const left = width / 2 + (position - legend.length / 2) * step;
    return [
      `<rect x="${left}" y="${below - 9}" width="10" height="10" fill="${colour}"/>`,
      text(left + 14, below, name.length > 13 ? `${name.slice(0, 12)}…` : name, 'start'),
    ];
  });
  const placed = pictures.flatMap((picture, position) =>
    placePicture(picture, (width * (position + 0.5)) / pictures.length, side),
  );
  return svg(below + (scale ? 36 : 6), [...placed, ...keys, ...(scale ? colourBar(scale, below) : [])]);
}

function drawDirections(surface: DirectionSurface): string {
  const { facets, axes: lines, range } = drawSurface(surface, standardView);
  const place = ([x, y]: number[]): number[] => [width / 2 + 100 * x, 130 + 100 * y];
  const drawAxes = (behind: boolean): string[] =>
    lines
      .filter((axis) => axis.behind === behind)
      .flatMap(({ from, to, label, name }) => [
        line(place(from), place(to)),
        text(place(label)[0], place(label)[1] + 4, name),
      ]);
  const shapes = facets.map(
    ({ points, colour }) => `<polygon points="${points}" fill="${colour}" stroke="${colour}" stroke-width="0.004"/>`,
  );
  const body = `<g transform="translate(${width / 2} 130) scale(100)">${shapes.join('')}</g>`;
  return svg(300, [
    ...drawAxes(true),
    body,
    ...drawAxes(false),
    ...colourBar({ label: surface.title, unit: surface.unit, range }, 262),
  ]);
}

function drawChart(chart: Chart): string {
  const instance = init(null, null, { renderer: 'svg', ssr: true, width, height: 220 });
  instance.setOption(chartOptions(chart, { text: ink, lines: '#dde2e8', font }));
  const drawing = instance.renderToSVGString();
  instance.dispose();
  // The style sheet only serves hovering, and the PDF's renderer would print it.
  return drawing.replace(/<style[\s\S]*?<\/style>/g, '');
}

export function draw(item: Pictures | Chart | DirectionSurface): string {
  if (item.kind === 'pictures') return drawPictures(item);
  return item.kind === 'chart' ? drawChart(item) : drawDirections(item);
}
