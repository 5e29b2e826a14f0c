// Specimens and materials for the tests of cracks and strength.
import { expect } from 'vitest';
import { cell } from './cells.js';

export function expectNear(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
}

export function resisting(crackEnergy, more = {}) {
  return { young: 1000, poisson: 0.3, crackEnergy, ...more };
}

/** A von Mises solid whose deviator has the largest norm √b. */
export function yielding(b, more = {}) {
  return { young: 1000, poisson: 0.3, yieldStress: Math.sqrt(1.5 * b), ...more };
}

/** Discs of radius 0.33 at the corners and the centre of a unit square. */
export function deflectingDiscs(n) {
  return cell([n, n, 1], (...place) => {
    const [x, y] = place.map((index) => Math.abs((index + 0.5) / n - 0.5));
    return Number(Math.min(Math.hypot(x, y), Math.hypot(0.5 - x, 0.5 - y)) < 0.33);
  });
}

/** A slit across y, from the face x = 0 to `depth` of the width. Label 1 is the solid. */
export function notchedPlate([width, height], depth, slit = 1) {
  const size = [width, height, 1];
  return {
    labels: cell(size, () => 1),
    notch: { from: [0, height >> 1, 0], size: [Math.round(depth * width), slit, 1] },
  };
}

/** The area under the curve of a Voigt entry, in MPa. */
export function workAlong(steps, entry) {
  return steps.reduce((work, { strain, stress }, position) => {
    const before = steps[position - 1] ?? { strain: [], stress: [] };
    return work + ((stress[entry] + (before.stress[entry] ?? 0)) * (strain[entry] - (before.strain[entry] ?? 0))) / 2;
  }, 0);
}

/** The stress at a strain on the rising or falling curve, by linear interpolation. */
export function stressAt(steps, entry, strain) {
  const after = steps.findIndex((step) => step.strain[entry] >= strain * (1 - 1e-9));
  const [from, to] = [steps[after - 1], steps[after]];
  const share = (strain - from.strain[entry]) / (to.strain[entry] - from.strain[entry]);
  return from.stress[entry] + share * (to.stress[entry] - from.stress[entry]);
}

/** The materials of Moos 2013. The strength is that at which the energy reaches `threshold`. */
export const moos = {
  steel: { young: 200_000, poisson: 0.29 },
  concrete: (threshold) => ({ young: 35_000, poisson: 0.2, tensileStrength: Math.sqrt(2 * threshold * 35_000) }),
};

/** A steel cylinder of radius 0.2 in a unit square of concrete, stretched along x in plane strain. */
export function steelCylinder(n, { threshold = 0.07, coupling = 0.1, beta = 1e-4 }) {
  const labels = cell([n, n, 1], (x, y) => Number(Math.hypot(x + 0.5 - n / 2, y + 0.5 - n / 2) < 0.2 * n));
  const study = {
    ...{ type: 'fracture', model: 'gradient-damage', unbreakable: ['phase 1'], savedSteps: 1 },
    ...{ coupling, length: Math.sqrt(beta / coupling) },
    // Nothing happens in the first segment, and the second reaches past the peak.
    path: [1e-3, 1.25e-3].map((xx, segment) => ({
      strain: { xx: xx * Math.sqrt(threshold / 0.07), yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 },
      steps: segment ? 25 : 1,
    })),
  };
  return [labels, [moos.concrete(threshold), moos.steel], study, { voxelSize: 1 / n, threads: 1 }];
}

/**
 * The bar of Sharma et al. 2020, of unit length, with a strength of 1 MPa and a band in its middle.
 * Uniform opening is unstable, and any error of the solver acts as a flaw, so the tolerance is tight.
 * With a `flaw`, the first fifth of the band has that strength.
 */
export function bondedBar(n, band, { length = band, flaw, steps = 6000 } = {}) {
  const inFlaw = (place) => flaw && place > 0.5 - band / 2 && place < 0.5 - 0.3 * band;
  const labels = cell([n, 1, 1], (x) => (inFlaw((x + 0.5) / n) ? 2 : Number(x >= n / 2)));
  const solid = { young: 1e5, poisson: 0 };
  const study = {
    ...{ type: 'fracture', model: 'decohesion', band, length, partedBelow: 0, savedSteps: 1, tolerance: 1e-6 },
    interfaces: [{ between: ['phase 0', 'phase 1'], strength: 1, crackEnergy: 5e-5 / 3, openingRate: 1 }],
    path: [{ strain: { xx: 6e-5 }, steps, time: 6 }],
  };
  const materials = [solid, solid, ...(flaw ? [{ ...solid, tensileStrength: flaw }] : [])];
  return [labels, materials, study, { voxelSize: 1 / n, threads: 1 }];
}
