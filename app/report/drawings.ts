// Pictures, charts and surfaces as SVG, which both the page and the PDF show.
import { LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { encode } from 'fast-png';
import type { Chart, ColourScale, DirectionSurface } from '../common/blocks';
import { chartOptions, extraHeight } from '../common/chart-options';
import { colourTable, hexOf, printColourMap } from '../common/colours';
import { standardView, viewDirections, axes, axisNames } from '../common/geometry';
import { drawSurface } from '../common/surface-mesh';
import type { Picture, Pictures } from './document';
import { keyOf, wordsOf } from '../common/colour-key';

use([LineChart, GridComponent, LegendComponent, MarkLineComponent, SVGRenderer]);

const fullWidth = 640;
const ink = '#1d2733';
const font = 'DejaVu Sans, sans-serif';

export function escapeMarkup(text: string): string {
  // XML has no way to hold a control character.
  return text.replace(/(?![\n\t])\p{Cc}/gu, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function svg(height: number, parts: string[], width = fullWidth): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${font}" font-size="11" fill="${ink}">${parts.join('')}</svg>`;
}

function text(x: number, y: number, words: string, anchor = 'middle'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeMarkup(words)}</text>`;
}

function line([x1, y1]: number[], [x2, y2]: number[], thickness = 1): string {
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${ink}" stroke-width="${thickness}"/>`;
}

function colourBar(scale: ColourScale, top: number): string[] {
  const [[left, length], [low, high], { title, show }] = [[160, 320], scale.range, wordsOf(scale)];
  const key = keyOf(scale)?.flatMap(({ name, colour }, at, { length: count }) => {
    const middle = fullWidth / 2 + 100 * (at - (count - 1) / 2);
    return [
      `<rect x="${middle - 20}" y="${top + 6}" width="40" height="10" fill="${colour}"/>`,
      text(middle, top + 30, name),
    ];
  });
  if (key) return [text(fullWidth / 2, top, title), ...key];
  const bands = colourTable(printColourMap([low, high]), 80).map(
    (colour, band) => `<rect x="${left + 4 * band}" y="${top + 6}" width="4.5" height="10" fill="${hexOf(colour)}"/>`,
  );
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    text(left + share * length, top + 30, show(low + share * (high - low))),
  );
  return [text(fullWidth / 2, top, title), ...bands, ...ticks];
}

function triad(x: number, y: number): string[] {
  const { right, up } = viewDirections(standardView.azimuth, standardView.elevation);
  return axes.flatMap((axis) => [
    line([x, y], [x + 16 * right[axis], y - 16 * up[axis]]),
    text(x + 23 * right[axis], y + 3 - 23 * up[axis], axisNames[axis]),
  ]);
}

/** Its title starts at `top`. Returns the parts, and where they end. */
function placePicture(picture: Picture, [centre, top]: number[], side: number): { parts: string[]; bottom: number } {
  const { title, width, height, rgba, aspect, plane } = picture;
  const [shownWidth, shownHeight] = aspect > 1 ? [side / aspect, side] : [side, side * aspect];
  const [left, upper, lower] = [centre - shownWidth / 2, top + 20, top + 20 + shownHeight];
  const png = Buffer.from(encode({ width, height, data: rgba, channels: 4 })).toString('base64');
  const box = `x="${left}" y="${upper}" width="${shownWidth}" height="${shownHeight}"`;
  const parts = [
    text(centre, top + 12, title),
    `<image ${box} preserveAspectRatio="none" xlink:href="data:image/png;base64,${png}"/>`,
  ];
  if (!plane) return { parts: [...parts, ...triad(left + 6, lower - 4)], bottom: lower + 20 };
  const [below, barStart] = [lower + 12, centre - side / 2];
  const barEnd = barStart + plane.bar * shownWidth;
  const ring = ([across, down]: number[], colour: string, thickness: number): string =>
    `<circle cx="${left + across * shownWidth}" cy="${upper + down * shownHeight}" r="8" fill="none" stroke="${colour}" stroke-width="${thickness}"/>`;
  parts.push(
    `<rect ${box} fill="none" stroke="#9aa5b1" stroke-width="0.5"/>`,
    ...(plane.ring ? [ring(plane.ring, 'white', 3), ring(plane.ring, '#b3261e', 1.2)] : []),
    line([barStart, below], [barEnd, below], 3),
    text(barEnd + 6, below + 4, plane.barLabel, 'start'),
    text(centre + side / 2, below + 4, plane.axes.join('   '), 'end'),
  );
  return { parts, bottom: lower + 26 };
}

const keyWidth = 150;

function drawLegend(legend: NonNullable<Pictures['legend']>, top: number, width: number): string[][] {
  const across = Math.floor(width / keyWidth);
  return Array.from({ length: Math.ceil(legend.length / across) }, (_, row) =>
    legend.slice(across * row, across * (row + 1)).flatMap(({ name, colour }, position, { length }) => {
      const [left, base, letters] = [
        width / 2 + 30 + (position - length / 2) * keyWidth,
        top + 16 * row,
        Array.from(name),
      ];
      return [
        `<rect x="${left}" y="${base - 9}" width="10" height="10" fill="${colour}" stroke="${ink}" stroke-width="0.5"/>`,
        text(left + 14, base, letters.length > 15 ? `${letters.slice(0, 14).join('')}…` : name, 'start'),
      ];
    }),
  );
}

export function drawPictures(
  { pictures, across = pictures.length, scale, legend = [] }: Pictures,
  width = fullWidth,
): string {
  const side = Math.min(across < pictures.length ? 220 : 260, width / across - 24);
  const parts: string[] = [];
  let top = 0;
  for (let first = 0; first < pictures.length; first += across) {
    const row = pictures
      .slice(first, first + across)
      .map((picture, position) => placePicture(picture, [(width * (position + 0.5)) / across, top], side));
    parts.push(...row.flatMap((placed) => placed.parts));
    top = Math.max(...row.map(({ bottom }) => bottom));
  }
  const keys = drawLegend(legend, top + 10, width);
  const height = top + 16 * keys.length + (scale ? 46 : 0);
  return svg(height, [...parts, ...keys.flat(), ...(scale ? colourBar(scale, top + 10) : [])], width);
}

function drawDirections(surface: DirectionSurface): string {
  const { facets, axes: lines, range } = drawSurface(surface, standardView);
  const place = ([x, y]: number[]): number[] => [fullWidth / 2 + 100 * x, 130 + 100 * y];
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
  const body = `<g transform="translate(${fullWidth / 2} 130) scale(100)">${shapes.join('')}</g>`;
  return svg(300, [
    ...drawAxes(true),
    body,
    ...drawAxes(false),
    ...colourBar({ label: surface.title, unit: surface.unit, range }, 262),
  ]);
}

function drawChart(chart: Chart): string {
  const instance = init(null, null, { renderer: 'svg', ssr: true, width: fullWidth, height: 220 + extraHeight(chart) });
  instance.setOption(chartOptions(chart, { text: ink, lines: '#dde2e8', font, dashes: true }));
  const drawing = instance.renderToSVGString();
  instance.dispose();
  // The style sheet only serves hovering, and the PDF's renderer would print it.
  return drawing.replace(/<style[\s\S]*?<\/style>/g, '');
}

export function draw(item: Chart | DirectionSurface): string {
  return item.kind === 'chart' ? drawChart(item) : drawDirections(item);
}
