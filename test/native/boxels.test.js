// The acceptance cases of composite boxels (Keshav, Fritzen and Kabel 2023), with closed forms and recomputed values.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { randomFrom, cell, layers, sphere } from '../support/cells.js';
import { hooke, laminate, miltonLaminate } from '../support/closed-forms.js';
import { scratch } from '../support/files.js';
import { mismatch, solve } from '../support/solve.js';

const soft = { young: 1, poisson: 0.3, conductivity: 1 };
const stiff = { young: 10, poisson: 0.3, conductivity: 10 };
const exact = { tolerance: 1e-10 };

async function mixedBoxels({ size, values }, boxel, settings) {
  const volume = join(scratch(), 'materials.nrrd');
  await writeVolume(volume, { size, type: 'uint8', values: values.map((label) => label + 1) });
  const cells = size.map((length, axis) => length / boxel[axis]);
  const grid = {
    volume,
    spacing: [1, 1, 1],
    cells,
    mixing: 'laminate',
    poreMixing: 'laminate',
    normals: 'plane-fit',
    padding: 1,
    ...settings,
  };
  return new Engine().run('boxels', { grid, first: [0, 0, 0], end: cells });
}

describe('one boxel with 30 % of the stiff phase and the normal x', () => {
  const slab = cell([10, 4, 4], (x) => Number(x < 3));
  const grid = { boxel: [10, 4, 4] };

  test('case 1: stiffness, and the strain and stress of each phase', async () => {
    const { stiffness, underStrain } = await solve(slab, [soft, stiff], exact, { grid });
    const found = [
      stiffness[0][0],
      stiffness[0][1],
      stiffness[1][1],
      stiffness[1][2],
      2 * stiffness[5][5],
      2 * stiffness[4][4],
      2 * stiffness[3][3],
    ];
    [1.844046, 0.790306, 4.404636, 1.558483, 1.053741, 1.053741, 2.846154].forEach((value, entry) =>
      expect(Math.abs(found[entry] - value)).toBeLessThan(1e-6),
    );

    const [matrix, inclusion] = await underStrain([0.01, 0, 0, 0, 0, 0]);
    expect(Math.abs(0.3 * (inclusion.strain[0] - 0.01) + 0.002589)).toBeLessThan(1e-6);
    for (const { stress } of [matrix, inclusion]) expect(Math.abs(stress[0] - 0.01844)).toBeLessThan(1e-6);
  });

  test('case 2: conductivity', async () => {
    const { conductivity } = await solve(slab, [soft, stiff], { ...exact, type: 'conductivity' }, { grid });
    expect(conductivity[0][0]).toBeCloseTo(1.369863, 6);
    expect(conductivity[1][1]).toBeCloseTo(3.7, 6);
  });

  test('case 3: beside a void', async () => {
    const { stiffness } = await solve(slab, ['void', stiff], exact, { grid: { ...grid, poreMixing: 'laminate' } });
    expect(stiffness[1][1]).toBeCloseTo(3.296703, 6);
    expect(stiffness[1][2]).toBeCloseTo(0.989011, 6);
    expect(2 * stiffness[3][3]).toBeCloseTo(2.307692, 6);
    for (const row of [0, 4, 5]) expect(stiffness[row]).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

test.each([0, 1])("case 2: an oblique boxel equals Milton's form, with the stiff corner at %i", async (corner) => {
  // With these voxel edges, the line between the phases' centroids runs along ±(1, 2, 2).
  const labels = cell([2, 2, 2], (...place) => Number(place.every((index) => index === corner)));
  const grid = { boxel: [2, 2, 2], normals: 'centroid', padding: 0 };
  const { stiffness } = await solve(labels, [soft, stiff], exact, { grid, voxelSize: [1, 2, 2] });
  expect(
    mismatch(stiffness, miltonLaminate([hooke(soft), hooke(stiff)], [7 / 8, 1 / 8], [1 / 3, 2 / 3, 2 / 3])),
  ).toBeLessThan(1e-10);
});

describe('case 7: normals on a sphere of 160³ voxels', () => {
  const ball = sphere(160, 0.35);
  const degreesOff = ({ normal, centre }) => {
    const radial = centre.map((place) => place - 80);
    const cosine =
      Math.abs(normal.reduce((total, part, axis) => total + part * radial[axis], 0)) / Math.hypot(...radial);
    return (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
  };
  const mean = (values) => values.reduce((total, value) => total + value) / values.length;

  test.each([
    [[8, 8, 8], 0, 768, 1.73, 6.84],
    [[8, 8, 8], 1, 768, 0.71, 6.84],
    [[16, 8, 4], 0, 952, 3.44, 34.0],
    [[4, 4, 4], 0, 2808, 5.66, 8.86],
    [[4, 4, 4], 1, 2808, 1.65, 8.87],
  ])('boxels of %j with a padding of %i', async (boxel, padding, count, fitted, centroid) => {
    const [planes, centroids] = await Promise.all(
      ['plane-fit', 'centroid'].map((normals) => mixedBoxels(ball, boxel, { padding, normals })),
    );
    expect(ball.values.reduce((total, label) => total + label)).toBe(735904);
    expect(planes).toHaveLength(count);
    expect(Math.abs(mean(planes.map(degreesOff)) - fitted)).toBeLessThan(0.2);
    expect(Math.abs(mean(centroids.map(degreesOff)) - centroid)).toBeLessThan(0.2);
  });
});

test.each([1, 2, 3, 4, 5, 6])('case 8: a wall %i voxels thick has the normal x', async (thickness) => {
  const wall = cell([8, 8, 8], (x) => Number(x >= 1 && x <= thickness));
  for (const padding of [0, 1]) {
    const [{ normal }] = await mixedBoxels(wall, [8, 8, 8], { padding });
    expect(Math.abs(normal[0])).toBeCloseTo(1, 9);
  }
});

describe('a sphere of 64³ voxels, with the rotated scheme', () => {
  const ball = sphere(64, 0.35);
  const study = { scheme: 'rotated', tolerance: 1e-6 };

  test.each([
    [{ boxel: 1 }, 1.81676, 2.9135],
    [{ boxel: 4 }, 1.81601, 2.9089],
    [{ boxel: 4, normals: 'centroid' }, 1.817, 2.915],
    [{ boxel: 4, mixing: 'majority' }, 1.79877, 2.9597],
    [{ boxel: 4, mixing: 'voigt' }, 1.92664, 3.5938],
  ])('case 9: on the grid %j', async (grid, overall, inSphere) => {
    const { stiffness, underStrain } = await solve(ball, [soft, stiff], study, { grid });
    expect(Math.abs(stiffness[0][0] / overall - 1)).toBeLessThan(1e-3);
    expect(Math.abs((await underStrain([1, 0, 0, 0, 0, 0]))[1].stress[0] / inSphere - 1)).toBeLessThan(1e-3);
  });

  test.each([
    [1, 0.90166],
    [4, 0.91106],
  ])('case 10: as a pore, in boxels of %i', async (boxel, overall) => {
    const { stiffness, warnings } = await solve(
      ball,
      [soft, 'void'],
      { scheme: 'rotated' },
      { grid: { boxel, poreMixing: 'voigt' } },
    );
    expect(Math.abs(stiffness[0][0] / overall - 1)).toBeLessThan(2e-3);
    expect(/coarsened/.test(warnings.join())).toBe(boxel > 1);
  });
});

test('a boxel size that does not divide the scan keeps a laminate exact, and says how', async () => {
  const { stiffness, warnings, grid } = await solve(layers([6, 9, 15], 2), [soft, stiff], exact, {
    grid: { boxel: [4, 2, 4] },
  });
  expect(grid.cells).toEqual([2, 5, 4]);
  expect(mismatch(stiffness, laminate([hooke(soft), hooke(stiff)], [2 / 3, 1 / 3], 2))).toBeLessThan(1e-7);
  expect(warnings.join()).toMatch(/does not divide the scan along x, y and z. Nothing was cropped/);
});

test('three phases in layers within one boxel make a laminate', async () => {
  const materials = [soft, { young: 4, poisson: 0.1 }, stiff];
  const { stiffness } = await solve(
    cell([4, 8, 4], (x, y) => (y < 2 ? 0 : y < 5 ? 1 : 2)),
    materials,
    exact,
    { grid: { boxel: [4, 8, 4] } },
  );
  expect(mismatch(stiffness, laminate(materials.map(hooke), [2 / 8, 3 / 8, 3 / 8], 1))).toBeLessThan(1e-9);
});

test('the stress on the fine voxels is that of their own phase', async () => {
  const load = { direction: 'y', strain: 0.01 };
  const { field } = await solve(
    cell([10, 4, 4], (x) => Number(x < 3)),
    [soft, stiff],
    { ...exact, load },
    { grid: { boxel: [5, 2, 2] } },
  );
  // With equal Poisson's ratios, each layer is in uniaxial stress.
  const row = [...(await field('stress-yy')).subarray(0, 10)];
  expect(mismatch(row, [0.1, 0.1, 0.1, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01, 0.01])).toBeLessThan(1e-5);
});

test('nearly empty boxels take no more iterations than the voxels that they stand for', async () => {
  const random = randomFrom(5);
  const centres = Array.from({ length: 14 }, () => [48 * random(), 48 * random(), 48 * random()]);
  const porous = cell([48, 48, 48], (...place) =>
    Number(centres.every((centre) => Math.hypot(...place.map((part, axis) => part - centre[axis])) > 9)),
  );
  const iterationsOn = async (boxel) =>
    (await solve(porous, ['void', { young: 1, poisson: 0.3 }], { coarseStart: false }, { grid: { boxel } })).iterations;
  expect(Math.max(...(await iterationsOn(2)))).toBeLessThanOrEqual(Math.max(...(await iterationsOn(1))));
});
