// The one curve that stands for a load history, and what engineers read from it.
import { voigtNames } from '../../../common/geometry';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import { doubleProduct, listed, type Segment } from './path';

export type Point = [strain: number, stress: number];

/** The curve shows the part of the stress along `tensor`, against the strain that works with it. */
export interface Gauge {
  tensor: number[];
  kind: 'axial' | 'shear' | 'volume' | 'ratio';
  strainName: string;
  stressName: string;
}

export interface Loop {
  strainRange: number;
  stressAmplitude: number;
  meanStress: number;
  meanStrain: number;
  /** The work done over the loop for each volume, in MPa, which is MJ/m³. */
  work: number;
}

/** Follows the largest load of the first segment that has one. */
export function gaugeOf(path: Segment[]): Gauge {
  const loads = path.flatMap(({ strain, stress, stressRatio }) =>
    [stressRatio, strain, stress].map((given, kind) => ({ tensor: listed(given), isRatio: kind === 0 })),
  );
  const { tensor, isRatio } = loads.find((load) => load.tensor.some(Boolean)) ?? { tensor: [], isRatio: false };
  if (isRatio) return { tensor, kind: 'ratio', strainName: 'Extension', stressName: 'Stress along the load' };
  const held = voigtNames.findIndex((name) => path.some(({ strain }) => strain?.[name] !== undefined));
  const sizes = tensor.map(Math.abs);
  const entry = tensor.length > 0 ? sizes.indexOf(Math.max(...sizes)) : held;
  if (entry < 0 || (entry < 3 && tensor.length > 0 && tensor[0] === tensor[1] && tensor[1] === tensor[2]))
    return {
      tensor: [1, 1, 1, 0, 0, 0],
      kind: 'volume',
      strainName: 'Volume strain',
      stressName: 'Mean normal stress',
    };
  const name = voigtNames[entry];
  return {
    tensor: voigtNames.map((other) => Number(other === name)),
    ...(entry < 3
      ? { kind: 'axial', strainName: `Strain ${name}`, stressName: `Stress ${name}` }
      : { kind: 'shear', strainName: `Shear angle 2ε ${name}`, stressName: `Shear stress ${name}` }),
  };
}

export function pointOf({ tensor }: Gauge, { strain, stress }: MeanState): Point {
  return [doubleProduct(strain, tensor), doubleProduct(stress, tensor) / doubleProduct(tensor, tensor)];
}

const rest: MeanState = { strain: listed(), stress: listed() };

/** From the unloaded start on. */
export function curveOfSteps(gauge: Gauge, steps: MeanState[]): Point[] {
  return [rest, ...steps].map((step) => pointOf(gauge, step));
}

/** The positions at which the strain turns back, and the last. */
export function turningPoints(points: Point[]): number[] {
  const noise = 1e-6 * points.reduce((most, [strain]) => Math.max(most, Math.abs(strain)), 0);
  const turns: number[] = [];
  let heading = 0;
  for (let position = 1; position < points.length; position++) {
    const change = points[position][0] - points[position - 1][0];
    if (Math.abs(change) <= noise) continue;
    if (change * heading < 0) turns.push(position - 1);
    heading = Math.sign(change);
  }
  return [...turns, points.length - 1];
}

/** Where the first loading crosses the elastic line shifted by 0.2 %. Both have the sign of the load. */
export function proofPoint(points: Point[], modulus: number): Point | undefined {
  const loading = points.slice(0, turningPoints(points)[0] + 1);
  const sign = Math.sign(loading[loading.length - 1][0]);
  const gaps = loading.map(([strain, stress]) => sign * (strain - stress / modulus) - 0.002);
  const after = gaps.findIndex((gap) => gap >= 0);
  if (after < 1) return undefined;
  // A first step that is already beyond it says nothing of where the curve bends.
  if (after === 1) return undefined;
  const share = gaps[after - 1] / (gaps[after - 1] - gaps[after]);
  const between = (part: 0 | 1): number => (1 - share) * loading[after - 1][part] + share * loading[after][part];
  return [between(0), between(1)];
}

/** By the trapezoidal rule, over all components. */
export function workOver(states: MeanState[]): number {
  return states.slice(1).reduce((total, { strain, stress }, before) => {
    const change = strain.map((part, entry) => part - states[before].strain[entry]);
    return total + (doubleProduct(stress, change) + doubleProduct(states[before].stress, change)) / 2;
  }, 0);
}

/** Each runs from one turn over the next to the one after. A single loading and unloading is one too. */
export function loopsOf(gauge: Gauge, steps: MeanState[]): Loop[] {
  const [states, points] = [[rest, ...steps], curveOfSteps(gauge, steps)];
  const turns = turningPoints(points);
  const ends = turns.length === 2 ? [0, ...turns] : turns;
  return ends.flatMap((first, turn) => {
    if (turn % 2 === 1 || turn + 2 >= ends.length) return [];
    const within = <Item>(items: Item[]): Item[] => items.slice(first, ends[turn + 2] + 1);
    const [strain, stress] = [0, 1].map((part) => {
      const values = within(points).map((point) => point[part]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { range: high - low, middle: (high + low) / 2 };
    });
    return {
      strainRange: strain.range,
      stressAmplitude: stress.range / 2,
      meanStress: stress.middle,
      meanStrain: strain.middle,
      work: workOver(within(states)),
    };
  });
}
