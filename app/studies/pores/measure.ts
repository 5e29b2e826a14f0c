// Each pore's size, shape and place.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { axisNames, product, type Triple } from '../../common/geometry';
import type { RecordColumn } from '../../common/records';
import type { StoredMap } from '../../engine/jobs';
import { poreMeasures, type Selection } from '../../engine/morphology-jobs';
import { readVolume } from '../../engine/volume-file';
import { checkDiskSpace } from '../../scans/limits';
import type { SegmentedImage, StudyContext } from '../study';
import type { PoreInputs } from './inputs';

export type Column = RecordColumn & { values: Float64Array };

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
}

/** Pores of fewer voxels across are found only in part, and noise looks like them. */
export const voxelsToDetect = 3;
/** Below this many voxels across, the steps of the voxels decide a pore's shape. */
const voxelsForShape = 5;
/** A gas pore is at least this round, and this thick for its length. */
export const gasPore = { sphericity: 0.8, aspect: 0.5 };

/** The window of the porosity map is this many of its cells wide. */
const mapCells = 7;

export async function measurePores(
  inputs: Pick<PoreInputs, 'direction' | 'connectivity' | 'mapWindow'>,
  selection: Selection,
  context: StudyContext,
): Promise<MeasuredPores> {
  const { size, spacing, classes, fine } = context.image;
  const windowVoxels = inputs.mapWindow === undefined ? Math.cbrt(product(size)) / 5 : inputs.mapWindow / spacing[0];
  const edge = Math.max(1, Math.round(windowVoxels / mapCells));
  const reach = Math.min((mapCells - 1) / 2, Math.floor(windowVoxels / 2));
  const request = {
    ...selection,
    diagonals: inputs.connectivity === 'corners',
    axis: axisNames.indexOf(inputs.direction),
  };
  const { key, folder, value } = await context.solve(
    'pores',
    { ...request, classes: classes.key, edge, reach },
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
      const found = await context.engine.run('pores', { ...request, ...files }, ({ fraction }) =>
        context.report({ task, fraction }),
      );
      await rm(scratch, { force: true });
      return found;
    },
  );
  const table = (await readVolume(join(folder, 'table.nrrd'))).values as Float64Array;
  const measures = Object.fromEntries(
    poreMeasures.map((name, column) => [name, table.subarray(column * value.count, (column + 1) * value.count)]),
  ) as MeasuredPores['measures'];
  const more = fine && ((await readVolume(join(folder, 'fine.nrrd'))).values as Float64Array);
  return {
    ...value,
    key,
    measures,
    contents: more?.subarray(0, value.count) ?? measures.voxels,
    confidences: more?.subarray(value.count, 2 * value.count),
    numbers: join(folder, 'numbers.nrrd'),
    map: { volume: join(folder, 'map.nrrd'), edge },
    mapWindow: (2 * reach + 1) * edge * spacing[0],
  };
}

export function shapeColumns(
  { measures, contents, confidences }: MeasuredPores,
  { spacing, lengthUnit }: SegmentedImage,
  arePores: boolean,
): Column[] {
  const volume = contents.map((voxels) => voxels * product(spacing));
  const diameter = volume.map((content) => Math.cbrt((6 * content) / Math.PI));
  // The area of a pore of a few voxels is uncertain enough to fall below that of a ball.
  const sphericity = measures.voxels.map((voxels, pore) =>
    Math.min(1, (Math.PI * Math.cbrt((6 * voxels * product(spacing)) / Math.PI) ** 2) / measures.area[pore]),
  );
  const shape = diameter.map((across, pore) => {
    // A flat defect holds little volume, but is wide enough to show its shape.
    const width = confidences ? Math.max(across, measures.middle[pore] / 1.5) : across;
    if (width < voxelsForShape * Math.max(...spacing)) return 2;
    return Number(sphericity[pore] < gasPore.sphericity || measures.short[pore] < gasPore.aspect * measures.long[pore]);
  });
  const length = (name: string, title: string, values: Float64Array): Column => ({
    name,
    title,
    unit: lengthUnit,
    values,
  });
  const power = (exponent: string): string => (lengthUnit === 'mm' ? `mm${exponent}` : `voxel${exponent}`);
  return [
    length('diameter', 'Diameter', diameter),
    { name: 'volume', title: 'Volume', unit: power('³'), values: volume },
    length('rootArea', '√area', measures.projectedArea.map(Math.sqrt)),
    { name: 'sphericity', title: 'Sphericity', unit: '', values: sphericity },
    {
      name: 'shape',
      title: 'Shape',
      unit: '',
      values: shape,
      words: [...(arePores ? ['gas', 'lack of fusion'] : ['round', 'irregular']), 'too small'],
    },
    ...(confidences ? [{ name: 'confidence', title: 'Confidence', unit: '', values: confidences }] : []),
    { name: 'open', title: 'Open', unit: '', values: measures.open, words: ['closed', 'open'] },
    { name: 'cut', title: "Cut by the scan's edge", unit: '', values: measures.cut, words: ['no', 'yes'] },
    length('depth', 'To the surface', measures.depth),
    length('gap', 'To the next', measures.gap),
    length('long', 'Long axis', measures.long),
    length('middle', 'Middle axis', measures.middle),
    length('short', 'Short axis', measures.short),
    { name: 'tilt', title: 'Short axis to the load', unit: '°', values: measures.tilt },
    { name: 'area', title: 'Surface', unit: power('²'), values: measures.area },
    length('x', 'Centre x', measures.centreX),
    length('y', 'Centre y', measures.centreY),
    length('z', 'Centre z', measures.centreZ),
  ];
}
