// Size distributions in which each thing counts by a weight.
import { sum } from '../../../common/geometry';

export interface Weighted {
  value: number;
  weight: number;
}

export interface Percentiles {
  d10: number | null;
  d50: number | null;
  d90: number | null;
}

export const percentiles = { d10: 0.1, d50: 0.5, d90: 0.9 } as const;
export const percentileNames = ['d10', 'd50', 'd90'] as const;

export class Distribution {
  private readonly values: number[];
  /** The share of the weight up to the middle of each value's own. */
  private readonly shares: number[];
  /** How many things of equal weight would tell as much. */
  readonly effectiveCount: number;

  constructor(items: Weighted[]) {
    const sorted = items.filter(({ value }) => Number.isFinite(value)).sort((one, other) => one.value - other.value);
    const total = sum(sorted.map(({ weight }) => weight));
    let below = 0;
    this.values = sorted.map(({ value }) => value);
    this.shares = sorted.map(({ weight }) => ((below += weight) - weight / 2) / total);
    this.effectiveCount = total ** 2 / sum(sorted.map(({ weight }) => weight ** 2)) || 0;
  }

  /** The value that this share of the weight lies below. Null without any. */
  at(share: number): number | null {
    const { values, shares } = this;
    const above = shares.findIndex((own) => own >= share);
    if (above <= 0) return values.at(above) ?? null;
    const between = (share - shares[above - 1]) / (shares[above] - shares[above - 1]);
    return values[above - 1] + between * (values[above] - values[above - 1]);
  }

  percentiles(): Percentiles {
    return { d10: this.at(percentiles.d10), d50: this.at(percentiles.d50), d90: this.at(percentiles.d90) };
  }

  /** The points of the cumulative curve: a value, and the share that lies below it. */
  curve(): [value: number, share: number][] {
    const steps = this.values.length === 0 ? 0 : 101;
    return Array.from({ length: steps }, (_, step) => [this.at(step / 100) ?? 0, step / 100]);
  }
}
