// Finds and measures the pores of an image.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { axisNames, product, type Triple } from '../../common/geometry';
import { poreMeasures, type Selection } from '../../engine/protocol/morphology-jobs';
import type { StoredMap } from '../../engine/protocol/volume-jobs';
import { readColumns, readVolume } from '../../engine/volume-file';
import { isMetal } from '../../materials/metal';
import { checkDiskSpace } from '../../scans/limits';
import { matrixOf } from '../core/selection';
import type { StudyContext } from '../core/study';
import { solveOrEarlier } from './earlier-release';

export interface MeasuredPores {
  key: string;
  count: number;
  /** The path of the volume of pore numbers. */
  numbers: string;
  measures: Record<(typeof poreMeasures)[number], Float64Array>;
  /** In voxels, with the partial ones where the segmentation has them. They fall. */
  contents: Float64Array;
  /** The chance that another scan would find each again. Only local contrast gives it. */
  confidences?: Float64Array;
  profiles: Triple<[pores: number, specimen: number][]>;
  map: StoredMap;
  /** The edge of the map's window along x. */
  mapWindow: number;
  /** An earlier release left touching balls joined, and stored no contours, neighbours or second moments. */
  isEarlier: boolean;
}

interface PoreSettings {
  split?: 'auto' | 'yes' | 'no';
  boundary?: string;
  /** Whether a table of an earlier release will not do. */
  isFresh?: boolean;
  /** Of the load, along which pores are projected. */
  direction: (typeof axisNames)[number];
  connectivity: 'faces' | 'corners';
  /** In mm. */
  mapWindow?: number;
}

/** The window of the porosity map is this many of its cells wide. */
const mapCells = 7;

export async function measurePores(
  inputs: PoreSettings,
  selection: Selection,
  context: StudyContext,
): Promise<MeasuredPores> {
  const { size, spacing, classes, fine, masked, region } = context.image;
  const windowVoxels = inputs.mapWindow === undefined ? Math.cbrt(product(size)) / 5 : inputs.mapWindow / spacing[0];
  const edge = Math.max(1, Math.round(windowVoxels / mapCells));
  const reach = Math.min((mapCells - 1) / 2, Math.floor(windowVoxels / 2));
  const request = {
    ...selection,
    diagonals: inputs.connectivity === 'corners',
    axis: axisNames.indexOf(inputs.direction),
  };
  const { split = 'auto' } = inputs;
  const joins = {
    splits:
      split === 'auto'
        ? fine !== undefined || isMetal(context.image.phases.at(matrixOf(context.image))?.material)
        : split === 'yes',
    mayBePeriodic: !masked && !region && (inputs.boundary ?? 'periodic') === 'periodic',
  };
  const identity = { ...request, classes: classes.key, edge, reach };
  const { key, folder, value, isEarlier } = await solveOrEarlier(
    context,
    'pores',
    { inputs: { ...identity, ...joins }, earlier: inputs.isFresh ? undefined : identity },
    async (draft) => {
      const [task, scratch] = ['Measuring the pores', join(draft, 'scratch.nrrd')];
      context.report({ task, fraction: 0 });
      await checkDiskSpace(draft, 10 * product(size), task);
      const files = {
        map: { edge, reach, output: join(draft, 'map.nrrd') },
        numbers: join(draft, 'numbers.nrrd'),
        table: join(draft, 'table.nrrd'),
        fine: fine && { blend: fine.blend.path, sightings: fine.sightings, table: join(draft, 'fine.nrrd') },
        scratch,
      };
      const found = await context.engine.run('pores', { ...request, ...joins, ...files }, ({ fraction }) =>
        context.report({ task, fraction }),
      );
      await rm(scratch, { force: true });
      return found;
    },
  );
  const measures = await readColumns(join(folder, 'table.nrrd'), poreMeasures, value.count);
  if (isEarlier) {
    const none = new Float64Array(value.count);
    Object.assign(measures, { length: measures.long, jointArea: measures.projectedArea, cluster: none, touches: none });
  }
  const more = fine && ((await readVolume(join(folder, 'fine.nrrd'))).values as Float64Array);
  return {
    ...value,
    key,
    isEarlier,
    measures,
    contents: more?.subarray(0, value.count) ?? measures.voxels,
    confidences: more?.subarray(value.count, 2 * value.count),
    numbers: join(folder, 'numbers.nrrd'),
    map: { volume: join(folder, 'map.nrrd'), edge },
    mapWindow: (2 * reach + 1) * edge * spacing[0],
  };
}
