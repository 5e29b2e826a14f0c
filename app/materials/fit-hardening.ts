// Hardening curves by least squares. A point is a plastic strain and a true stress, in MPa.
import { Matrix, solve } from 'ml-matrix';
import { dot } from '../common/geometry';

export type Point = [strain: number, stress: number];
export const hardeningKinds = ['voce', 'power', 'table'] as const;
export type HardeningKind = (typeof hardeningKinds)[number];

export interface HardeningFit {
  kind: HardeningKind;
  /** The keys of a material. */
  inputs: {
    yieldStress: number;
    hardening?: number;
    voceHardening?: { saturation: number; rate: number };
    powerHardening?: { modulus: number; exponent: number };
    hardeningTable?: Point[];
  };
  /** The root mean square of the misfit in stress. */
  error: number;
}

type Basis = (strain: number) => number[];
interface Combination {
  factors: number[];
  error: number;
}

const mostRows = 20;

/** More digits than any test gives, and few enough to read. */
export function rounded(value: number): number {
  return Number(value.toPrecision(5));
}

function misfit(points: Point[], stressAt: (strain: number) => number): number {
  return Math.sqrt(points.reduce((sum, [strain, stress]) => sum + (stressAt(strain) - stress) ** 2, 0) / points.length);
}

export function leastSquares(points: Point[], basis: Basis): number[] {
  const design = new Matrix(points.map(([strain]) => basis(strain)));
  return solve(design, Matrix.columnVector(points.map(([, stress]) => stress)), true).to1DArray();
}

/** The first factor is the yield stress. The error is infinite where that is too low, or where the curve would fall. */
function combine(points: Point[], basis: Basis, leastYield: number): Combination {
  const factors = leastSquares(points, basis);
  const admissible = factors[0] >= leastYield && factors.every((factor) => factor >= 0);
  return { factors, error: admissible ? misfit(points, (strain) => dot(basis(strain), factors)) : Infinity };
}

function best<Fit extends { error: number }>(fits: Fit[]): Fit {
  return fits.reduce((least, fit) => (fit.error < least.error ? fit : least));
}

/** Only one parameter enters nonlinearly. It is found on ever finer logarithmic grids. */
function scan(low: number, high: number, fitAt: (shape: number) => Combination): Combination & { shape: number } {
  const at = (shape: number): Combination & { shape: number } => ({ ...fitAt(shape), shape });
  const cells = 24;
  let ratio = (high / low) ** (1 / cells);
  let found = best(Array.from({ length: cells + 1 }, (_, cell) => at(Math.min(high, low * ratio ** cell))));
  for (; ratio > 1 + 1e-6; ratio = Math.sqrt(ratio)) {
    const neighbours = [found.shape / ratio, found.shape * ratio].filter((shape) => shape >= low && shape <= high);
    found = best([found, ...neighbours.map(at)]);
  }
  return found;
}

function fitVoce(points: Point[], leastYield: number): HardeningFit {
  const last = points[points.length - 1][0];
  const fitWith = (terms: number): Combination & { shape: number } =>
    scan(0.1 / last, 1000 / last, (rate) =>
      combine(points, (strain) => [1, -Math.expm1(-rate * strain), strain].slice(0, terms), leastYield),
    );
  const [plain, sloped] = [fitWith(2), fitWith(3)];
  // The linear term has to earn its place, since it governs what happens beyond the curve.
  const { factors, shape, error } = sloped.error < 0.8 * plain.error ? sloped : plain;
  const [yieldStress, saturation, hardening] = factors.map(rounded);
  return {
    kind: 'voce',
    inputs: { yieldStress, hardening, voceHardening: { saturation, rate: rounded(shape) } },
    error,
  };
}

function fitPower(points: Point[], leastYield: number): HardeningFit {
  const { factors, shape, error } = scan(0.02, 1, (power) =>
    combine(points, (strain) => [1, strain ** power], leastYield),
  );
  const [yieldStress, modulus] = factors.map(rounded);
  return { kind: 'power', inputs: { yieldStress, powerHardening: { modulus, exponent: rounded(shape) } }, error };
}

/** The nearest curve that never falls, by pooling adjacent points that do. A long pool is a plateau, and keeps its ends. */
function rising(points: Point[]): Point[] {
  const pools: { strain: number; stress: number; count: number; from: number; to: number }[] = [];
  for (const [strain, stress] of points) {
    const pool = { strain, stress, count: 1, from: strain, to: strain };
    for (let last = pools.at(-1); last; last = pools.at(-1)) {
      const rises = (key: 'strain' | 'stress'): boolean =>
        rounded(pool[key] / pool.count) > rounded(last[key] / last.count);
      if (rises('strain') && rises('stress')) break;
      pools.pop();
      pool.from = last.from;
      for (const key of ['strain', 'stress', 'count'] as const) pool[key] += last[key];
    }
    pools.push(pool);
  }
  const plateau = 0.05 * points[points.length - 1][0];
  return pools
    .flatMap(({ strain, stress, count, from, to }) =>
      (to - from > plateau ? [from, to] : [strain / count]).map((at): Point => [rounded(at), rounded(stress / count)]),
    )
    .filter(([strain], at, all) => at === 0 || strain > all[at - 1][0]);
}

function interpolate(rows: Point[], strain: number): number {
  const after = rows.findIndex((row) => row[0] > strain);
  if (after < 0) return rows[rows.length - 1][1];
  const [from, to] = [rows[after - 1], rows[after]];
  return from[1] + ((to[1] - from[1]) * (strain - from[0])) / (to[0] - from[0]);
}

/** Adds the point that is missed most, until none is missed by 0.1 %. */
function fitTable(points: Point[]): HardeningFit {
  const curve = rising(points);
  const rows: Point[] = [[0, curve[0][1]], curve[curve.length - 1]];
  while (rows.length < mostRows) {
    const worst = best(curve.map((point) => ({ point, error: -Math.abs(interpolate(rows, point[0]) / point[1] - 1) })));
    if (worst.error > -1e-3) break;
    rows.push(worst.point);
    rows.sort((left, right) => left[0] - right[0]);
  }
  const error = misfit(points, (strain) => interpolate(rows, strain));
  return { kind: 'table', inputs: { yieldStress: rows[0][1], hardeningTable: rows }, error };
}

/**
 * `points` rise in strain from above zero. Left to choose, it takes the closer formula if that is within 1 % of the
 * largest stress or nearly as close as a table, and else the table. The error is infinite if the formula cannot fit.
 */
export function fitHardening(points: Point[], proofStress: number, kind?: HardeningKind): HardeningFit {
  // A power law may fit best with no elastic range at all, which would make nonsense of the safety factor.
  const leastYield = proofStress / 2;
  const fits = { voce: fitVoce, power: fitPower, table: fitTable };
  if (kind) return fits[kind](points, leastYield);
  const [formula, table] = [best([fitVoce(points, leastYield), fitPower(points, leastYield)]), fitTable(points)];
  const peak = Math.max(...points.map(([, stress]) => stress));
  return points.length > 5 && formula.error <= Math.max(0.01 * peak, 1.5 * table.error) ? formula : table;
}
