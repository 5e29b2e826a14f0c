// The cases of Lucarini, Cobian, Voitus and Segurado (2021), recomputed with a Galerkin solver, and closed forms.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { readVolume } from '../../app/engine/volume-file';
import { trussOf } from '../../app/scans/designs/cells';
import {
  asciiStl,
  boxFacets,
  cubicDiagonal,
  densityOf,
  designPipeline,
  octet,
  solveDesign,
} from '../support/designs.js';
import { scratch } from '../support/files.js';

test.each([
  ['cubic-diagonal, VA, 48³', { ...cubicDiagonal, resolution: 48 }, 0.13996, 46.79, 0.3146, 0.002],
  ['octet, VA, 54³', { ...octet, resolution: 54 }, 0.10115, 26.73, 0.3421, 0.003],
  ['octet, PV, 54³', { ...octet, resolution: 54, densityMap: 'PV' }, 0.09297, 23.04, 0.3402, 0.003],
])('%s has the density and moduli of the reference', async (_, design, density, young, poisson, tolerance) => {
  const found = await solveDesign(design, {}, {});
  // Shares are stored in 255ths, and under a tenth of the voxels are partly filled.
  expect(Math.abs(found.density - density)).toBeLessThan(0.1 / 510);
  expect(Math.abs(found.young / young - 1)).toBeLessThan(tolerance);
  expect(Math.abs(found.poisson - poisson)).toBeLessThan(0.001);
});

test.each([
  [0.1, 0.0931],
  [0.3, 0.1734],
])('an octet of density %f has struts of %f of its edge', async (relativeDensity, diameter) => {
  const { design } = await designPipeline({ kind: 'octet', cellSize: 1, relativeDensity, resolution: 8 }).scan();
  expect(Math.abs(design.thickness - diameter)).toBeLessThan(0.0003);
});

test.each([
  ['octet', 36, Math.SQRT1_2],
  ['bcc', 8, Math.sqrt(0.75)],
  ['fcc', 24, Math.SQRT1_2],
  ['kelvin', 36, Math.SQRT2 / 4],
])('a cell of %s has %i equal struts', (kind, count, length) => {
  const lengths = trussOf(kind, [1, 1, 1], 1, 0.1).map(({ start, end }) =>
    Math.hypot(...start.map((value, axis) => value - end[axis])),
  );
  expect(lengths).toEqual(Array(count).fill(expect.closeTo(length, 12)));
});

// Steiner's formula for a wall around a minimal surface, with its area and Euler number in a cubic cell (Schoen 1970).
test.each([
  ['gyroid', 3.0915, -8],
  ['schwarz', 2.3451, -4],
])('a %s wall has the volume of its area and thickness', async (kind, area, euler) => {
  const density = await densityOf({ kind, cellSize: 5, wallThickness: 0.5, resolution: 48 });
  expect(Math.abs(density / (area * 0.1 + (Math.PI * euler * 0.1 ** 3) / 6) - 1)).toBeLessThan(0.01);
});

test('the maps agree on the density, and the phase field keeps it until its cut-off', async () => {
  const solid = { struts: trussOf('octet', [1, 1, 1], 1, 0.04657) };
  const map = async (rule, count = 54) => {
    const frame = { size: Array(3).fill(count), spacing: Array(3).fill(1 / count), origin: [0, 0, 0] };
    const output = join(scratch(), 'map.nrrd');
    const { uncutDensity } = await new Engine().run('density-map', { solid, frame, rule, output });
    return { uncutDensity, values: (await readVolume(output)).values };
  };
  const [analytic, fine, combined, phaseField] = [await map('VA'), await map('VFG'), await map('CS'), await map('PFS')];
  for (const { uncutDensity } of [analytic, fine]) expect(Math.abs(uncutDensity - 0.1)).toBeLessThan(0.0015);
  expect(analytic.uncutDensity).toBeCloseTo(0.10115, 5);
  expect(Math.abs(analytic.uncutDensity - fine.uncutDensity)).toBeLessThan(0.002);
  expect(combined.uncutDensity / analytic.uncutDensity).toBeCloseTo(1, 5);
  expect(phaseField.uncutDensity / (await map('PV', 108)).uncutDensity).toBeCloseTo(1, 5);
  for (const { values } of [combined, phaseField]) expect(values.some((value) => value > 0 && value < 13)).toBe(false);
  expect(combined.values.filter(Boolean).length).toBeGreaterThan(analytic.values.filter(Boolean).length);
});

/** Boxes in a cube of 15 voxels. They reach beyond it, and the trim cuts them off. */
function solveBoxes(boxes, densityMap = 'VA') {
  const corners = [boxFacets([-2, -2, -2], [-1, -1, -1]), boxFacets([16, 16, 16], [17, 17, 17])];
  const stl = asciiStl([...corners, ...boxes.map(([low, high]) => boxFacets(low, high))].flat());
  return solveDesign(
    { path: 'part.stl', trim: 2, resolution: 15, densityMap },
    { 'part.stl': stl },
    { tolerance: 1e-8 },
  );
}

test('an even share of solid in every voxel scales the modulus', async () => {
  const plates = Array.from({ length: 15 }, (_, x) => [
    [x + 0.2, -1, -1],
    [x + 0.8, 16, 16],
  ]);
  const { young, poisson } = await solveBoxes(plates, 'VFG');
  expect(young / (0.6 * 1700)).toBeCloseTo(1, 5);
  expect(poisson / 0.4).toBeCloseTo(1, 5);
});

test('separate bars and plates with partly filled voxels have their closed forms', async () => {
  const bars = await solveBoxes([
    [
      [1.6, 2, -1],
      [5.8, 6, 16],
    ],
    [
      [9, 8, -1],
      [12.2, 13, 16],
    ],
  ]);
  const axial = ((4.2 * 4 + 3.2 * 5) / 225) * 1700;
  expect(bars.stiffness.flat().map((entry) => entry / axial)).toEqual(
    Array.from({ length: 36 }, (_, entry) => expect.closeTo(entry === 14 ? 1 : 0, 5)),
  );
  const { stiffness } = await solveBoxes([
    [
      [2.4, -1, -1],
      [6.2, 16, 16],
    ],
  ]);
  const inPlane = ((3.8 / 15) * 1700) / (1 - 0.4 ** 2);
  expect([stiffness[1][1], stiffness[1][2] / 0.4, stiffness[0][0]].map((entry) => entry / inPlane)).toEqual(
    [1, 1, 0].map((value) => expect.closeTo(value, 5)),
  );
});

test.each([
  [{ kind: 'bcc', strutDiameter: 1 }, /no cell size/],
  [{ kind: 'bcc', cellSize: 2 }, /no thickness/],
  [{ kind: 'bcc', cellSize: 2, strutDiameter: 400 }, /fills a cell of 2 mm. Check both units/],
  [{ path: 'absent.stl' }, /absent.stl" does not exist/],
  [{}, /Choose the kind of lattice/],
])('the design %j says what it lacks', async (design, message) => {
  await expect(designPipeline(design).scan()).rejects.toThrow(message);
});
