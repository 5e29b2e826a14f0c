import { expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { hooke } from '../support/closed-forms.js';
import { conductor, disagreements, obnosovCell, schemeChoices, solveCell, stepsToSettle } from '../support/methods.js';
import { validate, validateRange } from '../support/validation.js';

const source = 'Khorrami et al. 2020, recomputed';

test.each(['spectral', 'forward', 'central'])('a bar in the %s scheme', async (scheme) => {
  const ours = [];
  for (const [length, stiff] of [
    [16, 8],
    [15, 7],
    [16, 7],
  ]) {
    const bar = cell([length, 1, 1], (x) => Number(x < stiff));
    ours.push((await solveCell(bar, [1, 10].map(conductor), { scheme, solver: 'basic' }, { loads: [0] })).value);
  }
  // Central differences cannot see the highest frequency, which the last bar has.
  const expected = [1.8181818, 1.7241379, scheme === 'central' ? 1.6638079 : 1.6494845];
  validate(`Three bars, ${scheme}`, {
    source: scheme === 'central' ? source : 'Harmonic mean',
    expected,
    ours,
    absolute: 1e-6,
  });
});

test('a bar with a smooth interface', async () => {
  const step = (x, centre) => (1 + Math.tanh((x - centre) / 1.5)) / 2;
  const compliances = Array.from({ length: 32 }, (_, x) => 1 - 0.9 * (step(x, 8) - step(x, 23)));
  const moduli = compliances.map((compliance) => conductor(1 / compliance));
  const { value } = await solveCell(
    cell([32, 1, 1], (x) => x),
    moduli,
    { scheme: 'spectral', solver: 'basic' },
    { loads: [0] },
  );
  const expected = 32 / compliances.reduce((total, compliance) => total + compliance);
  validate('A bar with a smooth interface', { source: 'Harmonic mean', expected, ours: value, absolute: 1e-6 });
});

/** Iterations are counted on strains, so the rotated scheme runs there too. */
const onStrains = (scheme) => (scheme === 'rotated' ? { strains: { derivative: 'element' } } : {});

function validateRun(name, solved, [expected, iterations], { unit = 1, loadSize } = {}) {
  // The values are those at the end of that count, which at a high contrast is 10⁻⁶ from the limit.
  const { modulus } = solved.history[stepsToSettle(solved, loadSize) - 1];
  validate(name, { source, expected, ours: modulus / unit, absolute: 1e-6 });
  validate(`${name}: iterations`, {
    source,
    expected: iterations,
    ours: stepsToSettle(solved, loadSize),
    relative: 0.05,
  });
}

const squares = {
  spectral: [
    [1.5439855, 62],
    [1.7099542, 592],
  ],
  central: [
    [1.5457675, 27],
    [1.7147515, 40],
    [1.7357526, 42],
  ],
  forward: [
    [1.5448134, 27],
    [1.7116192, 39],
    [1.7321986, 41],
  ],
  rotated: [
    [1.5442377, 20],
    [1.7095456, 25],
    [1.7298199, 26],
  ],
  'discrete-green': [
    [1.5493362, 61],
    [1.7674268, 507],
    [1.9181349, 2100],
  ],
};

test.each(Object.keys(squares))('a square inclusion in the %s scheme', async (scheme) => {
  for (const [position, contrast] of [10, 100, 1000].entries()) {
    const settings = { loads: [0], trace: true, tolerance: 1e-9, ...onStrains(scheme) };
    const solved = await solveCell(
      obnosovCell(32),
      [1, contrast].map(conductor),
      { scheme, solver: 'basic' },
      settings,
    );
    const [name, expected] = [`Square of contrast ${contrast}, ${scheme}`, squares[scheme][position]];
    if (expected) validateRun(name, solved, expected);
    else validateRange(`${name}: iterations`, { source, ours: Math.min(5000, stepsToSettle(solved)), least: 3000 });
  }
});

const cubes = {
  spectral: { 10: [1.2267371, 66], 100: [1.2897771, 636] },
  central: { 10: [1.2305203, 55], 100: [1.297096, 232] },
  forward: { 10: [1.2274977, 55], 100: [1.292314, 246], 0.001: [0.7114808, 456] },
  rotated: { 10: [1.2265, 42], 100: [1.2888879, 100], 0.001: [0.7205616, 117] },
};

function solveCube(scheme, contrast, settings) {
  const moduli = [1, contrast].map((factor) => hooke({ young: 1.5 * factor, poisson: 0.25 }));
  const cube = cell([16, 16, 16], (...place) => Number(Math.max(...place) < 8));
  return solveCell(
    cube,
    moduli,
    { scheme, solver: 'basic' },
    { loads: [5], trace: true, tolerance: 1e-9, ...settings },
  );
}

test.each(Object.keys(cubes))('a cubic inclusion in the %s scheme', async (scheme) => {
  for (const [contrast, expected] of Object.entries(cubes[scheme])) {
    const solved = await solveCube(scheme, Number(contrast), onStrains(scheme));
    validateRun(`Cube of contrast ${contrast}, ${scheme}`, solved, expected, { unit: 0.6, loadSize: Math.SQRT1_2 });
  }
});

test('the spectral scheme is slow on a soft cube', async () => {
  const ours = Math.min(1600, stepsToSettle(await solveCube('spectral', 0.001, { maxIterations: 1600 }), Math.SQRT1_2));
  validateRange('Cube of contrast 0.001, spectral: iterations', { source, ours, least: 1500 });
});

test('the displacement form and the strain form of the rotated scheme take the same steps', async () => {
  const [nodal, strain] = [await solveCube('rotated', 10), await solveCube('rotated', 10, onStrains('rotated'))];
  const [expected, ours] = [nodal, strain].map(({ history }) => history.slice(0, 40).map(({ modulus }) => modulus));
  validate('Iterates of the rotated scheme, on strains', {
    source: 'The same on displacements',
    expected,
    ours,
    relative: 1e-10,
  });
});

test.each(schemeChoices)('all solvers agree on %j', async (choice) => {
  const found = [];
  for (const [seed, size] of [
    [7, 9, 5],
    [8, 6, 10],
    [6, 7, 8],
  ].entries()) {
    for (const property of ['stiffness', 'conductivity'])
      found.push(...Object.values(await disagreements(choice, property, size, 11 + seed, 1e-8)));
  }
  expect(found.length).toBeGreaterThanOrEqual(60);
  validate(
    `Every solver on ${Object.values(choice).join(', ')}: difference on random three-phase cells, odd and even`,
    {
      ...{ source: 'Conjugate gradients, at a tolerance of 1e-8', absolute: 1e-8 },
      ...{ expected: found.map(() => 0), ours: found },
    },
  );
});
