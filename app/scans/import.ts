import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { InputError } from '../common/errors';
import { clamp, product, sum, type Triple } from '../common/geometry';
import { bytesOf, type VoxelType } from '../common/voxel-types';
import type { Statistics } from '../engine/protocol/volume-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import { readVolume, volumeHeader, type VolumeData } from '../engine/volume-file';
import { withScratchFolder } from '../system/files';
import { runWorker } from '../system/workers';
import type { Copied, CopyRequest } from './copy';
import { checkDiskSpace } from './limits';
import type { ScanSource } from './probe';
import type { ProbeAnswer } from './probe.worker';
import type { ScanRequest } from './settings';
import { canBeShared } from './slices';
import { ChoiceNeeded } from './source';

/** Grey values in a file that the engine can map. */
export interface GreyVolume {
  path: string;
  /** Stands for the voxels among the inputs of later steps. */
  key: string;
  size: Triple;
  type: VoxelType;
  statistics: Statistics;
}

export interface ImportedVolume extends GreyVolume {
  /** Over the values as the file stores them, in all channels; cropping and binning apply. */
  stored: { min: number; max: number; mean: number };
}

export async function openSource(request: ScanRequest, { signal }: Pick<StepRuntime, 'signal'>): Promise<ScanSource> {
  const answer = await runWorker<ScanRequest, ProbeAnswer>('probe', request, { signal });
  if ('choice' in answer) throw new ChoiceNeeded(answer.message, answer.choice);
  return answer.source;
}

/** Each worker holds a few slices and, for packed files, a decoder; more of them only wait for the disk. */
const mostWorkers = 6;
/** Fewer are read before another worker has started. */
const voxelsWorthAWorker = 4e6;

async function copyInParallel(source: ScanSource, output: string, runtime: StepRuntime): Promise<Copied[]> {
  const slices = source.region.size[2];
  const wanted = Math.min(
    runtime.threads ?? availableParallelism(),
    Math.ceil((slices * source.region.bin) / 16),
    Math.ceil((product(source.region.size) * source.region.bin ** 3) / voxelsWorthAWorker),
    slices,
  );
  const workers = canBeShared(source.parts) ? clamp(wanted, 1, mostWorkers) : 1;
  let done = 0;
  const onTick = (): void => runtime.report({ task: 'Reading the scan', fraction: ++done / slices });
  const stop = new AbortController();
  const cancel = (): void => stop.abort(runtime.signal?.reason);
  runtime.signal?.throwIfAborted();
  runtime.signal?.addEventListener('abort', cancel);
  const boundary = (worker: number): number => Math.floor((slices * worker) / workers);
  const runs = Array.from({ length: workers }, (_, worker) => {
    const request = { source, output, first: boundary(worker), end: boundary(worker + 1) };
    return runWorker<CopyRequest, Copied>('copy', request, { signal: stop.signal, onTick });
  });
  try {
    return await Promise.all(runs);
  } finally {
    stop.abort();
    await Promise.allSettled(runs);
    runtime.signal?.removeEventListener('abort', cancel);
  }
}

/** One slice, to show while the rest is read. It is the middle one, unless the file can be read only in order. */
export function firstLook(source: ScanSource): Promise<VolumeData> {
  const { from, size, bin } = source.region;
  const slice = canBeShared(source.parts) ? size[2] >> 1 : 0;
  const region = {
    ...source.region,
    from: [from[0], from[1], from[2] + slice * bin] as Triple,
    size: [size[0], size[1], 1] as Triple,
  };
  return withScratchFolder(async (folder) => {
    const output = join(folder, 'slice.nrrd');
    await writeFile(output, volumeHeader(region.size, source.type));
    await runWorker<CopyRequest, Copied>('copy', { source: { ...source, region }, output, first: 0, end: 1 }, {});
    return readVolume(output);
  });
}

export async function importSource(source: ScanSource, runtime: StepRuntime): Promise<ImportedVolume> {
  const { type, channels, channel, parts, signature, region } = source;
  const { size } = region;
  // The signature tells the files apart, so their folder may move.
  const layout = JSON.stringify(parts, (key, value: unknown) => (key === 'path' ? basename(value as string) : value));
  const inputs = { size: source.size, type, channel, layout, signature, region };
  const file = 'grey.nrrd';
  const { folder, value } = await runtime.keep('import', inputs, async (draft) => {
    await checkDiskSpace(draft, product(size) * bytesOf(type), 'Reading the scan');
    const volume = join(draft, file);
    await writeFile(volume, volumeHeader(size, type));
    const copies = await copyInParallel(source, volume, runtime);
    const statistics = await runtime.engine.run('statistics', { volume });
    if (statistics.notFinite === product(size)) {
      throw new InputError('empty-scan', 'The scan holds no finite value. Check its type, or export it again.');
    }
    const ranges = copies.map(({ stored }) => stored);
    const allChannels = {
      min: Math.min(...ranges.map(({ min }) => min)),
      max: Math.max(...ranges.map(({ max }) => max)),
      mean: sum(ranges.map((range) => range.sum)) / (product(size) * region.bin ** 3 * channels),
    };
    const { min, max, mean } = channels > 1 ? allChannels : statistics;
    const content = JSON.stringify([size, type, copies.flatMap(({ checksums }) => checksums)]);
    return { key: createHash('sha256').update(content).digest('hex'), statistics, stored: { min, max, mean } };
  });
  return { ...value, path: join(folder, file), size, type };
}
