// The crack that a run leaves, as the views, the report and the exports get it.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packMesh } from '../../../common/crack-mesh';
import type { Triple } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { StepRuntime } from '../../../engine/step-runtime';
import { readVolume } from '../../../engine/volume-file';
import type { StoredSurface } from '../../core/stored-surface';
import type { SpecimenSpec } from '../../core/study';
import { lengthsOf } from '../../shared/failure/plain-model';
import { measureCrack, meshOf, type CrackShape } from './surface';

export async function keepCrack(
  { key, folder, value }: Kept<{ frames: number[]; steps: unknown[] }>,
  { cells, periodic }: { cells: Triple; periodic: boolean },
  spec: SpecimenSpec,
  runtime: StepRuntime,
): Promise<{ stored: StoredSurface; shape: CrackShape }> {
  const { from, size, spacing } = spec;
  const kept = await runtime.keep('crack', { key, from, size }, async (draft) => {
    const mesh = meshOf((await readVolume(join(folder, 'facets.nrrd'))).values, cells, spec);
    await writeFile(join(draft, 'mesh'), packMesh(mesh));
    return measureCrack(mesh, value.steps.length, spacing, periodic ? lengthsOf(spec) : undefined);
  });
  const stored = {
    key: kept.key,
    noun: 'crack',
    mesh: join(kept.folder, 'mesh'),
    broken: join(folder, 'broken.nrrd'),
    solid: join(folder, `damage-${value.frames[0]}.nrrd`),
    box: { from, size },
    spacing,
    frames: value.frames.map((step) => step + 1),
  };
  return { stored, shape: kept.value };
}
