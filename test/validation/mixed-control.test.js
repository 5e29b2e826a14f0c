// The two solvers of Lucarini, Cobian, Voitus and Segurado 2021, each in one uniaxial test of their cubic-diagonal cell.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { cellGrid } from '../../app/studies/core/grid';
import { discretise } from '../../app/studies/shared/linear/problem';
import { hooke } from '../support/closed-forms.js';
import { cubicDiagonal, designPipeline, octet, polyamide } from '../support/designs.js';
import { scratch } from '../support/files.js';
import { validate } from '../support/validation.js';

const paper = 'Lucarini et al. 2021';
const galerkin = { scheme: 'rotated', solver: 'galerkin' };
const modbfft = { scheme: 'spectral', solver: 'modbfft' };

async function pull(design, method, tolerance) {
  const { classes, blend, size, spacing, grid } = await designPipeline(design).specimen();
  const partial = design.densityMap === 'PV' ? {} : { blend: blend.path, materialOfClass: [0, 1] };
  const model = {
    grid: { ...cellGrid(classes.path, spacing, size, grid), ...partial },
    components: 3,
    moduli: [hooke(polyamide)],
  };
  const { moduli, loads } = await new Engine().run('homogenise', {
    ...discretise(method, model, { kind: 'periodic' }),
    ...{ precision: 'double', tolerance, accuracy: 1e-4, negligibleEnergy: 1e-6, maxIterations: 5000 },
    stressFree: [0, 1, 3, 4, 5],
    loads: [{ strain: 2, path: join(scratch(), 'pulled.nrrd') }],
  });
  expect(loads[0].status).toBe('converged');
  return { young: moduli[2][2], poisson: -loads[0].meanStrain[0], iterations: loads[0].iteration };
}

function validateTest(name, source, found, [young, relative], [poisson, absolute]) {
  validate(`E of ${name} (MPa)`, { source, expected: young, ours: found.young, relative });
  validate(`ν of ${name}`, { source, expected: poisson, ours: found.poisson, absolute });
}

test.each([
  ['cubic-diagonal cell', { ...cubicDiagonal, resolution: 48, densityMap: 'VA' }, [46.79, 0.002], 0.3146],
  ['cubic-diagonal cell', { ...cubicDiagonal, resolution: 64, densityMap: 'VA' }, [45.35, 0.002], 0.315],
  ['octet', { ...octet, resolution: 54, densityMap: 'VA' }, [26.73, 0.003], 0.3421],
  ['octet', { ...octet, resolution: 54, densityMap: 'PV' }, [23.04, 0.003], 0.3402],
])('Galerkin on the %s, %j', async (name, design, young, poisson) => {
  const found = await pull(design, galerkin, 1e-6);
  validateTest(
    `the ${name} by Galerkin, ${design.densityMap} on ${design.resolution}³`,
    `${paper}, recomputed`,
    found,
    young,
    [poisson, 0.001],
  );
});

// From a separate program in NumPy, which follows the paper's equations with α = 10⁻⁴ E and no Nyquist planes.
test('MoDBFFT on the cubic-diagonal cell, against an independent calculation', async () => {
  const found = await pull({ ...cubicDiagonal, resolution: 54, densityMap: 'PV' }, modbfft, 1e-6);
  const name = 'the cubic-diagonal cell by MoDBFFT, PV on 54³';
  validateTest(name, `${paper}, recomputed`, found, [45.9007, 0.002], [0.2903, 0.001]);
});

// The paper's grid has ten million cells. On 54³, this residual leaves E within 0.1 % of its value at the paper's 10⁻⁶.
const affordable = 3e-4;

const table = `${paper}, Table 1`;
const slow = { timeout: 3_600_000 };

test('Table 1, by Galerkin', slow, async () => {
  const found = await pull({ ...cubicDiagonal, resolution: 216, densityMap: 'VA' }, galerkin, affordable);
  validateTest('the cubic-diagonal cell by Galerkin, VA on 216³', table, found, [45.76, 0.03], [0.314, 0.005]);
});

// The paper gives both a diameter and a density of 14.2 %, but that diameter makes 13.8 %. Its modulus is that of the density.
test('Table 1, by MoDBFFT', slow, async () => {
  const design = { ...cubicDiagonal, strutDiameter: undefined, relativeDensity: 0.142 };
  const found = await pull({ ...design, resolution: 216, densityMap: 'PV' }, modbfft, affordable);
  const name = 'the cubic-diagonal cell by MoDBFFT, PV on 216³, at the stated density of 14.2 %';
  validateTest(name, table, found, [46.25, 0.04], [0.313, 0.005]);
});

test.each([
  ['Galerkin', galerkin],
  ['MoDBFFT', modbfft],
])('the residual of that table is enough for %s', async (name, method) => {
  const design = { ...cubicDiagonal, resolution: 54, densityMap: 'PV' };
  const [rough, exact] = [await pull(design, method, affordable), await pull(design, method, 1e-6)];
  validate(`E by ${name} on 54³, at a residual of ${affordable} (MPa)`, {
    source: 'The same at 1e-6',
    expected: exact.young,
    ours: rough.young,
    relative: 0.001,
  });
});
