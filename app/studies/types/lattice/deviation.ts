// How far the scanned surface lies from the designed one, and the powder that lies loose between the struts.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { clamp, product, sum } from '../../../common/geometry';
import type { MappedQuantity } from '../../core/fields';
import type { StudyContext } from '../../core/study';
import type { Aligned } from './align';

/** In mm, positive where there is more solid than was designed. `low` and `high` leave out 5 % of the surface each. */
export interface Deviation {
  mean: number;
  rootMeanSquare: number;
  low: number;
  high: number;
  /** The middle of each bin, and its share of the surface. */
  histogram: [number, number][];
}

export interface Powder {
  count: number;
  /** In mm³. */
  volume: number;
  /** Of balls with the particles' volumes. Null without particles. */
  meanDiameter: number | null;
  /** Loose pieces too small to tell from noise. They are in none of the above. */
  specks: number;
}

export interface Surfaces {
  deviation: Deviation;
  powder: Powder;
  quantities: MappedQuantity[];
  /** The path of the volume of strut numbers, if the design has struts. */
  numbers: string;
}

export const leastParticleVoxels = 8;
const bins = 41;

function summariseDeviation(sample: number[], reach: number): Deviation {
  const sorted = Float64Array.from(sample).sort();
  const at = (share: number): number => sorted.at(Math.round(share * (sorted.length - 1))) ?? 0;
  const count = Math.max(1, sample.length);
  const width = (2 * reach) / (bins - 1);
  const histogram = Array.from({ length: bins }, (_, bin): [number, number] => [bin * width - reach, 0]);
  for (const value of sample) histogram[clamp(Math.round((value + reach) / width), 0, bins - 1)][1] += 1 / count;
  return {
    mean: sum(sample) / count,
    rootMeanSquare: Math.sqrt(sum(sample.map((value) => value ** 2)) / count),
    low: at(0.05),
    high: at(0.95),
    histogram,
  };
}

function summarisePowder(pieces: number[], voxelVolume: number): Powder {
  const volumes = pieces.filter((voxels) => voxels >= leastParticleVoxels).map((voxels) => voxels * voxelVolume);
  const diameters = volumes.map((volume) => Math.cbrt((6 * volume) / Math.PI));
  return {
    count: volumes.length,
    volume: sum(volumes),
    meanDiameter: volumes.length > 0 ? sum(diameters) / volumes.length : null,
    specks: pieces.length - volumes.length,
  };
}

export async function compareSurfaces(aligned: Aligned, context: StudyContext): Promise<Surfaces> {
  const { design, part, pose, fit } = aligned;
  const reach = 2 * fit.tolerance;
  const { folder, value } = await context.solve('deviation', aligned.key, async (draft) => {
    context.report({ task: 'Comparing the surfaces' });
    const [scratch, powder, output] = ['scratch', 'powder', 'deviation'].map((name) => join(draft, `${name}.nrrd`));
    const numbers = design.solid.struts.length > 0 ? join(draft, 'numbers.nrrd') : undefined;
    const job = { solid: design.solid, part, pose, reach, scratch, powder, numbers, output };
    const { sample, particles } = await context.engine.run('deviation', job);
    await rm(scratch, { force: true });
    return { deviation: summariseDeviation(sample, reach), powder: summarisePowder(particles, product(part.spacing)) };
  });
  const mapped = (name: string, title: string): MappedQuantity => ({
    name,
    title,
    unit: 'mm',
    signed: name === 'deviation',
    box: { from: [0, 0, 0], size: context.image.size },
    map: { volume: join(folder, `${name}.nrrd`) },
  });
  const quantities = [
    // Missing struts lie far off, and would wash out the rest.
    {
      ...mapped('deviation', 'Deviation from the design'),
      spread: { min: -reach, max: reach, low: -reach, high: reach },
    },
    ...(value.powder.count > 0 ? [mapped('powder', 'Loose powder: diameter')] : []),
  ];
  return { ...value, quantities, numbers: join(folder, 'numbers.nrrd') };
}
