// The colours of a slice, one pixel for each voxel.
import type { Colour } from '../../../app/common/colours';
import type { VoxelArray } from '../../../app/common/voxel-types';

export type Tint =
  | { kind: 'phases'; colours: Colour[]; classes: VoxelArray }
  | { kind: 'thresholds'; colours: Colour[]; thresholds: number[] }
  | { kind: 'field'; colours: Colour[]; values: VoxelArray; range: [number, number] };

/** The share of a phase's colour in a tinted pixel. The grey value must stay visible under it. */
const phaseShare = 0.4;

/** Values that are not a number lie below every threshold, as in the engine. */
export function classOf(value: number, thresholds: number[]): number {
  let position = 0;
  while (position < thresholds.length && value > thresholds[position]) position++;
  return position;
}

export function paintSlice(
  pixels: Uint8ClampedArray,
  grey: VoxelArray,
  [black, white]: [number, number],
  tint?: Tint,
): void {
  const gain = 255 / (white - black);
  for (let voxel = 0, at = 0; voxel < grey.length; voxel++, at += 4) {
    const shade = Math.min(255, Math.max(0, (grey[voxel] - black) * gain)) || 0;
    let colour: Colour | undefined;
    let share = phaseShare;
    if (tint?.kind === 'field') {
      const value = tint.values[voxel];
      if (Number.isNaN(value)) continue;
      colour =
        tint.colours[
          Math.round(255 * Math.min(1, Math.max(0, (value - tint.range[0]) / (tint.range[1] - tint.range[0]))))
        ];
      share = 1;
    } else if (tint) {
      colour = tint.colours[tint.kind === 'phases' ? tint.classes[voxel] : classOf(grey[voxel], tint.thresholds)];
    }
    for (let channel = 0; channel < 3; channel++)
      pixels[at + channel] = colour ? shade + share * (colour[channel] - shade) : shade;
    pixels[at + 3] = 255;
  }
}
