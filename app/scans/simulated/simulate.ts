import { join } from 'node:path';
import { perAxis, type Triple } from '../../common/geometry';
import { tidy } from '../../common/units';
import type { Phantom } from '../../engine/jobs';
import type { ImportedVolume, Workshop } from '../import';
import type { Simulation } from './settings';
import { specimens } from './specimens';

/** The minimal standard generator (Park and Miller 1988), in (0, 1). Its sequence is part of the project format. */
export function seededRandom(seed: number): () => number {
  let state = (seed % 2147483646) + 1;
  const next = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  // Small seeds start with small numbers.
  for (let draw = 0; draw < 4; draw++) next();
  return next;
}

export function simulatedVoxelSize({ kind, size }: Simulation): Triple {
  return perAxis(() => tidy(specimens[kind].edge / size));
}

export async function simulateScan({ kind, seed, size }: Simulation, workshop: Workshop): Promise<ImportedVolume> {
  const { background, shapes } = specimens[kind];
  const scaled = (point: Triple): Triple => perAxis((axis) => point[axis] * size);
  const phantom: Phantom = {
    size: [size, size, size],
    background,
    blur: 0.7,
    noise: 8,
    seed,
    shapes: shapes(seededRandom(seed)).map(({ start, end, radius, grey }) => ({
      start: scaled(start),
      end: scaled(end),
      radius: radius * size,
      grey,
    })),
  };
  const file = 'grey.nrrd';
  const { key, folder, value } = await workshop.keep('simulate', phantom, async (draft) => {
    workshop.report({ task: 'Simulating the scan' });
    await workshop.engine.run('simulate', { ...phantom, output: join(draft, file) });
    return workshop.engine.run('statistics', { volume: join(draft, file) });
  });
  const { min, max, mean } = value;
  return {
    path: join(folder, file),
    key,
    size: phantom.size,
    type: 'uint8',
    statistics: value,
    stored: { min, max, mean },
  };
}
