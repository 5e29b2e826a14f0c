// The second-order estimate against its recomputed values, and against the full field.
import { expect, test } from 'vitest';
import { fibreArray, followModel, meanField } from '../support/fast-models.js';
import { confined, load, stresses } from '../support/loading.js';
import {
  compressibleCases,
  discSpectrum,
  fractions,
  incompressibleCases,
  isochoricPull,
  times,
} from '../support/rubber-arrays.js';
import { validate, validateGap } from '../support/validation.js';

const [source, model] = ['Lahellec et al. 2004, recomputed', 'second-order'];
const describeLoad = ({ xx, xy }) => (xy ? `a shear angle of ${2 * xy}` : `a stretch of ${1 + xx}`);

/** The last stress of exact discs, and the energy by the trapezoidal rule. */
async function onDiscs(array, materials, path, bulk) {
  const settings = { model, spectrum: discSpectrum(fractions[array]), bulk };
  const steps = await followModel(settings, materials, fractions[array], path);
  const rest = { strain: Array(6).fill(0), stress: Array(6).fill(0) };
  const works = steps.flatMap(({ strain, stress }, step) => {
    const before = steps[step - 1] ?? rest;
    return stress.map(
      (part, entry) => (entry < 3 ? 0.5 : 1) * (part + before.stress[entry]) * (strain[entry] - before.strain[entry]),
    );
  });
  return { energy: works.reduce((total, work) => total + work), stress: steps.at(-1).stress };
}

test.each(compressibleCases)('the estimate of the compressible %s at %j', async (array, strain, energy, entries) => {
  const found = await onDiscs(array, [times(1), times(20)], [confined(strain, { steps: 100 })]);
  validate(`Second-order energy and stresses, ${array} at ${describeLoad(strain)}`, {
    source,
    expected: [energy, ...Object.values(entries)],
    ours: [found.energy, ...Object.keys(entries).map((entry) => found.stress[entry])],
    relative: 0.001,
  });
});

test.each(incompressibleCases)('the estimate of the incompressible %s', async (array, expected) => {
  const follow = (path) => onDiscs(array, [times(1, 0), times(20, 0)], path, 1e4);
  const [sheared, pulled] = [await follow([confined({ xy: 0.5 }, { steps: 40 })]), await follow(isochoricPull(200))];
  validate(`Second-order energies and slopes, incompressible ${array}`, {
    source,
    expected,
    ours: [sheared.energy, sheared.stress[5], pulled.energy, pulled.stress[0] - pulled.stress[1] / 4],
    relative: 0.001,
  });
});

/** Returns the largest gap between the estimate and the full field, over the last stress. */
async function validateFullField(array, strain, expected, side = 63) {
  const [labels, materials] = [fibreArray(side, fractions[array]), [times(1), times(20)]];
  const [path, entry] = [[confined(strain, { steps: 20 })], strain.xy ? 5 : 0];
  // The usual grid and the scheme are those of the recomputed values.
  const exact = stresses(await load(labels, materials, { path, scheme: 'rotated', savedSteps: 0 }), entry);
  const estimate = stresses(await meanField(labels, materials, { model, path }), entry);
  const ours = exact.at(-1);
  validate(`Full-field stress, ${array} at ${describeLoad(strain)}, ${side}²`, {
    source,
    expected,
    ours,
    relative: 0.02,
  });
  return Math.max(...exact.map((stress, step) => Math.abs((estimate[step] - stress) / ours)));
}

test.each([
  ['S9', { xx: 2 }, 7.33, 0.02],
  ['S4', { xx: 2 }, 8.635, 0.02],
  ['S9', { xy: 1 }, 9.096, 0.05],
  ['S4', { xy: 0.5 }, 5.424, 0.05],
  ['S4', { xx: -0.3 }, -7.286, 0.06],
])('it follows the full field of %s to %j', async (array, strain, expected, most) => {
  const gap = await validateFullField(array, strain, expected);
  validateGap(`Second-order estimate, ${array} up to ${describeLoad(strain)}`, gap, most);
});

test.each([
  ['S9', 'a shear angle of 1', [confined({ xy: 0.5 }, { steps: 10 })]],
  ['S4', 'a shear angle of 1', [confined({ xy: 0.5 }, { steps: 10 })]],
  ['S9', 'an isochoric stretch of 2', isochoricPull(14)],
  // The full field of this array does not converge beyond a stretch of 1.9.
  ['S4', 'an isochoric stretch of 1.8', isochoricPull(14).slice(0, 12)],
])('it follows the full field of a nearly incompressible %s to %s', async (array, end, path) => {
  const cell = [fibreArray(47, fractions[array]), [times(1, 1000), times(20, 1000)]];
  // The slope of the energy along either path, in which the pressure has no part.
  const slopes = ({ steps }) =>
    steps.map(({ strain, stress }) => (path[0].strain.xy ? stress[5] : stress[0] - stress[1] / (1 + strain[0]) ** 2));
  const exact = slopes(await load(...cell, { path, savedSteps: 0 }));
  const estimate = slopes(await meanField(...cell, { model, path }));
  const gap = Math.max(...exact.map((slope, step) => Math.abs(estimate[step] - slope)));
  validateGap(`Second-order estimate, incompressible ${array} up to ${end}`, gap / exact.at(-1), 0.07);
});

// The paper's finite elements follow the round fibre. Steps make it stiffer, by half a percent of the stress on 63².
test('it follows the full field of S9 in compression, once that has converged with its grid', async () => {
  const gaps = [];
  for (const side of [63, 127, 255]) gaps.push(await validateFullField('S9', { xx: -0.3 }, -4.559, side));
  expect(Math.abs(gaps[2] - gaps[1])).toBeLessThan(Math.abs(gaps[1] - gaps[0]) / 2);
  validateGap('Second-order estimate, S9 up to a stretch of 0.7, 255²', gaps[2], 0.01);
});
