// The numbered values are those of a laminate of Keshav, Fritzen and Kabel 2022, worked out apart from this code.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  expectClose,
  follow,
  laminate,
  metal,
  nitinol,
  polymer,
  runPoint,
  tangents,
  viscous,
} from '../support/laws.js';

const pair = (law) => [10, 1].map((young) => ({ law, young, poisson: 0.3 }));
const shear = [0, 0.5, 0, 0, 0, 0, 0, 0, 0];

async function probe(law, strain) {
  return (await runPoint(law, { finite: strain.length === 9, probes: [{ strain }] })).probes[0];
}

function volumeOf(gradient) {
  const [a, b, c, d, e, f, g, h, i] = gradient.map((value, entry) => value + (entry % 4 === 0 ? 1 : 0));
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

test('elastic layers have the closed-form stiffness and jump, after one iteration', async () => {
  const {
    tangent,
    state,
    laminate: layers,
  } = await probe(laminate(...pair('elastic'), 0.3, [1, 0, 0]), [0.01, 0, 0, 0, 0, 0]);
  const entries = [tangent[0][0], tangent[0][1], tangent[1][1], tangent[1][2], 2 * tangent[5][5], 2 * tangent[3][3]];
  expectClose(entries, [1.844046, 0.790306, 4.404636, 1.558483, 1.053741, 2.846154], 1e-6);
  expectClose([state[0], layers.stresses[0][0], layers.stresses[1][0]], [-0.002589, 0.01844, 0.01844], 1e-6);
  expect(layers.iterations).toBe(1);
});

test('neo-Hookean layers sheared along themselves act in series', async () => {
  const { stress, laminate: layers } = await probe(laminate(...pair('neo-hooke'), 0.3, [0, 1, 0]), shear);
  expectClose([stress[1], stress[3], ...layers.strains.map(volumeOf)], [0.263435, 0.263435, 1, 1], 1e-6);
});

test('oblique neo-Hookean layers have the known jump, traction and tangent', async () => {
  const law = laminate(...pair('neo-hooke'), 0.3, [1, 2, 2]);
  const { stress, state, laminate: layers } = await probe(law, shear);
  expectClose(state, [-0.072075, -0.021811, 0.028452], 1e-6);
  expectClose(layers.traction, [0.174905, 0.086733, -0.001438], 1e-6);
  expectClose([stress[1], stress[3], volumeOf(layers.strains[0])], [0.515895, 0.605812, 0.946792], 1e-6);
  const { tangent, differences } = await tangents(law, { finite: true }, shear, 1e-5);
  expectClose(tangent, differences, 1e-7);
});

test('back-projection keeps a thin soft layer from inverting', async () => {
  const law = laminate(...pair('neo-hooke'), 0.9, [1, 0, 0], { tolerance: 1e-14 });
  const { stress, state, laminate: layers } = await probe(law, [-0.3, 0, 0, 0, 0, 0, 0, 0, 0]);
  expectClose([state[0], ...layers.strains.map(volumeOf)], [0.044393, 0.749325, 0.256074], 1e-6);
  expectClose([stress[0], stress[4]], [-4.472666, -1.577002], 1e-6);
  expectClose(layers.stresses[0][0], layers.stresses[1][0], 1e-12);
  expect(layers.projections).toBe(1);
  expect(layers.iterations).toBeLessThanOrEqual(10);
});

test.each([0.001, 0.5, 0.999])(
  'perfectly plastic layers shear at the weaker yield stress, at a fraction of %d',
  async (fraction) => {
    const law = laminate(metal, { ...metal, yieldStress: 101 }, fraction, [0, 1, 0]);
    const steps = await follow(
      law,
      [0.05, -0.05].map((amount) => ({ strain: [0, 0, 0, 0, 0, amount] })),
    );
    expectClose(
      steps.map(({ stress }) => stress[5] * Math.sqrt(3)),
      [100, -100],
      1e-6,
    );
  },
);

test.each([6, 9])('any two phases balance along any path, at size %i', (size) => {
  const soft = size === 9 ? { law: 'neo-hooke', young: 3, poisson: 0.45 } : { young: 3, poisson: 0.45 };
  const phase = fc.constantFrom(metal, { young: 4e5, poisson: 0.2, yieldStress: 130 }, viscous, polymer, nitinol, soft);
  const vector = (length, scale) =>
    fc.array(
      fc.integer({ min: -100, max: 100 }).map((whole) => (whole * scale) / 100),
      { minLength: length, maxLength: length },
    );
  const normals = fc.oneof(
    fc.constant([0, 0, 1]),
    vector(3, 1).filter((normal) => normal.some(Boolean)),
  );
  const fractions = fc.constantFrom(1 / 512, 1 / 64, 0.3, 0.5, 63 / 64);
  const strain = vector(size, size === 6 ? 0.05 : 0.005);
  const property = fc.asyncProperty(
    phase,
    phase,
    fractions,
    normals,
    strain,
    strain,
    async (first, second, fraction, normal, before, after) => {
      const request = { finite: size === 9, path: [{ strain: before }], probes: [{ strain: after }] };
      const { converged, probes } = await runPoint(
        laminate(first, second, fraction, normal, { tolerance: 1e-10 }),
        request,
      );
      expect(converged).toBe(true);
      const { stresses, strains, traction } = probes[0].laminate;
      const entries =
        size === 6
          ? [
              [0, 5, 4],
              [5, 1, 3],
              [4, 3, 2],
            ]
          : [
              [0, 1, 2],
              [3, 4, 5],
              [6, 7, 8],
            ];
      const across = (stress) =>
        entries.map(
          (row) => row.reduce((sum, entry, axis) => sum + stress[entry] * normal[axis], 0) / Math.hypot(...normal),
        );
      expectClose(stresses.map(across), [traction, traction], 1e-5);
      expectClose(
        after.map((_, entry) => fraction * strains[0][entry] + (1 - fraction) * strains[1][entry]),
        after,
        1e-14,
      );
    },
  );
  return fc.assert(property, { seed: 7, numRuns: 80 });
});
