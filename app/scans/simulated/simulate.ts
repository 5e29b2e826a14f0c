import { perAxis, type Triple } from '../../common/geometry';
import { tidy } from '../../common/units';
import type { Phantom, Scanner } from '../../engine/protocol/simulation-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import { keepGreyVolume } from '../generated';
import type { ImportedVolume } from '../import';
import type { SpecimenSimulation } from './settings';
import { air, metal, specimens } from './specimens';

/** The minimal standard generator (Park and Miller 1988), in (0, 1). Its sequence is part of the project format. */
export function seededRandom(seed: number): () => number {
  let state = (seed % 2147483646) + 1;
  const next = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  // Small seeds start with small numbers.
  for (let draw = 0; draw < 4; draw++) next();
  return next;
}

export function simulatedVoxelSize({ kind, size }: SpecimenSimulation): Triple {
  return perAxis(() => tidy(specimens[kind].edge / size));
}

export function simulateScan(
  { kind, seed, size, scanner }: SpecimenSimulation,
  runtime: StepRuntime,
): Promise<ImportedVolume> {
  const { background, noise = 8, shapes } = specimens[kind];
  const scaled = (point: Triple): Triple => perAxis((axis) => point[axis] * size);
  // A scanner takes densities, with 1 for metal.
  const shade = (grey: number): number => (scanner ? Math.max(0, (grey - air) / (metal - air)) : grey);
  const phantom: Phantom & { scanner?: Scanner } = {
    size: [size, size, size],
    background: shade(background),
    blur: 0.7,
    noise,
    seed,
    shapes: shapes(seededRandom(seed)).map(({ start, end, radius, grey, flat }) => ({
      start: scaled(start),
      end: scaled(end),
      radius: radius * size,
      grey: shade(grey),
      flat,
    })),
    scanner: scanner && { ...scanner, attenuation: scanner.attenuation / size },
  };
  return keepGreyVolume('simulate', phantom, phantom.size, runtime, (output) => {
    runtime.report({ task: 'Simulating the scan' });
    return runtime.engine.run('simulate', { ...phantom, output });
  });
}
