// A block that just fills its scan has its blurred surface in the outermost voxels. That rim would be read as a flat pore.
import { axes, perAxis, type Axis, type Box } from '../../common/geometry';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';
import type { Levels } from './levels';
import { quantiles } from './samples';

/** In voxels. The layer under these is the measure for them. */
export const widestRim = 3;
const mostAcross = 96;

/** The grey values of each layer at a face, from the outside in. */
async function layersAt(grey: GreyVolume, axis: Axis, isFar: boolean, { engine }: StepRuntime): Promise<number[][]> {
  const step = perAxis((own) => (own === axis ? 1 : Math.ceil(grey.size[own] / mostAcross)));
  const size = perAxis((own) => (own === axis ? widestRim + 1 : Math.ceil(grey.size[own] / step[own])));
  const from = perAxis((own) => (own === axis && isFar ? grey.size[own] - size[own] : 0));
  const { values } = await engine.load('sample', { volume: grey.path, region: { from, size, step } });
  const stride = [1, size[0], size[0] * size[1]][axis];
  const layers = Array.from({ length: size[axis] }, (): number[] => []);
  values.forEach((value, offset) => layers[Math.floor(offset / stride) % size[axis]].push(value));
  return isFar ? layers.reverse() : layers;
}

/** In layers. A face with air before it has none, and nor has one that cuts a porous body, whose layers differ anyway. */
function rimOf(layers: number[][], { levels, noise }: Levels): number {
  const air = levels.length > 1 ? levels[0].grey : levels[0].grey - 20 * noise;
  const [lower, solid] = quantiles(layers[widestRim], 0.4, 0.7);
  const contrast = solid - air;
  if (!(contrast > 0) || lower - air < 0.7 * ((levels.at(1) ?? levels[0]).grey - air)) return 0;
  const drops = layers.map((layer) => (solid - quantiles(layer, 0.7)[0]) / contrast);
  return drops[0] > 0.08 && drops[0] < 0.7 ? drops.findIndex((drop) => drop < 0.07) : 0;
}

/** All of the scan but its rims. */
export async function findBoxWithinRims(grey: GreyVolume, levels: Levels, runtime: StepRuntime): Promise<Box> {
  const { value } = await runtime.keep('rims', [grey.key], async () => {
    const box: Box = { from: [0, 0, 0], size: [...grey.size] };
    for (const axis of axes.filter((own) => grey.size[own] > 6 * widestRim)) {
      box.from[axis] = rimOf(await layersAt(grey, axis, false, runtime), levels);
      box.size[axis] -= box.from[axis] + rimOf(await layersAt(grey, axis, true, runtime), levels);
    }
    return box;
  });
  return value;
}
