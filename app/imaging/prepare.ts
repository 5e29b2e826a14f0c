import { join } from 'node:path';
import { z } from 'zod';
import { product } from '../common/geometry';
import { bytesOf } from '../common/voxel-types';
import type { GreyVolume, Workshop } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { crop } from './crop';
import type { Operation, Shape } from './operation';

const operations = { crop };

type OperationSchema = (typeof operations)[keyof typeof operations]['schema'];

export const operationSchema = z.discriminatedUnion(
  'op',
  Object.values(operations).map(({ schema }) => schema) as [OperationSchema],
);

export type OperationSettings = z.output<typeof operationSchema>;

function operationOf({ op }: OperationSettings): Operation {
  return operations[op];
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
  workshop: Workshop,
): Promise<GreyVolume & Shape> {
  const { size, spacing } = shapeAfter([settings], input);
  const file = 'grey.nrrd';
  const { key, folder, value } = await workshop.keep('prepare', { input: input.key, settings }, async (draft) => {
    workshop.report({ task: `Preparing: ${describeOperation(settings)}` });
    await checkDiskSpace(draft, product(size) * bytesOf(input.type), 'Preparing the scan');
    await operationOf(settings).apply(settings, input, join(draft, file), workshop);
    return workshop.engine.run('statistics', { volume: join(draft, file) });
  });
  return { path: join(folder, file), key, size, spacing, type: input.type, statistics: value };
}
