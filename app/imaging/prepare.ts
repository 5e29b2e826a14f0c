import { join } from 'node:path';
import * as z from 'zod';
import { product } from '../common/geometry';
import { tidy } from '../common/units';
import { bytesOf } from '../common/voxel-types';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { crop } from './operations/crop';
import { beamHardening, gaussian, invert, median, nonLocalMeans, rings } from './operations/filters';
import { align, bin, flip, resample, rotate } from './operations/geometry';
import type { Operation, Shape } from './operations/operation';
import { outliers, padding } from './operations/repairs';

const operations = [
  crop,
  bin,
  resample,
  flip,
  rotate,
  align,
  invert,
  gaussian,
  median,
  nonLocalMeans,
  beamHardening,
  rings,
  padding,
  outliers,
];

export const operationSchema = z.discriminatedUnion(
  'op',
  operations.map(({ schema }) => schema) as [(typeof operations)[number]['schema']],
);

export type OperationSettings = z.output<typeof operationSchema>;

export function operationOf({ op }: OperationSettings): Operation {
  return operations.find(({ schema }) => schema.shape.op.value === op) as Operation;
}

export function describeOperation(settings: OperationSettings): string {
  return operationOf(settings).describe(settings);
}

export function shapeAfter(steps: OperationSettings[], shape: Shape): Shape {
  return steps.reduce((before, settings) => operationOf(settings).reshape?.(settings, before) ?? before, shape);
}

export async function prepareVolume(
  input: GreyVolume & Shape,
  settings: OperationSettings,
  runtime: StepRuntime,
): Promise<GreyVolume & Shape> {
  const { size, spacing } = shapeAfter([settings], input);
  // Only the proportions of the voxels matter, so giving their size repeats nothing.
  const proportions = [...input.spacing, ...spacing].map((edge) => tidy(edge / input.spacing[0]));
  const file = 'grey.nrrd';
  const { key, folder, value } = await runtime.keep(
    'prepare',
    { input: input.key, settings, proportions },
    async (draft) => {
      const [task, output] = [`Preparing: ${describeOperation(settings)}`, join(draft, file)];
      runtime.report({ task });
      await checkDiskSpace(draft, product(size) * bytesOf(input.type), 'Preparing the scan');
      const filter = await operationOf(settings).filter(settings, input, { size, spacing }, runtime);
      if ('from' in filter) await runtime.engine.run('sample', { volume: input.path, region: filter, output });
      else
        await runtime.engine.run('filter', { volume: input.path, filter, size, output }, ({ fraction }) =>
          runtime.report({ task, fraction }),
        );
      return runtime.engine.run('statistics', { volume: output });
    },
  );
  return { path: join(folder, file), key, size, spacing, type: input.type, statistics: value };
}
