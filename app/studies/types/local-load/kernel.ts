// Fits Σ K(z) (u(x + z) − u(x)) = −b to averaged responses, with K = along(r) n ⊗ n + across(r) (1 − n ⊗ n).
import { Matrix, solve } from 'ml-matrix';
import { formatPercent, formatStress } from '../../../common/format';
import { axes, dot, normalise, perAxis, product, sum, type Triple } from '../../../common/geometry';
import type { Bond } from '../../../engine/protocol/local-load-jobs';
import { apply, squareMatrix, type Rows } from '../../../mechanics/tensors';
import type { Mixture } from '../../shared/linear/bounds';
import type { LocalLoadPlan } from './plan';

export interface Kernel {
  horizon: number;
  /** Coefficients of the cubic Bernstein polynomials of r / horizon. K is a density over the axes that are not flat. */
  along: number[];
  across: number[];
  /** For long waves along the first such axis: that of uniaxial strain, and that of shear unless it is the only one. */
  modulus: number;
  shearModulus: number | null;
  /** Whether every wave along that axis has a positive energy. */
  stable: boolean;
  /** The norm of the unbalanced force over that of the force. */
  errors: { shape: string; radius: number; heldOut: boolean; error: number }[];
  heldOutError: number;
}

const mostError = 0.2;
/** The radius, in cells, from which the fit finds the modulus of a uniform solid to a few per cent. */
const resolvedRadius = 8;
/** Bonds that one load's sums may visit. They take about a second. */
const mostVisits = 5e7;

export function bernstein(share: number): number[] {
  return [1, 3, 3, 1].map((factor, power) => factor * share ** power * (1 - share) ** (3 - power));
}

/** The weights hold the size of a cell. */
export function bondsOf({ horizon, edges, cells }: LocalLoadPlan): Bond[] {
  const reach = perAxis((axis) => (cells[axis] > 1 ? Math.floor(horizon / edges[axis] + 1e-9) : 0));
  const sides = perAxis((axis) => 2 * reach[axis] + 1);
  const measure = product(perAxis((axis) => (cells[axis] > 1 ? edges[axis] : 1)));
  return Array.from({ length: product(sides) }, (_, at): Bond[] => {
    const offset = perAxis(
      (axis) => (Math.floor(at / [1, sides[0], sides[0] * sides[1]][axis]) % sides[axis]) - reach[axis],
    );
    const way = perAxis((axis) => offset[axis] * edges[axis]);
    const share = Math.hypot(...way) / horizon;
    if (share === 0 || share > 1 + 1e-9) return [];
    return [{ offset, direction: normalise(way), weights: bernstein(share).map((value) => value * measure) }];
  }).flat();
}

/** The cells from one equation of the fit to the next. Averages are smooth, so a wide load needs few of them. */
export function strideOf({ window, edges, loads }: LocalLoadPlan, bonds: Bond[]): number {
  const wide = axes.filter((axis) => window[axis] > 1);
  const wanted = Math.ceil(((product(window) * bonds.length) / mostVisits) ** (1 / wide.length));
  const radius = Math.min(...wide.map((axis) => loads[0].load.radius / edges[axis]));
  return Math.max(1, Math.min(wanted, Math.floor(radius / 4)));
}

/** Σ K_cc(z) f(z along the axis), for the component c. */
function moment(coefficients: number[], bonds: Bond[], component: number, weight: (offset: Triple) => number): number {
  const [along, across] = [coefficients.slice(0, 4), coefficients.slice(4)];
  return sum(
    bonds.map(({ offset, direction, weights }) => {
      const share = direction[component] ** 2;
      return weight(offset) * (share * dot(along, weights) + (1 - share) * dot(across, weights));
    }),
  );
}

/** Each load counts alike. `penalty` is Tikhonov's, relative to the mean diagonal term. */
function leastSquares(products: Rows[], penalty: number): number[] {
  const last = products[0].length - 1;
  const total = squareMatrix(last + 1, (row, column) => sum(products.map((own) => own[row][column] / own[last][last])));
  const size = sum(total.slice(0, last).map((row, at) => row[at])) / last;
  const normal = squareMatrix(last, (row, column) => total[row][column] / size + (row === column ? penalty : 0));
  return solve(
    new Matrix(normal),
    Matrix.columnVector(total[last].slice(0, last).map((value) => -value / size)),
  ).to1DArray();
}

/** `products` are those of the job `kernel-sums`, one for each load of the plan. */
export function fitKernel(products: Rows[], bonds: Bond[], plan: LocalLoadPlan): Kernel {
  const { loads, cells, edges, horizon } = plan;
  const [axis, second] = axes.filter((candidate) => cells[candidate] > 1) as [number, number?];
  const training = products.filter((_, load) => !loads[load].heldOut);
  const isStable = (coefficients: number[]): boolean =>
    Array.from({ length: 32 }, (_, step) => (Math.PI * (step + 1)) / 32).every((angle) =>
      [axis, second ?? axis].every(
        (component) => moment(coefficients, bonds, component, (offset) => 1 - Math.cos(angle * offset[axis])) > 0,
      ),
    );
  // The fit is ill-posed: the loads hold no short waves. The penalty rises until those have a positive energy too.
  const fits = [1e-10, 1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2].map((penalty) => leastSquares(training, penalty));
  const coefficients = fits.find(isStable) ?? fits[2];
  const longWave = (component: number): number =>
    moment(coefficients, bonds, component, (offset) => (offset[axis] * edges[axis]) ** 2 / 2);
  const errors = products.map((own, load) => {
    const [mix, { name, heldOut, load: body }] = [[...coefficients, 1], loads[load]];
    return {
      shape: name,
      radius: body.radius,
      heldOut,
      error: Math.sqrt(Math.max(0, dot(mix, apply(own, mix))) / own[mix.length - 1][mix.length - 1]),
    };
  });
  return {
    ...{ horizon, along: coefficients.slice(0, 4), across: coefficients.slice(4), stable: isStable(coefficients) },
    ...{ modulus: longWave(axis), shearModulus: second === undefined ? null : longWave(second), errors },
    heldOutError: Math.max(...errors.flatMap(({ heldOut, error }) => (heldOut ? error : []))),
  };
}

export function kernelWarnings(kernel: Kernel, { loads, edges, cells }: LocalLoadPlan, mixture: Mixture): string[] {
  const confined = ([bulk, shear]: number[]): number => bulk + (4 / 3) * shear;
  const most = sum(mixture.map(({ fraction, upper }) => fraction * confined(upper)));
  const least = confined([0, 1].map((part) => 1 / sum(mixture.map(({ fraction, lower }) => fraction / lower[part]))));
  const cell = Math.max(...edges.filter((_, axis) => cells[axis] > 1));
  return [
    kernel.heldOutError > mostError &&
      `The kernel misses the loads that were kept out of its fit by ${formatPercent(kernel.heldOutError, 2)}. Average over more shifts, or widen the load.`,
    !kernel.stable &&
      'The kernel gives some short waves a negative energy, so do not solve with it. Average over more shifts, or change the horizon.',
    loads[0].load.radius < 0.99 * resolvedRadius * cell &&
      `A load with a radius under ${resolvedRadius} cells holds few long waves, so the kernel's long-wave moduli may be a third off. Widen it.`,
    (kernel.modulus < 0.95 * least || kernel.modulus > 1.05 * most) &&
      `The kernel's long-wave modulus lies outside the bounds of Reuss and Voigt, ${formatStress(least)} and ${formatStress(most)}. Average over more shifts, or widen the load.`,
  ].filter((text) => text !== false);
}
