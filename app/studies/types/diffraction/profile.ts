// What a line profile says. It has an odd number of bins, with the reflection in the middle one.
import { dot, sum } from '../../../common/geometry';

export interface Tail {
  /** Of the logarithm of the intensity against that of the distance. Dislocations give about −3. */
  slope: number;
  /** The bins from the middle that it is fitted over. */
  from: number;
  to: number;
}

/** The mean of both sides. */
export function sidesAt(profile: number[], distance: number): number {
  const middle = profile.length >> 1;
  return (profile[middle - distance] + profile[middle + distance]) / 2;
}

function distances({ from, to }: Omit<Tail, 'slope'>): number[] {
  return Array.from({ length: to - from + 1 }, (_, step) => from + step);
}

/** Between the core of the peak and the edge, where the next period folds in. Null where there is no tail. */
export function tailOf(profile: number[], period: number): Tail | null {
  const span = { from: Math.round((3 * period) / 32), to: Math.round((5 * period) / 16) };
  if (span.from < 1 || distances(span).some((distance) => !(sidesAt(profile, distance) > 1e-20))) return null;
  const [across, up] = [distances(span), distances(span).map((distance) => sidesAt(profile, distance))].map(
    (values) => {
      const logarithms = values.map(Math.log);
      return logarithms.map((value) => value - sum(logarithms) / values.length);
    },
  );
  return { slope: dot(across, up) / dot(across, across), ...span };
}

/** Less the cubic tails that the five periods on each side fold in (Eloh et al. 2018). */
export function unfolded(profile: number[], period: number, tail: Tail): number[] {
  const folded = (place: number): number =>
    sum([1, 2, 3, 4, 5].map((turn) => Math.abs(place - turn * period) ** -3 + Math.abs(place + turn * period) ** -3));
  const shares = distances(tail).map((distance) =>
    Math.log(sidesAt(profile, distance) / (distance ** -3 + folded(distance))),
  );
  const strength = Math.exp(sum(shares) / shares.length);
  return profile.map((value, bin) => Math.max(0, value - strength * folded(bin - (profile.length >> 1))));
}
