import { interpolateCividis, interpolateInferno, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

export type Colour = [red: number, green: number, blue: number];

/** The steps along a side of the colour triangle. Its 253 points fit a table of 256 colours. */
const triangleSteps = 21;
const trianglePoints = Array.from({ length: triangleSteps + 1 }, (_, red) =>
  Array.from({ length: triangleSteps + 1 - red }, (__, green) => [red, green, triangleSteps - red - green]),
).flat();

/** The entry of the map `triangle`, from 0 to 255, that mixes red, green and blue in these proportions. */
export function triangleEntry([red, green, blue]: Colour): number {
  const steps = (part: number): number => Math.round((triangleSteps * part) / (red + green + blue));
  return trianglePoints.findIndex((point) => point[0] === steps(red) && point[1] === steps(red + green) - steps(red));
}

function triangleColour(share: number): string {
  const point = trianglePoints.at(Math.round(255 * share)) ?? [1, 0, 0];
  return `rgb(${point.map((part) => Math.round(255 * Math.sqrt(part / Math.max(...point)))).join(', ')})`;
}

export const cornerColours = ['#ff0000', '#00ff00', '#0000ff'];

/** Each is even in perceived lightness; `diverging` on either side of its middle. */
const maps = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  diverging: (share: number): string => interpolateRdBu(1 - share),
};

export type ColourMap = keyof typeof maps | 'triangle';
export const colourMaps = Object.keys(maps) as ColourMap[];

/** Reads `#rrggbb` and `rgb(r, g, b)`. */
export function parseColour(text: string): Colour {
  const channels = text.startsWith('#')
    ? [1, 3, 5].map((start) => parseInt(text.slice(start, start + 2), 16))
    : (text.match(/\d+/g) ?? []).map(Number);
  return [channels[0], channels[1], channels[2]];
}

export function hexOf(colour: Colour): string {
  return `#${colour.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

export function colourTable(map: ColourMap, entries = 256): Colour[] {
  const colourAt = map === 'triangle' ? triangleColour : maps[map];
  return Array.from({ length: entries }, (_, entry) => parseColour(colourAt(entry / (entries - 1))));
}

/** From the first part of a crack to the last. They stand out on grey, on white and on viridis. */
export function crackColours(): Colour[] {
  return colourTable('inferno').slice(128, 232);
}

/** The palette of Okabe and Ito (2008), which colour-blind readers can tell apart. */
export const seriesColours = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442'];

export function phaseColour(position: number): string {
  return seriesColours[position % seriesColours.length];
}

/** Zero lies in the middle of a range that reaches below it. */
export function defaultColourMap([low]: [number, number]): ColourMap {
  return low < 0 ? 'diverging' : 'viridis';
}

/** As above, but growing lighter from end to end, so that it can be read in grey. */
export function printColourMap([low]: [number, number]): ColourMap {
  return low < 0 ? 'cividis' : 'viridis';
}

/** RGBA bytes in one little-endian word, as pictures and textures hold them. */
export function packColour([red, green, blue]: Colour, opacity: number): number {
  return (red | (green << 8) | (blue << 16) | (Math.round(255 * opacity) << 24)) >>> 0;
}
