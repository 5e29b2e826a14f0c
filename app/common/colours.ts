import { interpolateCividis, interpolateInferno, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

export type Colour = [red: number, green: number, blue: number];

/** Each is even in perceived lightness; `diverging` on either side of its middle. */
const maps = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  diverging: (share: number): string => interpolateRdBu(1 - share),
};

export type ColourMap = keyof typeof maps;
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
  return Array.from({ length: entries }, (_, entry) => parseColour(maps[map](entry / (entries - 1))));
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

/** RGBA bytes in one little-endian word, as pictures and textures hold them. */
export function packColour([red, green, blue]: Colour, opacity: number): number {
  return (red | (green << 8) | (blue << 16) | (Math.round(255 * opacity) << 24)) >>> 0;
}
