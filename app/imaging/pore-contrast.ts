// Beam hardening leaves a pore deep in a part brighter than the air around that part, so that it would be read too small.
import { clamp, perAxis, product, sum, type Triple } from '../common/geometry';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import type { Mask } from './mask-record';
import { quantiles, sampleGreys, spreadOut, voxelOf } from './model/samples';
import type { GreyModel } from './model/settings';
import { findHull } from './specimen';
import { findPieces, type Surface } from './surface';

/** The pores' contrast over that of the air, and its standard error. */
interface Estimate {
  value: number;
  error: number;
}

interface Setting {
  grey: GreyVolume;
  model: GreyModel;
  /** Of the air, and of the solid that holds the pores. */
  levels: number[];
  mask: Mask | undefined;
  runtime: StepRuntime;
}

const patchCount = 16;
/** Pores of fewer voxels never show their own grey value. */
const leastVoxels = 25;
const leastOpenSamples = 150;

/** `radius` is that of the typical pore, in voxels. */
async function fitAt(
  centres: Triple[],
  radius: number,
  { grey, model, levels: [dark, bright], mask, runtime }: Setting,
): Promise<Estimate[]> {
  if (centres.length === 0 || model.blur === 0) return [];
  const request = {
    volume: grey.path,
    outline: mask?.path,
    centres,
    dark,
    bright,
    blur: model.blur,
    noise: model.noise,
  };
  const fit = await runtime.engine.run('fit-edges', request);
  if (fit.correction >= 1) return [];
  // The smaller a pore is against the blur, the further its own grey value lies beyond those that it shows.
  const scatter =
    ((0.04 + model.noise / (bright - dark)) * ((3.2 * model.blur) / radius) ** 2) / Math.sqrt(centres.length);
  const value = clamp((fit.bright - fit.dark) / (fit.bright - dark), 0.6, 1.05);
  return [{ value, error: Math.hypot(0.012, 0.6 * fit.correction, scatter) }];
}

/** From the middles of wide pores, or else from their edges. */
async function measurePorous(surface: Surface, setting: Setting): Promise<Estimate[]> {
  const {
    grey,
    model,
    levels: [dark, bright],
    mask,
    runtime,
  } = setting;
  // The air around the specimen is darker than that in its pores, with a mask or without.
  const { from, size } = (mask ?? (await findHull(surface, surface.solids, undefined, grey, runtime))).innerBox;
  const inside = (await sampleGreys(grey, undefined, runtime)).filter((sample) =>
    voxelOf(sample).every((place, axis) => place >= from[axis] && place < from[axis] + size[axis]),
  );
  const shareOf = (value: number): number => (value - dark) / (bright - dark);
  const open = inside.filter(({ smooth, aroundMost }) => shareOf(smooth) < 0.3 && shareOf(aroundMost) < 0.35);
  if (open.length >= leastOpenSamples && model.blur < 1.4) {
    const [floor] = quantiles(
      open.map(({ smooth }) => shareOf(smooth)),
      0.5,
    );
    // Pores that darken all the way to their middles have no one level, as when the blur has long tails.
    return [{ value: 1 - floor, error: Math.hypot(0.008, Math.min(0, floor) / 2) }];
  }
  const onEdges = inside.filter(({ smooth }) => Math.abs(shareOf(smooth) - 0.5) < 0.15);
  return fitAt(spreadOut(onEdges, patchCount).map(voxelOf), Infinity, setting);
}

export async function calibratePores(surface: Surface, setting: Setting): Promise<Estimate> {
  const { grey, mask, runtime } = setting;
  const { voxels, largest } = await findPieces(surface, { wanted: [0], within: mask }, runtime);
  // A crack can be thin and dark, or thick and pale. Only a round pore tells which.
  const round = largest
    .filter((pore) => pore.voxels >= Math.max(leastVoxels, 0.15 * Math.max(...pore.box.size) ** 3))
    .slice(0, patchCount);
  // A patch in the middle of a large pore would hold no edge.
  const centres = round.map(({ voxel, box }) =>
    perAxis((axis) => (axis === 0 && box.size[0] > 12 ? box.from[0] : voxel[axis])),
  );
  const radius = Math.cbrt((0.75 * sum(round.map((pore) => pore.voxels))) / Math.PI / round.length);
  const isPorous = voxels > 0.1 * (mask?.voxels ?? product(grey.size));
  // Hardening takes a few percent in most scans, and more where they are cupped. Shading, which looks alike, takes none.
  const loss = 0.04 + Math.min(0.3, surface.drift.spread) / 2;
  const usual = { value: 1 - loss, error: 0.03 + 0.7 * loss };
  const estimates = [usual, ...(await (isPorous ? measurePorous(surface, setting) : fitAt(centres, radius, setting)))];
  const weight = sum(estimates.map(({ error }) => error ** -2));
  return { value: sum(estimates.map(({ value, error }) => value / error ** 2)) / weight, error: weight ** -0.5 };
}
