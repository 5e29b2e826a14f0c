// The voxels of a run as streams, which each format wraps in its own header.
import { createWriteStream } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { product, wholeRegion, type Box, type Triple } from '../common/geometry';
import { asBytes, bytesOf, viewAs, voxelArrays, type VoxelType } from '../common/voxel-types';
import type { Engine } from '../engine/engine';
import { readVolumeHeader, valuesOf } from '../engine/volume-file';
import { isMasked } from '../project/runner';
import { checkDiskSpace } from '../scans/limits';
import { writeField, type FieldQuantity } from '../studies/core/fields';
import { withScratchFolder } from '../system/files';
import type { ExportSource } from './source';

export type Bytes = AsyncIterable<Uint8Array | string>;

/** Where a volume lies in the prepared scan. */
export interface Placing extends Box {
  spacing: Triple;
  /** False where the voxel size is unknown, and lengths are in voxels. */
  inMillimetres: boolean;
}

export interface Layer {
  type: VoxelType;
  components: number;
  /** Little-endian, with x fastest. */
  bytes(): Bytes;
}

export function placingOf({ size, spacing, results }: ExportSource, box: Box = { from: [0, 0, 0], size }): Placing {
  return { from: box.from, size: box.size, spacing, inMillimetres: results.scan.lengthUnit === 'mm' };
}

export function lengthOf({ type, components }: Layer, { size }: Box): number {
  return product(size) * components * bytesOf(type);
}

/** `bytes` is about how long the file will be. */
export async function writeStream(path: string, bytes: number, content: Bytes | Iterable<string>): Promise<void> {
  await checkDiskSpace(dirname(path), bytes, 'The export');
  await pipeline(content, createWriteStream(path));
}

export async function storedLayer(path: string): Promise<Layer> {
  return { type: (await readVolumeHeader(path)).type, components: 1, bytes: () => valuesOf(path) };
}

/** The air around a masked specimen has the label after the largest. */
function airLabel({ labels }: ExportSource): number {
  return Math.max(...labels) + 1;
}

export function labelKey(source: ExportSource): string[] {
  const { phases } = source.results;
  const air = isMasked(source.results) ? [`${airLabel(source)}: outside the specimen`] : [];
  return [...phases.map(({ label, name }) => `${label}: ${name}`), ...air];
}

/** The labels as the recipe has them, in the smallest type that holds them. */
export async function labelLayer(source: ExportSource): Promise<Layer> {
  const stored = await storedLayer(source.classes);
  const labels = isMasked(source.results) ? [...source.labels, airLabel(source)] : source.labels;
  if (labels.every((label, position) => label === position)) return stored;
  const holds = (type: VoxelType): boolean =>
    voxelArrays[type].from(labels).every((value, position) => value === labels[position]);
  const type = (['uint8', 'uint16', 'int32'] as const).find(holds) ?? 'float64';
  return {
    type,
    components: 1,
    async *bytes() {
      for await (const piece of valuesOf(source.classes)) {
        const positions = viewAs(stored.type, piece);
        const values = new voxelArrays[type](positions.length);
        for (let voxel = 0; voxel < values.length; voxel++) values[voxel] = labels[positions[voxel]];
        yield asBytes(values);
      }
    },
  };
}

/** Derives the fields one at a time, in a folder beside the export, since the system's own may be small. */
export function withFieldLayers<Result>(
  folder: string,
  engine: Engine,
  use: (layerOf: (quantity: FieldQuantity, options?: { step?: number; vectors?: boolean }) => Layer) => Promise<Result>,
): Promise<Result> {
  return withScratchFolder(
    (scratch) =>
      use((quantity, options) => ({
        type: 'float32',
        components: options?.vectors ? 3 : 1,
        async *bytes() {
          const path = join(scratch, 'field.nrrd');
          // The engine maps the file, and could not say that the disk is full.
          await checkDiskSpace(scratch, (options?.vectors ? 24 : 8) * product(quantity.box.size), 'Exporting a field');
          await writeField(engine, quantity, wholeRegion(quantity.box.size), path, options);
          yield* valuesOf(path);
        },
      })),
    folder,
  );
}
