// Every linear scheme and solver. The cases of the papers are in validation/.
import { describe, expect, test } from 'vitest';
import { cell, layers, speckle, sphere } from '../support/cells.js';
import { hooke, laminate } from '../support/closed-forms.js';
import { expectClose } from '../support/laws.js';
import { conductor, disagreements, obnosovCell, schemeChoices, solveCell } from '../support/methods.js';
import { mismatch, solve } from '../support/solve.js';

const pair = [
  { young: 1000, poisson: 0.3, conductivity: 1, expansion: 1e-5 },
  { young: 5000, poisson: 0.2, conductivity: 5, expansion: 3e-5 },
];
const quiet = { threads: 1 };

describe.each(schemeChoices)('the scheme %j', (choice) => {
  test('gives layers their closed form', async () => {
    for (const axis of [0, 1, 2]) {
      const { moduli } = await solveCell(layers([9, 3, 15], axis), pair.map(hooke), { ...choice, solver: 'cg' });
      expect(mismatch(moduli, laminate(pair.map(hooke), [2 / 3, 1 / 3], axis))).toBeLessThan(1e-9);
    }
  });

  test.each([
    ['stiffness', [4, 3, 4]],
    ['conductivity', [5, 7, 3]],
  ])('has one %s for all solvers, on %j cells', async (property, size) => {
    const found = await disagreements(choice, property, size, 5, 1e-6);
    expect(Object.keys(found).length).toBeGreaterThanOrEqual(10);
    expect(Object.entries(found).filter(([, difference]) => !(difference < 1e-6))).toEqual([]);
  });

  // One whole step relaxes a misfit in a uniform solid exactly if Γ C Γ = Γ.
  test('has a Green operator that is a projector', async () => {
    const method = { ...choice, solver: 'galerkin' };
    const thermalStress = [[1, 2, 3, 0.4, 0.5, 0.6], Array(6).fill(0)];
    const settings = { loads: [6], spacing: [1, 2, 3], tolerance: 1e-12, thermalStress, stressFree: [] };
    const steps = { method: { equation: 'energy', steps: 'fixed', reference: 'middle' } };
    const { loads } = await solveCell(speckle([6, 5, 4], 2), [pair[0], pair[0]].map(hooke), method, {
      ...settings,
      ...steps,
    });
    expect(loads).toMatchObject([{ status: 'converged', iteration: 1 }]);
  });
});

test.each([
  ['central', 1.5457675],
  ['forward', 1.5448134],
  ['staggered', 1.5448134],
  ['discrete-green', 1.5493362],
])('the %s scheme gives a square inclusion its recomputed conductivity', async (scheme, expected) => {
  const study = { type: 'conductivity', scheme, solver: 'basic', tolerance: 1e-9 };
  const { conductivity } = await solve(obnosovCell(32), [{ conductivity: 1 }, { conductivity: 10 }], study, quiet);
  expectClose([conductivity[0][0], conductivity[1][1]], [expected, expected], 1e-6);
});

test('the discrete Green operator tends to the sphere array of McKenzie and McPhedran, and is exact for layers', async () => {
  const errorOn = async (n) => {
    const [spheres, method] = [
      sphere(n, Math.cbrt(0.9 / (4 * Math.PI))),
      { scheme: 'discrete-green', solver: 'basic' },
    ];
    return (
      (await solveCell(spheres, [1, 10].map(conductor), method, { loads: [0], tolerance: 1e-5 })).value / 1.8876 - 1
    );
  };
  const [coarse, fine] = [await errorOn(16), await errorOn(32)];
  // Steps on the surface leave an error of the first order.
  expectClose(2 * fine - coarse, 0, 0.02);
  expect(Math.abs(fine)).toBeLessThan(Math.abs(coarse));
  const elastic = await solveCell(layers([9, 3, 3], 0), pair.map(hooke), { scheme: 'discrete-green', solver: 'basic' });
  expect(mismatch(elastic.moduli, laminate(pair.map(hooke), [2 / 3, 1 / 3], 0))).toBeLessThan(1e-8);
});

test('hourglass control runs from the rotated scheme to full integration', async () => {
  const run = async (study) =>
    (await solve(sphere(8, 0.35), pair, { ...study, tolerance: 1e-7 }, quiet)).stiffness[0][0];
  const [none, some] = [await run({ hourglass: 0 }), await run({ hourglass: 0.1 })];
  expectClose(none / (await run({ scheme: 'rotated' })), 1, 1e-9);
  expect(some).toBeGreaterThan(1.0001 * none);
  expect(await run({})).toBeGreaterThan(1.0001 * some);
});

test.each(['galerkin', 'eyre-milton', 'minres'])(
  'the solver %s has the fields and the expansion of the default',
  async (solver) => {
    const run = (study) => solve(speckle([6, 5, 4], 2), pair, { tolerance: 1e-8, ...study }, quiet);
    const [usual, other] = [await run({}), await run({ solver })];
    for (const name of ['von-mises', 'displacement-y'])
      expect(mismatch([...(await other.field(name))], [...(await usual.field(name))])).toBeLessThan(1e-5);
    const expansions = [await run({ type: 'expansion', solver }), await run({ type: 'expansion' })];
    expect(mismatch(...expansions.map(({ expansion }) => expansion))).toBeLessThan(1e-7);
  },
);

