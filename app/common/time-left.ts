/** Extrapolates from the share done so far. Nothing, while it is too early to say. */
export function secondsLeft(elapsed: number, fraction: number | undefined): number | undefined {
  return fraction !== undefined && fraction > 0.03 && elapsed > 1 ? (elapsed * (1 - fraction)) / fraction : undefined;
}
