// The colours of a slice, one pixel for each voxel.
import { packColour, parseColour, type Colour } from '../../../app/common/colours';
import type { VoxelArray } from '../../../app/common/voxel-types';

export type Tint =
  | { kind: 'phases'; colours: Colour[]; classes: VoxelArray }
  | { kind: 'thresholds'; colours: Colour[]; thresholds: number[]; masked?: VoxelArray }
  | { kind: 'field'; colours: Colour[]; values: VoxelArray; range: [number, number]; overGrey: boolean };

/** The position after the last phase is the air around the specimen. */
export function classColours(phases: { colour: string }[]): Colour[] {
  return [...phases.map(({ colour }) => colour), '#000000'].map(parseColour);
}

/** The share of a phase's colour in a tinted pixel. The grey value must stay visible under it. */
const phaseShare = 0.4;

/** Values that are not a number lie below every threshold, as in the engine. */
export function classOf(value: number, thresholds: number[]): number {
  let position = 0;
  while (position < thresholds.length && value > thresholds[position]) position++;
  return position;
}

/** For each colour, its 256 mixtures with a grey, as opaque RGBA words. */
function mixtures(colours: Colour[], share: number): Uint32Array {
  return Uint32Array.from({ length: 256 * colours.length }, (_, entry) => {
    const shade = entry & 255;
    return packColour(colours[entry >> 8].map((channel) => shade + share * (channel - shade)) as Colour, 1);
  });
}

const greys = mixtures([[0, 0, 0]], 0);
let lastMixed = { colours: '', table: greys };

function levelsOf(values: VoxelArray, [low, high]: [number, number]): Uint8ClampedArray {
  const [levels, gain] = [new Uint8ClampedArray(values.length), 255 / (high - low)];
  for (let voxel = 0; voxel < levels.length; voxel++) levels[voxel] = (values[voxel] - low) * gain;
  return levels;
}

export function paintSlice(pixels: Uint32Array, grey: VoxelArray, greyWindow: [number, number], tint?: Tint): void {
  if (tint?.kind === 'field') {
    if (tint.overGrey) paintSlice(pixels, grey, greyWindow);
    const [table, ofField] = [
      Uint32Array.from(tint.colours, (colour) => packColour(colour, 1)),
      levelsOf(tint.values, tint.range),
    ];
    for (let voxel = 0; voxel < ofField.length; voxel++)
      if (!Number.isNaN(tint.values[voxel])) pixels[voxel] = table[ofField[voxel]];
    return;
  }
  const levels = levelsOf(grey, greyWindow);
  if (tint && lastMixed.colours !== String(tint.colours))
    lastMixed = { colours: String(tint.colours), table: mixtures(tint.colours, phaseShare) };
  const table = tint ? lastMixed.table : greys;
  const classes = tint?.kind === 'phases' ? tint.classes : undefined;
  const thresholds = tint?.kind === 'thresholds' ? tint.thresholds : [];
  const [masked, outside] = [tint?.kind === 'thresholds' ? tint.masked : undefined, thresholds.length + 1];
  for (let voxel = 0; voxel < levels.length; voxel++) {
    const position = classes
      ? classes[voxel]
      : masked?.[voxel] === outside
        ? outside
        : classOf(grey[voxel], thresholds);
    pixels[voxel] = table[256 * position + levels[voxel]];
  }
}
