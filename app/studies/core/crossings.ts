// The pores, struts and other numbered things that a crack runs through.
import { cornersOf, middleOf } from '../../common/crack-mesh';
import { clamp, perAxis, type Triple } from '../../common/geometry';
import { Records } from '../../common/records';
import type { Engine } from '../../engine/engine';
import { readVolume } from '../../engine/volume-file';
import type { RecordSet } from './records';
import { readSurface, type StoredSurface } from './stored-surface';

export interface NamedOutcome {
  id: string;
  outcome?: { status: string; records?: RecordSet };
}

export interface Crossings {
  /** The study whose table numbers them. */
  study: string;
  noun: string;
  /** In the order in which the crack reaches them. `step` is a position in the curve's steps. */
  rows: { number: number; step: number; voxel: Triple }[];
}

/** The rim of the mesh lies in the first cell of a pore, so its corners find the pores, and its middles the solids. */
async function crossingsOf(surface: StoredSurface, records: RecordSet, engine: Engine): Promise<Crossings['rows']> {
  const [mesh, { from, size }] = [await readSurface(surface), surface.box];
  const { values } = await engine.load('sample', { volume: records.numbers, region: { from, size, step: [1, 1, 1] } });
  const table = new Records(records.shape, (await readVolume(records.table)).values as Float64Array);
  const reached = new Map<number, number>();
  mesh.steps.forEach((step, quad) => {
    const corners = cornersOf(mesh, quad);
    for (const point of [middleOf(corners), ...corners]) {
      const [x, y, z] = perAxis((axis) => clamp(Math.floor(point[axis]) - from[axis], 0, size[axis] - 1));
      const number = values[x + size[0] * (y + size[1] * z)];
      if (number > 0 && !reached.has(number)) reached.set(number, step - 1);
    }
  });
  return Array.from(reached, ([number, step]) => ({ number, step, voxel: table.voxelOf(number) }));
}

export async function findCrossings(
  surface: StoredSurface,
  studies: NamedOutcome[],
  engine: Engine,
): Promise<Crossings[]> {
  const found: Crossings[] = [];
  for (const { id, outcome } of studies) {
    if (outcome?.records)
      found.push({
        study: id,
        noun: outcome.records.shape.noun,
        rows: await crossingsOf(surface, outcome.records, engine),
      });
  }
  return found;
}
