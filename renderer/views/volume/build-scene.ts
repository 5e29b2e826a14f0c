// A scene from its request: the reduced copy, the enlarged part of it, and the translucent body around both.
import type { Colour } from '../../../app/common/colours';
import {
  axes,
  blocksOf,
  clamp,
  perAxis,
  product,
  type Box,
  type Region,
  type Triple,
} from '../../../app/common/geometry';
import { surfaceLevel } from '../../../app/common/levels';
import { bodyOf, cellsOf, shadesOf, type Load } from './cells';
import { colourVoxels } from './colour-voxels';
import { coloursOn, deform, ownersOf, placed, type Paint } from './paint-surface';
import type { Bounds, Cells, Placing, Scene, SceneRequest, Surface } from './scene-request';
import { cornerOffsets, countQuads, netOf, trimmed, type Net } from './surface-net';

interface Copy {
  blocks: Region;
  cells: Cells;
}

type Content = Pick<Scene, 'content' | 'targets' | 'magnification' | 'detailStep'>;

const plainSurface: Colour = [214, 218, 224];

function longestEdge({ size, spacing }: SceneRequest): number {
  return Math.max(...axes.map((axis) => size[axis] * spacing[axis]));
}

function placingOf(request: SceneRequest, { from, step }: Region): Placing {
  const voxel = perAxis((axis) => request.spacing[axis] / longestEdge(request));
  return {
    spacing: perAxis((axis) => step[axis] * voxel[axis]),
    origin: perAxis((axis) => (from[axis] - step[axis] / 2 - request.size[axis] / 2) * voxel[axis]),
  };
}

/** The finest copy of the box whose surface the graphics card can draw. */
async function copyOf(request: SceneRequest, box: Box, load: Load): Promise<Copy> {
  const { capacity, shows, style } = request;
  for (let most = capacity.cells; ;) {
    const blocks = blocksOf(box, most, capacity.side);
    const cells = await (shows === 'crack' ? bodyOf(request, undefined, blocks, load) : cellsOf(request, blocks, load));
    const excess = style === 'surface' ? countQuads(cells) / capacity.quads : 0;
    if (excess <= 1) return { blocks, cells };
    most = product(blocks.size) / Math.max(1.3, excess);
  }
}

/** The more layers of it a ray passes, the clearer each must be. */
function translucent(request: SceneRequest, net: Net, blocks: Region): Surface {
  const [x, y, z] = blocks.size;
  const layers = net.quads.length / 5 / (x * y + y * z + z * x);
  return placed(net, placingOf(request, blocks), clamp(0.65 / layers, 0.02, 0.27));
}

/** Nothing where the marks are the skin themselves, as those of particles or of a deviation are. */
async function bodyAround(request: SceneRequest, { blocks, cells }: Copy, load: Load): Promise<Surface[]> {
  const body = await bodyOf(request, cells, blocks, load);
  if (countQuads(body) > request.capacity.quads) return [];
  const [net, offsets] = [netOf(body), cornerOffsets(body.size)];
  const bare = net.cubes.filter((cube) => offsets.every((offset) => cells.levels[cube + offset] < surfaceLevel));
  return 2 * bare.length > net.cubes.length ? [translucent(request, net, blocks)] : [];
}

async function paintOf(request: SceneRequest, blocks: Region, load: Load): Promise<Paint> {
  const {
    shows,
    colours,
    box,
    size,
    range: [low, high],
  } = request;
  if (shows === 'field') return { colours, neutral: clamp((-255 * low) / (high - low), 0, 255) };
  const faces = perAxis((axis): [boolean, boolean] => [
    box.from[axis] > 0,
    box.from[axis] + box.size[axis] < size[axis],
  ]);
  const cut = faces.flat().includes(true) ? { faces, shades: await shadesOf(request, blocks, load) } : undefined;
  return { colours: shows === 'none' ? [plainSurface] : colours, neutral: 0, cut };
}

/** Whether a point of a net lies in the detail, at least `margin` voxels from those of its faces that lie within the scene. */
function liesIn(
  { from, size }: Box,
  { box }: SceneRequest,
  net: Net,
  blocks: Region,
  margin: Triple,
): (point: number) => boolean {
  return (point) =>
    axes.every((axis) => {
      const place = blocks.from[axis] + (net.points[3 * point + axis] - 0.5) * blocks.step[axis];
      const end = from[axis] + size[axis];
      return (
        (from[axis] === box.from[axis] || place > from[axis] + margin[axis]) &&
        (end === box.from[axis] + box.size[axis] || place < end - margin[axis])
      );
    });
}

