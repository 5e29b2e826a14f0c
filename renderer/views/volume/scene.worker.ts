// Fetches the reduced copies and builds a scene of them, away from the thread that answers the user.
import { messageOf } from '../../../app/common/errors';
import { product, type Region } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { getVoxels, isOutdated } from '../../api';
import { buildScene } from './build-scene';
import type { Scene, SceneRequest } from './scene-request';

export type SceneAnswer = { scene?: Scene; failure?: string };

/** One large answer, or one that reads much of the scan, would hold up the slices behind it. */
const [cellsInPiece, voxelsInPiece] = [2 ** 20, 2 ** 26];

/** The volumes of the last request, which the next one usually needs again. */
let held = new Map<string, VoxelArray>();

async function fetchInPieces(source: string, { from, size, step }: Region): Promise<VoxelArray> {
  const planes = Math.ceil(Math.min(cellsInPiece, voxelsInPiece / product(step)) / (size[0] * size[1]));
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

async function build(request: SceneRequest): Promise<Scene> {
  const needed = new Map<string, VoxelArray>();
  const scene = await buildScene(request, async (source, blocks) => {
    const key = JSON.stringify([source, blocks]);
    const values = needed.get(key) ?? held.get(key) ?? (await fetchInPieces(source, blocks));
    needed.set(key, values);
    return values;
  });
  held = needed;
  return scene;
}

addEventListener('message', ({ data }: MessageEvent<SceneRequest>) => {
  build(data).then(
    (scene) => postMessage({ scene } satisfies SceneAnswer),
    (error: unknown) =>
      postMessage({ failure: isOutdated(error) ? undefined : messageOf(error) } satisfies SceneAnswer),
  );
});
