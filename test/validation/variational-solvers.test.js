import { test } from 'vitest';
import { speckle } from '../support/cells.js';
import { conductor, obnosov, obnosovCell, solveCell, threePhases } from '../support/methods.js';
import { solve } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const paper = 'Bellis and Suquet 2019';
const source = `${paper}, recomputed`;

const solveObnosov = (n, solver, { nyquist, ...settings } = {}) =>
  solveCell(
    obnosovCell(n),
    [1, 100].map(conductor),
    { scheme: 'spectral', solver, nyquist },
    { loads: [0], ...settings },
  );

test("Obnosov's cell on 512² pixels, as a study", async () => {
  const study = { type: 'conductivity', scheme: 'spectral', tolerance: 1e-10 };
  const { conductivity, iterations } = await solve(
    obnosovCell(512),
    [{ conductivity: 1 }, { conductivity: 100 }],
    study,
  );
  const [[ours]] = conductivity;
  validate('A square of contrast 100, 512²', { source: 'Obnosov 1999', expected: 1.709482406, ours, relative: 1e-5 });
  validateRange('Its relative error', { source: paper, ours: ours / obnosov(100) - 1, least: 8.5e-6, most: 9.5e-6 });
  validate('Its iterations', { source, expected: 78, ours: iterations[0], relative: 0.1 });
  const dropped = (await solveObnosov(512, 'cg', { nyquist: 'dropped' })).value / obnosov(100) - 1;
  validate('Its error without the highest frequency', { source, expected: 1.33e-5, ours: dropped, absolute: 5e-8 });
});

test.each([
  [64, 1.709703048],
  [128, 1.709575379],
  [256, 1.709520417],
])('the cell on %i² pixels', async (n, expected) => {
  validate(`The square on ${n}²`, { source, expected, ours: (await solveObnosov(n, 'cg')).value, absolute: 1e-8 });
});

/** The most that a functional rises in one step, over its first value. */
const worstRise = (values) => Math.max(...values.slice(1).map((value, step) => (value - values[step]) / values[0]));

const functionals = {
  J: ({ modulus }) => modulus,
  N: ({ equilibrium }) => equilibrium,
  P: ({ equilibrium, compatibility, materialLaw }) => equilibrium + compatibility + materialLaw,
};

test.each([
  ['basic', 815, 'J'],
  ['gradient', 658, 'J'],
  ['cg', 66, 'J'],
  ['defect-gradient', undefined, 'NJ'],
  ['defect-cg', 220, 'NJ'],
  ['two-field-gradient', undefined, 'P'],
  ['two-field-cg', 123, 'P'],
])('the solver %s on 64² pixels', async (solver, iterations, falling) => {
  const { value, history } = await solveObnosov(64, solver, { trace: true, maxIterations: 3001 });
  if (iterations) {
    validate(`${solver} on 64²`, { source, expected: 1.709703048, ours: value, absolute: 1e-8 });
    validate(`${solver} on 64²: iterations`, { source, expected: iterations, ours: history.length, relative: 0.1 });
  } else {
    validateRange(`${solver} on 64²: iterations`, { source, ours: history.length, least: 3001 });
  }
  for (const name of falling)
    validateRange(`${solver}: largest rise of ${name}, but for rounding`, {
      source: paper,
      ours: worstRise(history.map(functionals[name])),
      most: 1e-12,
    });
  if (solver !== 'two-field-cg') return;
  const { modulus, lowerBound } = history.at(-1);
  validate('two-field-cg: the last energy gap', {
    source: paper,
    expected: 0,
    ours: modulus - lowerBound,
    absolute: 1e-10,
  });
});

test('the readings of random elastic fields obey the identities of the paper', async () => {
  const run = (solver) =>
    solveCell(
      speckle([6, 5, 4], 3),
      threePhases.stiffness,
      { scheme: 'spectral', solver },
      { loads: [5], trace: true },
    );
  const [descent, pairs] = [await run('gradient'), await run('two-field-cg')];
  // A compatible strain stays as it is under the projector, and then P is N.
  const ours = descent.history.map(({ compatibility, materialLaw }) => Math.sqrt(compatibility + materialLaw));
  validate('Γ L Γ = Γ and P = N: the other two errors of compatible strains', {
    source: paper,
    expected: ours.map(() => 0),
    ours,
    absolute: 1e-12,
  });
  const slack = pairs.history.flatMap(({ modulus, lowerBound }) => [
    modulus - descent.value,
    descent.value - lowerBound,
  ]);
  validateRange('J and its dual enclose the solution at every iterate: least slack', {
    source: paper,
    ours: Math.min(...slack),
    least: -1e-12,
  });
});
