import type { z } from 'zod';
import type { Region, Triple } from '../../common/geometry';
import type { Filter } from '../../engine/protocol/image-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';

/** The extent of a volume, known before its voxels are. */
export interface Shape {
  size: Triple;
  /** In mm where the voxel size is known, and else in voxels of the scan. */
  spacing: Triple;
}

/** A step of `prepare`. */
export interface Operation<Schema extends z.ZodObject = z.ZodObject> {
  schema: Schema;
  /** The shape of the output. Throws an InputError where the settings do not fit the input. */
  reshape?(settings: z.output<Schema>, shape: Shape): Shape;
  describe(settings: z.output<Schema>): string;
  /** What the engine is to do: a filter, or a region to copy. */
  filter(
    settings: z.output<Schema>,
    input: GreyVolume & Shape,
    output: Shape,
    runtime: StepRuntime,
  ): Filter | Region | Promise<Filter>;
}

export function defineOperation<Schema extends z.ZodObject>(operation: Operation<Schema>): Operation<Schema> {
  return operation;
}
