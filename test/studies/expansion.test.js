import { expect, test } from 'vitest';
import { cell, sphere, speckle } from '../support/cells.js';
import { solve } from '../support/solve.js';
import { inverse, Matrix } from 'ml-matrix';

const metal = { young: 70000, poisson: 0.33, expansion: '23 ppm/K' };
const ceramic = { young: 410000, poisson: 0.17, expansion: '4 ppm/K' };
const study = { type: 'expansion', tolerance: 1e-7, temperatureChange: '-200 °C' };
const bulkOf = ({ young, poisson }) => young / (3 - 6 * poisson);

test.each([
  ['periodic', 1],
  ['mirror', 1],
  ['periodic', 2],
])("with a %s boundary and boxels of %i, two phases expand by Levin's formula", async (boundary, boxel) => {
  const found = await solve(
    speckle([8, 10, 12], 2, 3),
    [metal, ceramic],
    { ...study, boundary },
    { grid: { boxel, mixing: 'laminate' } },
  );
  // Levin (1967), in the form of Rosen and Hashin (1970).
  const swelling = inverse(new Matrix(found.stiffness))
    .mmul(Matrix.columnVector([1, 1, 1, 0, 0, 0]))
    .to1DArray();
  const slope = (23e-6 - 4e-6) / (1 / bulkOf(metal) - 1 / bulkOf(ceramic));
  const expected = swelling.map((strain, entry) =>
    entry < 3 ? 4e-6 + slope * (3 * strain - 1 / bulkOf(ceramic)) : 1.5 * slope * strain,
  );
  found.expansion.forEach((value, entry) => expect(1e6 * value).toBeCloseTo(1e6 * expected[entry], 4));
});

test('cooling presses on a lone particle as Eshelby found, and the stresses balance', async () => {
  const image = sphere(48, 0.15);
  const particles = { ...metal, expansion: ceramic.expansion };
  const { residual, field } = await solve(image, [metal, particles], { ...study, scheme: 'rotated', tolerance: 1e-5 });
  const share = image.values.reduce((total, label) => total + label) / 48 ** 3;
  const pressure = ((1 - share) * 2 * 70000 * 200 * 19e-6) / (3 * (1 - 0.33));
  const [matrix, particle] = residual.phases.map(({ stress }) => stress[0]);
  expect(particle / -pressure).toBeCloseTo(1, 2);
  expect(Math.abs(matrix * (1 - share) + particle * share)).toBeLessThan(1e-4 * pressure);
  const tractions = (await field('normal-traction')).filter(
    (value, voxel) => Number.isFinite(value) && image.values[voxel],
  );
  // They are the mean of both sides, and half a voxel outside the pressure has fallen as the cube of the radius.
  const mean = (1 + (7.2 / 7.7) ** 3) / 2;
  expect(tractions.reduce((total, value) => total + value) / tractions.length / -pressure).toBeCloseTo(mean, 1);
});

test('a porous solid expands as the solid does, without stress', async () => {
  const found = await solve(sphere(16, 0.35), [metal, 'void'], study);
  expect(found.expansion.map((value) => 1e6 * value)).toEqual(
    [23, 23, 23, 0, 0, 0].map((value) => expect.closeTo(value, 4)),
  );
  expect(found.residual).toBeNull();
});

test('a solid without an expansion is named', async () => {
  const run = solve(
    cell([4, 4, 4], (x) => x % 2),
    [metal, { young: 1, poisson: 0.3 }],
    study,
  );
  await expect(run).rejects.toThrow('"phase 1" has no thermal expansion');
});

test('calibrated boxels of two solids expand more nearly as their voxels do than plain ones', async () => {
  const along = async (grid) =>
    (await solve(speckle([8, 10, 12], 2, 3), [metal, ceramic], study, { grid })).expansion[0];
  const fine = await along({ boxel: 1 });
  expect(Math.abs((await along({ boxel: 2 })) - fine)).toBeLessThan(
    Math.abs((await along({ boxel: 2, mixing: 'laminate' })) - fine),
  );
});
