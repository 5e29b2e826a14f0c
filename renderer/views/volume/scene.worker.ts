// Fetches the reduced copies and colours them, away from the thread that answers the user.
import { messageOf } from '../../../app/common/errors';
import { perAxis, type Region } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { getVoxels, isOutdated } from '../../api';
import { colourVoxels } from './colour-voxels';
import type { Scene, SceneRequest } from './scene-request';
import { deform, surfaceOf } from './surface';

export type SceneAnswer = { scene?: Scene; failure?: string };

/** One large answer would hold up the slices behind it. */
const voxelsInPiece = 2 ** 20;

/** The volumes of the last request, which the next one usually needs again. */
let held = new Map<string, VoxelArray>();

async function fetchInPieces(source: string, { from, size, step }: Region): Promise<VoxelArray> {
  const planes = Math.ceil(voxelsInPiece / (size[0] * size[1]));
  let whole: VoxelArray | undefined;
  for (let z = 0; z < size[2]; z += planes) {
    const count = Math.min(planes, size[2] - z);
    const piece = await getVoxels(source, {
      from: [from[0], from[1], from[2] + z * step[2]],
      size: [size[0], size[1], count],
      step,
    });
    whole ??= new (piece.constructor as new (length: number) => VoxelArray)((piece.length / count) * size[2]);
    whole.set(piece, (piece.length / count) * z);
  }
  return whole as VoxelArray;
}

async function loadVolumes(sources: (string | undefined)[], region: Region): Promise<(VoxelArray | undefined)[]> {
  const needed = new Map<string, VoxelArray>();
  const keyOf = (source: string | undefined): string => JSON.stringify([source, region]);
  for (const source of new Set(sources)) {
    if (source !== undefined)
      needed.set(keyOf(source), held.get(keyOf(source)) ?? (await fetchInPieces(source, region)));
  }
  held = needed;
  return sources.map((source) => needed.get(keyOf(source)));
}

async function build(request: SceneRequest): Promise<Scene> {
  const { region, displacements } = request;
  const [values, classes, now, full, occupancy] = await loadVolumes(
    [request.values, request.classes, displacements?.now, displacements?.full, request.occupancy],
    region,
  );
  const lengths = perAxis((axis) => region.size[axis] * region.step[axis] * request.spacing[axis]);
  const longest = Math.max(...lengths);
  const extent = perAxis((axis) => lengths[axis] / longest);
  const spacing = perAxis((axis) => extent[axis] / region.size[axis]);
  const placing = { extent, spacing, origin: perAxis((axis) => -(extent[axis] + spacing[axis]) / 2) };
  const voxels = colourVoxels(request, values, classes);
  if (request.style === 'volume') return { ...placing, content: voxels, voxels };
  const surface = surfaceOf(voxels, placing, occupancy);
  if (!now || !full) return { ...placing, content: surface, voxels, translucent: request.translucent };
  let largest = Number.MIN_VALUE;
  for (const component of full) largest = Math.max(largest, Math.abs(component));
  const factor = request.deformation / 100 / largest;
  return { ...placing, content: deform(surface, placing, region.size, now, factor), magnification: factor * longest };
}

addEventListener('message', ({ data }: MessageEvent<SceneRequest>) => {
  build(data).then(
    (scene) => postMessage({ scene } satisfies SceneAnswer),
    (error: unknown) =>
      postMessage({ failure: isOutdated(error) ? undefined : messageOf(error) } satisfies SceneAnswer),
  );
});
