// Cuts pieces from a specimen, and solves several at once.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { allEnded } from '../../common/all-ended';
import { perAxis, type Region, type Triple } from '../../common/geometry';
import type { Engine } from '../../engine/engine';
import type { Boundary, Pieces } from '../../engine/protocol/grid-jobs';
import { withScratchFolder } from '../../system/files';
import type { Specimen, StudyContext } from '../core/study';

export interface PieceRequest {
  /** A region that passes a face of the specimen goes on from the opposite one. */
  region: Region;
  materialOfClass: number[];
  boundary: Boundary;
  /** Segments the grey values anew, with these. */
  thresholds?: number[];
}

/** Writes the materials of a piece into the folder, without what carries no load. */
export async function cutPiece(
  specimen: Specimen,
  { region, materialOfClass, boundary, thresholds }: PieceRequest,
  folder: string,
  { engine, image }: StudyContext,
): Promise<{ path: string; blend?: string; spacing: Triple; windings: Pieces['windings'] }> {
  const [classes, path, shares] = ['classes', 'materials', 'shares'].map((name) => join(folder, `${name}.nrrd`));
  if (thresholds) {
    const from = perAxis((axis) => specimen.from[axis] + region.from[axis]);
    await engine.run('sample', { volume: image.grey.path, region: { ...region, from }, output: shares });
    await engine.run('segment', { volume: shares, thresholds, output: classes });
  } else {
    await engine.run('sample', { volume: specimen.classes.path, region, wrap: true, output: classes });
    if (specimen.blend) await engine.run('sample', { volume: specimen.blend.path, region, wrap: true, output: shares });
  }
  const { windings } = await engine.run('load-paths', { classes, materialOfClass, boundary, output: path });
  const spacing = perAxis((axis) => specimen.spacing[axis] * region.step[axis]);
  return { path, blend: specimen.blend && !thresholds ? shares : undefined, spacing, windings };
}

/** Each takes up to 120 MB. */
const mostAtOnce = 4;

/** Each region gets a scratch folder within `draft`, and a context whose engine is its own. */
export async function solveEach<Found>(
  { task, regions }: { task: string; regions: Region[] },
  draft: string,
  context: StudyContext,
  solve: (region: Region, folder: string, context: StudyContext) => Promise<Found>,
): Promise<{ found: Found[]; seconds: number }> {
  const [started, found] = [performance.now(), [] as Found[]];
  // Grids this small keep one thread busy far better than several.
  const threads = context.threads ?? availableParallelism();
  const lanes = Math.min(threads, regions.length, mostAtOnce);
  let [next, done] = [0, 0];
  const work = async (engine: Engine): Promise<void> => {
    for (let own = next++; own < regions.length; own = next++) {
      context.report({ task, fraction: done / regions.length });
      found[own] = await withScratchFolder((folder) => solve(regions[own], folder, { ...context, engine }), draft);
      done++;
    }
  };
  await context.engine
    .alone()
    .withThreads(Math.floor(threads / lanes))
    .withResidents((engine) => allEnded(Array.from({ length: lanes }, () => work(engine))));
  return { found, seconds: (performance.now() - started) / 1000 };
}