test.each([
  { solver: 'minres', boundary: 'mirror' },
  { solver: 'defect-cg', boundary: 'specimen' },
])('%j solves a pore between faces as the default does', async (study) => {
  const run = async (more) => {
    const { stiffness, apparentModulus } = await solve(sphere(8, 0.3), [pair[0], 'void'], { ...study, ...more }, quiet);
    return stiffness ?? [apparentModulus];
  };
  expect(mismatch(await run({}), await run({ solver: 'cg', tolerance: 1e-7 }))).toBeLessThan(1e-4);
});

test.each([
  { scheme: 'rotated', solver: 'galerkin' },
  { scheme: 'spectral', solver: 'modbfft' },
  { scheme: 'staggered' },
])('%j gives separate plates their closed form, with an error budget', async (method) => {
  const plates = cell([9, 3, 3], (x) => Number(x < 3));
  const { stiffness, errorBudget } = await solve(
    plates,
    ['void', pair[0]],
    { ...method, tolerance: 1e-8, errorBudget: true },
    quiet,
  );
  const along = 1000 / 3 / (1 - 0.3 ** 2);
  // The filler of MoDBFFT is 10⁻⁴ of the solid.
  expectClose(
    [stiffness[1][1] / along, stiffness[1][2] / along, stiffness[0][0]],
    [1, 0.3, 0],
    method.solver === 'modbfft' ? 1e-3 : 1e-5,
  );
  expect(errorBudget.ranges[1].value).toBe(stiffness[1][1]);
});

test.each([
  [{ solver: 'eyre-milton' }, 'cannot converge with pores'],
  [{ solver: 'two-field-cg' }, 'a pore has none'],
  [{ scheme: 'spectral', solver: 'basic' }, 'reach across a pore'],
  [{ scheme: 'spectral' }, 'reach across a pore'],
  [{ scheme: 'discrete-green', solver: 'basic' }, 'cannot converge with pores'],
  [{ scheme: 'discrete-green' }, 'is no projector'],
  [{ solver: 'modbfft' }, 'Choose the scheme spectral'],
  [{ solver: 'galerkin', boundary: 'mirror' }, 'is periodic'],
  [{ scheme: 'forward', boundary: 'specimen' }, 'is periodic'],
  [{ solver: 'brown', boundary: 'specimen' }, 'free sides'],
  [{ type: 'conductivity', scheme: 'face-flux', solver: 'galerkin' }, 'a gradient in each cell'],
  [{ hourglass: 2 }, 'between 0 and 1'],
])('%j is refused for a porous scan', (study, reason) =>
  expect(solve(sphere(4, 0.3), [pair[0], 'void'], study)).rejects.toThrow(reason),
);

test('the discrete Green operator says when the contrast is too high for it', async () => {
  const run = (young) =>
    solve(
      sphere(8, 0.35),
      [1, young].map((modulus) => ({ young: modulus, poisson: 0.45 })),
      { scheme: 'discrete-green', solver: 'basic' },
      quiet,
    );
  await expect(run(30)).rejects.toThrow('these materials have 30');
  expect(await run(10)).toMatchObject({ status: 'not-converged', warnings: [expect.stringContaining('diverged')] });
});

test('a method that runs out of iterations has no result', async () => {
  const result = await solve(sphere(6, 0.3), pair, { solver: 'two-field-gradient', maxIterations: 3 }, quiet);
  expect([result.status, result.stiffness]).toEqual(['not-converged', undefined]);
});

describe('comparing solvers', () => {
  const compare = (materials, study) =>
    solve(obnosovCell(32), materials, { type: 'compare-solvers', property: 'conductivity', ...study }, quiet);

  test('follows each method to the value of its scheme', async () => {
    const methods = [
      { scheme: 'rotated' },
      { scheme: 'forward', solver: 'basic' },
      { scheme: 'forward', solver: 'two-field-cg' },
    ];
    const result = await compare([{ conductivity: 1 }, { conductivity: 10 }], { methods, tolerance: 1e-7 });
    for (const key of ['modulus', 'reference'])
      expectClose(
        result.methods.map((method) => method[key]),
        [1.5442377, 1.5448134, 1.5448134],
        1e-6,
      );
    for (const { history, modulus } of result.methods) {
      expect(history.at(-1).residual).toBeLessThan(1e-7);
      expect(history[0].modulus).toBeGreaterThan(modulus * 1.0001);
      expectClose(history.at(-1).modulus, modulus, 1e-9);
      expect(history.at(-1).seconds).toBeGreaterThan(history[0].seconds);
    }
    const [, basic, pairs] = result.methods.map(({ history }) => history[1]);
    expect(Math.max(basic.compatibility, basic.materialLaw)).toBeLessThan(1e-25);
    expect(Math.min(pairs.compatibility, pairs.materialLaw, pairs.equilibrium)).toBeGreaterThan(1e-6);
    expect(pairs.lowerBound).toBeLessThan(1.5448134);
  });

  test('says which were refused or did not converge, and gives those no value', async () => {
    const methods = [{}, { solver: 'eyre-milton' }, { solver: 'defect-gradient' }];
    const result = await compare([{ conductivity: 1 }, 'void'], { methods, maxIterations: 12 });
    expect(result.methods.map(({ status, modulus }) => [status, modulus === null])).toEqual([
      ['converged', false],
      ['refused', true],
      ['iteration-limit', true],
    ]);
    expect(result.warnings.join()).toContain('cannot converge with pores');
    await expect(compare([{ conductivity: 1 }, 'void'], { methods: [methods[1]] })).rejects.toThrow(
      'None of the methods',
    );
  });
});
