// The grid of cells that a solve runs on: the voxels themselves, or composite boxels of several.
import { z } from 'zod';
import { InputError } from '../common/errors';
import { formatBytes, formatSize } from '../common/format';
import { perAxis, type Triple } from '../common/geometry';
import { count, label, triple } from '../common/inputs';
import type { CellGrid } from '../engine/jobs';
import { memoryBudget } from '../system/memory';

const rule = z.enum(['laminate', 'voigt', 'majority']);
const choices = { laminate: 'Laminate', voigt: 'Volume average (Voigt)', majority: 'Majority phase' };

export const gridSchema = z.strictObject({
  boxel: z
    .union([triple(count), count, z.literal('auto')], { error: 'It must be "auto", a whole number, or three of them.' })
    .prefault('auto')
    .meta(
      label(
        'Boxel size',
        'Voxels in each boxel along x, y and z. 1 solves at full resolution; auto is the finest that fits the memory.',
      ),
    ),
  mixing: rule
    .prefault('laminate')
    .meta(label('Mixing of solids', 'The law of a boxel that holds several solids.', { advanced: true, choices })),
  poreMixing: rule
    .prefault('voigt')
    .meta(
      label(
        'Mixing with pores',
        'The law of a boxel that is partly empty. Voigt is too stiff; the laminate is too soft, and converges slowly.',
        { advanced: true, choices },
      ),
    ),
  normals: z
    .enum(['plane-fit', 'centroid'])
    .prefault('plane-fit')
    .meta(
      label('Normals', 'How the interface in a boxel is found.', {
        advanced: true,
        choices: { 'plane-fit': 'Plane fit', centroid: 'Between centroids' },
      }),
    ),
  padding: z
    .int()
    .min(0)
    .max(8)
    .prefault(1)
    .meta(label('Padding', 'Voxels around a boxel that take part in its plane fit.', { advanced: true })),
});

export type GridSettings = z.output<typeof gridSchema>;

export function cellsOf(size: Triple, boxel: Triple): Triple {
  return perAxis((axis) => Math.ceil(size[axis] / boxel[axis]));
}

function finestThatFits(size: Triple, bytesFor: (cells: Triple) => number): Triple | undefined {
  for (let edge = 1; edge <= Math.max(...size); edge++) {
    const boxel = perAxis((axis) => Math.min(edge, size[axis]));
    if (bytesFor(cellsOf(size, boxel)) <= memoryBudget()) return boxel;
  }
  return undefined;
}

/** The boxel that the settings ask for. Throws if its solve would not fit the memory. */
export function chooseBoxel(size: Triple, { boxel }: GridSettings, bytesFor: (cells: Triple) => number): Triple {
  const fitting = finestThatFits(size, bytesFor);
  if (boxel === 'auto' && fitting) return fitting;
  const asked = perAxis((axis) =>
    Math.min(size[axis], typeof boxel === 'object' ? boxel[axis] : boxel === 'auto' ? 1 : boxel),
  );
  const cells = cellsOf(size, asked);
  if (bytesFor(cells) <= memoryBudget()) return asked;
  throw new InputError(
    'out-of-memory',
    `A solve on ${formatSize(cells)} cells needs ${formatBytes(bytesFor(cells))} of memory, but this machine can give ${formatBytes(memoryBudget())}. ` +
      (fitting
        ? `Set grid.boxel to [${fitting.join(', ')}] or to auto, or crop the scan.`
        : 'Use a machine with more memory.'),
  );
}

export function cellGrid(
  volume: string,
  spacing: Triple,
  cells: Triple,
  { mixing, poreMixing, normals, padding }: GridSettings,
): CellGrid {
  return { volume, spacing, cells, mixing, poreMixing, normals, padding };
}
