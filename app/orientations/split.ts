// Splits the phases that have many orientations, so that each class of voxels has one material with fixed axes.
import { join } from 'node:path';
import { InputError } from '../common/errors';
import type { ClassPart } from '../engine/protocol/orientation-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { Rows } from '../mechanics/tensors';
import { mostOrientations, type Orientation } from './settings';
import { mapOrientations, type OrientationMap, type Scan } from './sources';

export interface OrientedImage {
  /** A volume of positions in `parts`. The position after the last is the air around the specimen. */
  classes: { path: string; key: string };
  /** The path of a volume with those positions plus one in the phases that are split, and 0 elsewhere. */
  rows: string;
  /** `parent` is a position among the phases. Those that are not split have one part, without a rotation. */
  parts: (ClassPart & { rotation?: Rows })[];
  /** For each phase that is split. */
  maps: (Pick<OrientationMap, 'generated' | 'measured'> | undefined)[];
}

/** Nothing, if no phase needs it. */
export async function splitByOrientation(
  phases: { orientation?: Orientation; voxels: number }[],
  scan: Scan,
  runtime: StepRuntime,
): Promise<OrientedImage | undefined> {
  const maps: (OrientationMap | undefined)[] = [];
  for (const [position, { orientation, voxels }] of phases.entries())
    maps.push(voxels > 0 ? await mapOrientations(orientation, position, scan, runtime) : undefined);
  if (!maps.some(Boolean)) return undefined;
  const filesIn = (folder: string): Record<'output' | 'rows', string> => ({
    output: join(folder, 'classes.nrrd'),
    rows: join(folder, 'rows.nrrd'),
  });
  const identity = [scan.classes.key, maps.map((map) => map?.numbers.key ?? null)];
  const { key, folder, value } = await runtime.keep('split-classes', identity, (draft) =>
    runtime.engine.run('split-classes', {
      ...{ classes: scan.classes.path, count: phases.length, most: mostOrientations + phases.length },
      splits: maps.flatMap((map, position) => (map ? { position, numbers: map.numbers.path } : [])),
      ...filesIn(draft),
    }),
  );
  if (!value) {
    throw new InputError(
      'too-many-grains',
      `The scan has more than ${mostOrientations} grains. Crop it, and check that the grain map holds grain numbers and not grey values.`,
    );
  }
  const parts = maps.flatMap((map, position) => {
    const own = value.filter(({ parent }) => parent === position);
    const rotations = map?.rotationsOf(own.map(({ number }) => number));
    return own.map((part, at) => ({ ...part, rotation: rotations?.[at] }));
  });
  const { output, rows } = filesIn(folder);
  return { classes: { key, path: output }, rows, parts, maps };
}
