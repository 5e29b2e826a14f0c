// Which steps of a load path keep their fields. Steps count from 0.
import { dot, sum } from '../../../common/geometry';
import type { EngineSegment } from '../../../engine/protocol/load-jobs';

/** Evenly spread, with the last among them. */
export function stepsToSave(wanted: number, total: number): number[] {
  const count = Math.min(total, wanted);
  return Array.from({ length: count }, (_, position) => Math.round(((position + 1) * total) / count) - 1);
}

/** The steps after which the prescribed strain or stress runs back. */
function turningPoints(path: EngineSegment[]): number[] {
  const ends = path.map(({ strain, stress }) => [...strain, ...stress]);
  const changes = ends.map((end, segment) =>
    end.map((part, entry) => part - (segment > 0 ? ends[segment - 1][entry] : 0)),
  );
  let [last, heading]: [number, number[] | undefined] = [-1, undefined];
  return changes.flatMap((change, segment) => {
    const start = last;
    last += path[segment].steps;
    // A hold has no heading of its own.
    if (sum(change.map(Math.abs)) === 0) return [];
    const turns = heading !== undefined && dot(heading, change) < 0;
    heading = change;
    return turns ? start : [];
  });
}

/** As many steps, of which each turning point has displaced the nearest. If there are too many, the first and latest stay. */
export function withTurningPoints(even: number[], path: EngineSegment[]): number[] {
  const [others, turns] = [even.slice(0, -1), turningPoints(path)];
  const kept = [...turns.slice(0, 1), ...turns.slice(1).reverse()].slice(0, others.length);
  const spare = others.filter((step) => !kept.includes(step));
  for (const turn of kept.filter((step) => !others.includes(step))) {
    const distances = spare.map((step) => Math.abs(step - turn));
    spare.splice(distances.indexOf(Math.min(...distances)), 1);
  }
  return [...kept, ...spare, ...even.slice(-1)].sort((left, right) => left - right);
}