async function surfaceOf(
  request: SceneRequest,
  { blocks, cells }: Copy,
  net: Net,
  load: Load,
): Promise<[Surface, Uint32Array]> {
  const paint = await paintOf(request, blocks, load);
  const owners = ownersOf(net, cells, paint.neutral);
  return [{ ...placed(net, placingOf(request, blocks)), colours: coloursOn(net, cells, owners, paint) }, owners];
}

async function deformed(
  request: SceneRequest,
  copy: Copy,
  sources: { now: string; full: string },
  load: Load,
): Promise<Content> {
  const { from, size, step } = copy.blocks;
  // The middle of each block, except where the scan ends before the middle of the last.
  const middles = perAxis((axis) =>
    Math.min(from[axis] + (step[axis] >> 1), request.size[axis] - 1 - (size[axis] - 1) * step[axis]),
  );
  const [now, full] = [
    await load(sources.now, { from: middles, size, step }),
    await load(sources.full, { from: middles, size, step }),
  ];
  let largest = Number.MIN_VALUE;
  for (const component of full) largest = Math.max(largest, Math.abs(component) || 0);
  const factor = request.deformation / 100 / largest;
  const [surface, owners] = await surfaceOf(request, copy, netOf(copy.cells), load);
  deform(surface, owners, copy.cells.size, now, factor);
  return { content: [surface], targets: undefined, magnification: factor * longestEdge(request) };
}

async function surfaces(request: SceneRequest, copy: Copy, load: Load): Promise<Content> {
  const { detail } = request;
  const [net, body] = [netOf(copy.cells), request.body ? await bodyAround(request, copy, load) : []];
  const close = detail && product(copy.blocks.step) > 1 ? await copyOf(request, detail, load) : undefined;
  if (!detail || !close || product(close.blocks.step) >= product(copy.blocks.step))
    return { content: [(await surfaceOf(request, copy, net, load))[0], ...body] };
  // The two overlap a little, so that no gap opens between them.
  const closeNet = netOf(close.cells);
  const isClose = liesIn(
    detail,
    request,
    closeNet,
    close.blocks,
    perAxis((axis) => 2 * close.blocks.step[axis]),
  );
  const isCovered = liesIn(
    detail,
    request,
    net,
    copy.blocks,
    perAxis((axis) => 2 * close.blocks.step[axis]),
  );
  const [far] = await surfaceOf(
    request,
    copy,
    trimmed(net, (point) => !isCovered(point)),
    load,
  );
  const [near] = await surfaceOf(request, close, trimmed(closeNet, isClose), load);
  return { content: [far, near, ...body], detailStep: close.blocks.step };
}

function boundsOf(content: Scene['content']): Bounds | undefined {
  const [least, most] = [Infinity, -Infinity].map((start) => perAxis(() => start));
  for (const part of content) {
    if (!('points' in part)) return undefined;
    part.points.forEach((place, entry) => {
      least[entry % 3] = Math.min(least[entry % 3], place);
      most[entry % 3] = Math.max(most[entry % 3], place);
    });
  }
  const extent = perAxis((axis) => most[axis] - least[axis]);
  return Math.max(...extent) > 0.3 ? { extent, centre: perAxis((axis) => (least[axis] + most[axis]) / 2) } : undefined;
}

async function contentOf(request: SceneRequest, copy: Copy, load: Load): Promise<Content> {
  if (request.shows === 'crack') return { content: [translucent(request, netOf(copy.cells), copy.blocks)] };
  if (request.style === 'volume') return { content: [colourVoxels(request, copy.cells)] };
  return request.displacements ? deformed(request, copy, request.displacements, load) : surfaces(request, copy, load);
}

export async function buildScene(request: SceneRequest, load: Load): Promise<Scene> {
  const { shows, size, spacing, box, level, displacements, detail } = request;
  const copy = await copyOf(request, box, load);
  const { blocks, cells } = copy;
  const extent = perAxis((axis) => (size[axis] * spacing[axis]) / longestEdge(request));
  const found = await contentOf(request, copy, load);
  const isWhole = product(box.size) === product(size) && level === 0 && !displacements && !detail;
  // The grey values are shown to be cropped, which needs the whole scan in view.
  const bounds =
    shows === 'none' ? { extent, centre: perAxis(() => 0) } : isWhole ? boundsOf(found.content) : undefined;
  return {
    ...placingOf(request, blocks),
    shows,
    extent,
    bounds,
    blocks,
    targets: { size: cells.size, levels: cells.levels },
    ...found,
  };
}
