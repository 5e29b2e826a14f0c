// The whole scan sorted into air, holder and materials by local contrast. Masks and the contrast method start from it.
import { join } from 'node:path';
import { clamp, product, sum } from '../common/geometry';
import { bytesOf } from '../common/voxel-types';
import type { PieceList } from '../engine/protocol/surface-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { labelModel, leastContrast, type GreyModel } from './model/settings';

export interface Surface {
  key: string;
  /** A volume of positions among the model's levels, the holder's included. */
  classes: string;
  counts: number[];
  /** The positions of the materials. */
  solids: number[];
  solidVoxels: number;
  /** The position among the materials of the commonest, from 0. */
  commonest: number;
  /** The file of the drift, and the spread of all but its extremes, as a share of the contrast. */
  drift: { path: string; spread: number };
  /** The grey values with as much smoothing as a threshold needs, and its σ in voxels. */
  steady: { path: string; smoothing: number };
}

/** Over the contrast of two phases: this much noise puts about one voxel in a million on the wrong side of halfway. */
const mostNoise = 0.105;

function smoothingFor(noise: number): number {
  return noise <= mostNoise ? 0 : Number(clamp(0.55 * (noise / mostNoise) ** 0.7, 0.55, 2).toFixed(2));
}

async function steadyGreys(grey: GreyVolume, smoothing: number, runtime: StepRuntime): Promise<string> {
  if (smoothing === 0) return grey.path;
  const { folder } = await runtime.keep('steady', [grey.key, smoothing], async (draft) => {
    await checkDiskSpace(draft, product(grey.size) * bytesOf(grey.type), 'Smoothing the scan');
    const filter = { kind: 'gaussian', sigma: smoothing } as const;
    return runtime.engine.run('filter', { volume: grey.path, filter, output: join(draft, 'grey.nrrd') });
  });
  return join(folder, 'grey.nrrd');
}

export async function findSurface(grey: GreyVolume, model: GreyModel, runtime: StepRuntime): Promise<Surface> {
  const plain = labelModel(model);
  const levels = [...plain.levels, ...(model.holder === undefined ? [] : [model.holder])].sort(
    (low, high) => low - high,
  );
  const solids = model.materials.map((level) => levels.indexOf(level));
  const smoothing = smoothingFor(model.noise / leastContrast(levels));
  const volume = await steadyGreys(grey, smoothing, runtime);
  const deviant = clamp(3.6 * Math.min(mostNoise, model.noise / (model.materials[0] - levels[0])), 0.15, 0.5);
  // Smoothing widens the edges that the drift must keep clear of.
  const request = {
    model: { ...plain, levels, blur: model.blur && Math.hypot(model.blur, smoothing) },
    solids,
    deviant,
  };
  const { key, folder, value } = await runtime.keep('surface', [grey.key, request, smoothing], async (draft) => {
    runtime.report({ task: 'Finding the surface' });
    await checkDiskSpace(draft, 1.1 * product(grey.size), 'Finding the surface');
    const files = { output: join(draft, 'classes.nrrd'), drift: join(draft, 'drift.nrrd') };
    return runtime.engine.run('surface', { ...request, ...files, volume });
  });
  return {
    ...{ key, solids, classes: join(folder, 'classes.nrrd'), counts: value.counts },
    solidVoxels: sum(solids.map((position) => value.counts[position])),
    commonest: solids.indexOf(value.commonest),
    drift: { path: join(folder, 'drift.nrrd'), spread: value.drift },
    steady: { path: volume, smoothing },
  };
}

export interface PieceQuery {
  wanted: number[];
  within?: { key: string; path: string };
  /** Joins voxels across faces only. */
  strict?: boolean;
  erode?: boolean;
}

export async function findPieces(
  { key, classes }: Pick<Surface, 'key' | 'classes'>,
  { wanted, within, strict = false, erode = false }: PieceQuery,
  runtime: StepRuntime,
): Promise<PieceList> {
  const request = { wanted, diagonals: !strict, erode };
  const run = (): Promise<PieceList> => runtime.engine.run('pieces', { ...request, classes, outline: within?.path });
  return (await runtime.keep('pieces', [key, request, within?.key], run)).value;
}

/** The share of a set that its largest piece holds. */
export function largestShare({ voxels, largest }: PieceList): number {
  return (largest.at(0)?.voxels ?? 0) / Math.max(1, voxels);
}
