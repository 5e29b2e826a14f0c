import { colourTable, packColour, parseColour, phaseColour } from '../../../app/common/colours';
import { perAxis, product } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import type { Colours, SceneRequest } from './scene-request';

/** The colour and opacity of each of 256 levels, or of each phase, as RGBA bytes in one word. */
function palette({ values, map, opacity, level, visible, style }: SceneRequest): Uint32Array {
  const opacityAt = (share: number): number => {
    const place = Math.min(share * (opacity.length - 1), opacity.length - 1.000001);
    const alpha =
      opacity[Math.floor(place)] + (place % 1) * (opacity[Math.floor(place) + 1] - opacity[Math.floor(place)]);
    return style === 'surface' ? Number(map !== 'grey' || alpha >= 0.5) : alpha;
  };
  if (!values)
    return Uint32Array.from(visible, (_, phase) =>
      packColour(parseColour(phaseColour(phase)), opacityAt(phase / Math.max(1, visible.length - 1))),
    );
  const colours = map === 'grey' ? Array.from({ length: 256 }, (_, shade) => perAxis(() => shade)) : colourTable(map);
  return Uint32Array.from(colours, (colour, entry) =>
    packColour(colour, entry / 255 < level ? 0 : opacityAt(entry / 255)),
  );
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

export function colourVoxels(
  request: SceneRequest,
  values: VoxelArray | undefined,
  classes: VoxelArray | undefined,
): Colours {
  const { region, range, visible, clip } = request;
  const size = perAxis((axis) => region.size[axis] + 2);
  const [first, end] = [0, 1].map((side) =>
    perAxis((axis) => Math.round((clip[axis][side] * region.size[axis]) / 100)),
  );
  const [words, table, gain] = [new Uint32Array(product(size)), palette(request), 255 / (range[1] - range[0])];
  for (let z = first[2]; z < end[2]; z++) {
    for (let y = first[1]; y < end[1]; y++) {
      const [from, to] = [(z * region.size[1] + y) * region.size[0], ((z + 1) * size[1] + y + 1) * size[0] + 1];
      for (let x = first[0]; x < end[0]; x++) {
        const phase = classes ? classes[from + x] : 0;
        const value = values ? values[from + x] : 0;
        if ((classes && !visible[phase]) || Number.isNaN(value)) continue;
        const word = table[values ? Math.round(Math.min(255, Math.max(0, (value - range[0]) * gain))) : phase];
        if (word >>> 24 !== 0) words[to + x] = word;
      }
    }
  }
  const colours = { size, rgba: new Uint8Array(words.buffer) };
  spreadColours(colours);
  return colours;
}
