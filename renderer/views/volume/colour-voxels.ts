import { packColour } from '../../../app/common/colours';
import { surfaceLevel } from '../../../app/common/levels';
import type { Cells, Colours, SceneRequest } from './scene-request';

/** The colour and opacity of each entry, as RGBA bytes in one word. */
function palette({ colours, opacity, level }: SceneRequest): Uint32Array {
  return Uint32Array.from(colours, (colour, entry) => {
    const share = entry / Math.max(1, colours.length - 1);
    const place = Math.min(share * (opacity.length - 1), opacity.length - 1.000001);
    const [before, after] = opacity.slice(Math.floor(place));
    return packColour(colour, share < level ? 0 : before + (place % 1) * (after - before));
  });
}

/** The graphics card blends neighbours, so an empty voxel takes the colour of a solid one beside it. */
function spreadColours({ size, rgba }: Colours): void {
  const words = new Uint32Array(rgba.buffer);
  for (const stride of [1, size[0], size[0] * size[1]]) {
    const before = words.slice();
    for (let voxel = 0; voxel < words.length; voxel++) {
      if (before[voxel] !== 0) continue;
      const neighbour =
        (voxel >= stride ? before[voxel - stride] : 0) || (voxel + stride < words.length ? before[voxel + stride] : 0);
      words[voxel] = neighbour & 0xffffff;
    }
  }
}

export function colourVoxels(request: SceneRequest, { size, levels, shares, entries }: Cells): Colours {
  const [words, table] = [new Uint32Array(levels.length), palette(request)];
  for (let cell = 0; cell < words.length; cell++) {
    const isDrawn = shares[cell] > 0 && (request.shows === 'none' || levels[cell] > surfaceLevel);
    if (isDrawn && table[entries[cell]] >>> 24 !== 0) words[cell] = table[entries[cell]];
  }
  const colours = { size, rgba: new Uint8Array(words.buffer) };
  spreadColours(colours);
  return colours;
}
