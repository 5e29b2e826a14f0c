// The crack that a run leaves, as the views, the report and the exports get it.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packMesh, unpackMesh, type CrackMesh } from '../../common/crack-mesh';
import type { Box, Triple } from '../../common/geometry';
import type { Kept } from '../../common/keep';
import { readVolume } from '../../engine/volume-file';
import type { Workshop } from '../../scans/import';
import { lengthsOf } from '../failure/plain-model';
import type { Outline } from '../study';
import { measureCrack, meshOf, type CrackShape } from './surface';

export interface StoredCrack {
  key: string;
  /** The path of a packed `CrackMesh`. */
  mesh: string;
  /** The path of a volume on the cells: the step in which each broke, counted from 1, or 0. */
  broken: string;
  /** The path of a volume on the cells that is NaN where they are empty. */
  solid: string;
  /** The part of the prepared scan that the cells cover, and the edges of its voxels. */
  box: Box;
  spacing: Triple;
  /** For each step of the fields, the step of the curve that it shows, counted from 1. */
  frames: number[];
}

export async function readCrack({ mesh }: StoredCrack): Promise<CrackMesh> {
  return unpackMesh(new Uint8Array(await readFile(mesh)).buffer);
}

export async function keepCrack(
  { key, folder, value }: Kept<{ frames: number[]; steps: unknown[] }>,
  { cells, periodic }: { cells: Triple; periodic: boolean },
  outline: Outline,
  workshop: Workshop,
): Promise<{ stored: StoredCrack; shape: CrackShape }> {
  const { from, size, spacing } = outline;
  const kept = await workshop.keep('crack', { key, from, size }, async (draft) => {
    const mesh = meshOf((await readVolume(join(folder, 'facets.nrrd'))).values, cells, outline);
    await writeFile(join(draft, 'mesh'), packMesh(mesh));
    return measureCrack(mesh, value.steps.length, spacing, periodic ? lengthsOf(outline) : undefined);
  });
  const stored = {
    key: kept.key,
    mesh: join(kept.folder, 'mesh'),
    broken: join(folder, 'broken.nrrd'),
    solid: join(folder, `damage-${value.frames[0]}.nrrd`),
    box: { from, size },
    spacing,
    frames: value.frames.map((step) => step + 1),
  };
  return { stored, shape: kept.value };
}
