import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needsFiniteStrain } from '../../app/materials/engine-law';
import { findInLibrary } from '../../app/materials/library';
import { stiffnessOf } from '../../app/materials/properties';
import { propertiesSchema } from '../../app/materials/schema';
import { multiply } from '../../app/mechanics/tensors';
import {
  expectClose,
  filledRubber,
  follow,
  laminate,
  metal,
  mooneyRivlin,
  nitinol,
  polymer,
  runPoint,
  tangents,
  viscous,
} from '../support/laws.js';

const chaboche = {
  ...metal,
  voceHardening: { saturation: 50, rate: 30 },
  kinematicHardening: 500,
  backStresses: [
    { modulus: 3e4, recall: 300 },
    { modulus: 2000, recall: 20 },
  ],
};
const materials = {
  anisotropic: findInLibrary('Carbon fibre along z').material,
  'perfectly plastic': metal,
  power: { ...metal, powerHardening: { modulus: 416, exponent: 0.39 }, expansion: [1e-5, 2e-5, 3e-4] },
  tabulated: {
    ...metal,
    hardeningTable: [
      [0.01, 150],
      [0.1, 200],
    ],
  },
  Chaboche: chaboche,
  Perzyna: { ...viscous, hardening: 5000, kinematicHardening: 1e4 },
  polymer,
  'shape-memory': nitinol,
  'neo-Hooke': { law: 'neo-hooke', young: 10, poisson: 0.3 },
  'Mooney–Rivlin': mooneyRivlin,
  'filled rubber': filledRubber,
};
const named = Object.entries(materials);
const small = [
  ...named.filter(([, material]) => !needsFiniteStrain(material)),
  ['laminate', laminate(chaboche, polymer, 0.3, [1, 2, 2])],
];
const finite = [...named, ['laminate', laminate(materials['neo-Hooke'], filledRubber, 0.3, [1, 2, 2])]];

const settings = { seed: 7, numRuns: 20 };
const largest = (values) => Math.max(...values.flat().map(Math.abs));
const uniform = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((whole) => whole / 1e6);
const strains = (size, scales) =>
  fc
    .tuple(fc.array(uniform, { minLength: size, maxLength: size }), fc.constantFrom(...scales))
    .map(([entries, scale]) => entries.map((entry) => entry * scale));

function checkTangents(material, size, scales) {
  const property = fc.asyncProperty(strains(size, scales), strains(size, scales), async (before, change) => {
    const request = { finite: size === 9, path: [{ strain: before, temperature: 313 }] };
    const strain = before.map((value, entry) => value + change[entry]);
    const { tangent, differences } = await tangents(material, request, strain, 1e-5 * largest(change));
    expectClose(tangent, differences, 1e-6 * largest(differences));
  });
  return fc.assert(property, { ...settings, endOnFailure: true });
}

test.each(small)('the %s tangent matches central differences at small strain', (_, material) =>
  checkTangents(material, 6, [1e-3, 0.01, 0.03]),
);

test.each(finite)('the %s tangent matches central differences at finite strain', (_, material) =>
  checkTangents(material, 9, [1e-3, 0.02, 0.12]),
);

test.each([0, 1e-9, 2e-6, 1e-4])('the finite tangent holds where two stretches differ by %d', async (gap) => {
  const strain = [0.3, 0, 0, 0, -0.1, 0, 0, 0, -0.1 + gap];
  const path = [{ strain: [0, 0.1, 0, 0, 0, 0.2, 0, 0, 0] }];
  const { tangent, differences } = await tangents(chaboche, { finite: true, path }, strain, 1e-6);
  expectClose(tangent, differences, 1e-8 * largest(differences));
});

test.each(named)('at rest, the %s law has the stiffness that linear studies use', async (_, material) => {
  const { probes } = await runPoint(material, { finite: true, probes: [{ strain: Array(9).fill(0), seconds: 0 }] });
  const entries = [0, 4, 8, 5, 2, 1];
  const expected = stiffnessOf(propertiesSchema.parse(material));
  expectClose(
    entries.map((row) => entries.map((column) => probes[0].tangent[row][column])),
    expected,
    1e-12 * largest(expected),
  );
});

const rows = (entries) => [0, 3, 6].map((start) => entries.slice(start, start + 3));
const plusIdentity = (entries, sign) => entries.map((value, entry) => value + (entry % 4 === 0 ? sign : 0));

function rotation([first, second, third]) {
  const about = (angle) => [
    [0, 0, 1],
    [Math.cos(angle), -Math.sin(angle), 0],
    [Math.sin(angle), Math.cos(angle), 0],
  ];
  return multiply(about(first), multiply(about(second), about(third)));
}

test.each(named)('a rotation that changes along the path only turns the %s stress', (_, material) => {
  const pair = (item) => fc.tuple(item, item);
  const property = fc.asyncProperty(
    pair(strains(9, [0.02, 0.25])),
    pair(strains(3, [3])),
    async (gradients, angles) => {
      const turn = (entries, step) => multiply(rotation(angles[step]), rows(entries)).flat();
      const run = (list) =>
        follow(
          material,
          list.map((strain) => ({ strain })),
          { finite: true },
        );
      const plain = await run(gradients);
      const turned = await run(
        gradients.map((gradient, step) => plusIdentity(turn(plusIdentity(gradient, 1), step), -1)),
      );
      expectClose(turned[1].stress, turn(plain[1].stress, 1), 1e-9 * largest(plain[1].stress));
    },
  );
  return fc.assert(property, { ...settings, numRuns: 5 });
});

const inelastic = ['power', 'Chaboche', 'Perzyna', 'polymer', 'shape-memory'];
test.each(
  inelastic.flatMap((name) => [
    [name, 6],
    [name, 9],
  ]),
)('halving the steps of a path with a corner halves the %s error, at size %i', async (name, size) => {
  const corner = (shear) =>
    size === 6 ? [0.02, -0.01, -0.01, 0, 0, shear] : [0.02, 2 * shear, 0, 0, -0.01, 0, 0, 0, -0.01];
  const end = async (steps) => {
    const path = [0, 0.002].map((shear) => ({ strain: corner(shear), steps }));
    return (await follow(materials[name], path, { finite: size === 9 })).at(-1).stress;
  };
  const [coarse, middle, fine] = [await end(50), await end(100), await end(200)];
  const gap = (left, right) => Math.hypot(...left.map((value, entry) => value - right[entry]));
  expectClose(gap(coarse, middle) / gap(middle, fine), 2, 0.2);
  expect(gap(middle, fine)).toBeLessThan(0.005 * largest(fine));
});
