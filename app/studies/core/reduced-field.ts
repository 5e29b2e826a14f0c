// A smaller copy of a field that keeps its peaks.
import { join } from 'node:path';
import { perAxis, product, wholeRegion, type Region, type Triple } from '../../common/geometry';
import type { Engine } from '../../engine/engine';
import { writeVolume, type VolumeData } from '../../engine/volume-file';
import { withScratchFolder } from '../../system/files';
import { sampleWithin } from './embed-region';
import { fieldJob, type FieldQuantity } from './fields';

/** A scan with more voxels is solved on boxels, so that a look at every second voxel misses no cell. */
const mostSamples = 2 ** 27;
const samplesInSlab = 2 ** 23;

/** The voxels from one sample to the next. They divide the blocks. */
function stridesFor(step: Triple, voxels: number): Triple {
  const wanted = Math.cbrt(voxels / mostSamples);
  return perAxis((axis) => {
    const divisors = Array.from({ length: step[axis] }, (_, less) => less + 1).filter((own) => step[axis] % own === 0);
    return divisors.find((own) => own >= wanted) ?? step[axis];
  });
}

async function reduceSlab(
  engine: Engine,
  quantity: FieldQuantity,
  { from, size, step }: Region,
  { stride, load, volume }: { stride: Triple; load: number; volume: string },
): Promise<VolumeData> {
  const inBlock = perAxis((axis) => step[axis] / stride[axis]);
  const samples = perAxis((axis) => size[axis] * inBlock[axis]);
  const samplesOf = (inner: Region): Promise<VolumeData> => engine.load(...fieldJob(quantity, inner, { step: load }));
  await writeVolume(volume, await sampleWithin(quantity.box, { from, size: samples, step: stride }, 1, samplesOf));
  return engine.load('reduce', { volume, region: { ...wholeRegion(size), step: inBlock }, by: 'peak' });
}

/**
 * Two values for each block of the prepared scan: the one farthest from zero, and the share of the block that has a value.
 * `load` is the step of the field.
 */
export function reduceField(engine: Engine, quantity: FieldQuantity, blocks: Region, load = -1): Promise<VolumeData> {
  const { from, size, step } = blocks;
  const stride = stridesFor(step, product(quantity.box.size));
  const planes = Math.ceil((samplesInSlab * product(stride)) / (size[0] * size[1] * product(step)));
  return withScratchFolder(async (folder) => {
    const values = new Float32Array(2 * product(size));
    for (let z = 0; z < size[2]; z += planes) {
      const slab: Region = {
        from: [from[0], from[1], from[2] + z * step[2]],
        size: [size[0], size[1], Math.min(planes, size[2] - z)],
        step,
      };
      const found = await reduceSlab(engine, quantity, slab, { stride, load, volume: join(folder, 'slab.nrrd') });
      values.set(found.values, 2 * z * size[0] * size[1]);
    }
    return { size, type: 'float32', values };
  });
}
