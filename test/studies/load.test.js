import { describe, expect, test } from 'vitest';
import { cell, sphere } from '../support/cells.js';
import { mismatch, solve } from '../support/solve.js';

const steel = { young: '200 GPa', poisson: 0.25, yieldStress: 400 };
const block = cell([4, 5, 10], () => 0);
const voxelSize = 0.5;

describe('a uniform block of 2 × 2.5 × 5 mm', () => {
  test.each([
    [{ direction: 'z', stress: 100 }, [0, 0, 100, 0, 0, 0]],
    [{ direction: 'x', strain: '-0.1 %' }, [-200, 0, 0, 0, 0, 0]],
    [{ direction: 'z', force: '1 kN' }, [0, 0, 200, 0, 0, 0]],
    [{ direction: 'x', force: 1000 }, [80, 0, 0, 0, 0, 0]],
    [{ direction: 'xy', strain: 0.001 }, [0, 0, 0, 0, 0, 160]],
    [{ direction: [1, 1, 0], stress: 100 }, [50, 50, 0, 0, 0, 50]],
    [{}, [0, 0, 200, 0, 0, 0]],
  ])('under %j has the stress %j', async (load, stress) => {
    const result = await solve(block, [steel], { load }, { voxelSize });
    expect(mismatch(result.load.stress, stress)).toBeLessThan(1e-5);
    expect(mismatch(result.load.phases[0].stress, stress)).toBeLessThan(1e-5);
  });

  test('has the constants of its material', async () => {
    const { engineering } = await solve(block, [steel]);
    expect(mismatch([...engineering.young, ...engineering.shear], [2e5, 2e5, 2e5, 8e4, 8e4, 8e4])).toBeLessThan(1e-5);
    expect(engineering.poisson.xy).toBeCloseTo(0.25, 5);
    expect(engineering.isotropic.bulk).toBeCloseTo(2e5 / 1.5, 0);
    expect(engineering.anisotropy).toBeCloseTo(0, 5);
  });

  test('stretches in mm, narrows, and yields at the factor that its yield stress gives', async () => {
    const { field, load } = await solve(block, [steel], { load: { stress: 100 } }, { voxelSize });
    const along = await field('displacement-z');
    expect(along.at(-1) - along[0]).toBeCloseTo(4.5 * 5e-4, 7);
    expect((await field('strain-xx'))[7]).toBeCloseTo(-1.25e-4, 8);
    expect(load.safetyFactor.firstVoxel).toBeCloseTo(4, 4);
  });

  test('in shear has the von Mises stress √3 τ and the principal stresses ± τ', async () => {
    const { field, load } = await solve(block, [steel], { load: { direction: 'yz', stress: 10 } });
    expect(load.strain[3]).toBeCloseTo(10 / 160000, 9);
    expect((await field('von-mises'))[0]).toBeCloseTo(10 * Math.sqrt(3), 3);
    expect((await field('smallest-principal'))[0]).toBeCloseTo(-10, 3);
  });
});

test('around a pore, the stress balances the load and peaks on the equator', async () => {
  const { field, load } = await solve(sphere(32, 0.2), [steel, 'void'], { load: { stress: 100 } });
  const stresses = await field('stress-zz');
  expect(stresses[(16 * 32 + 16) * 32 + 16]).toBeNaN();
  expect(stresses.reduce((total, stress) => total + (stress || 0), 0) / 32 ** 3).toBeCloseTo(100, 0);
  const [x, y, z] = load.hotSpots[0].voxel.map((index) => index - 15.5);
  expect(Math.abs(z)).toBeLessThan(3);
  expect(Math.abs(Math.hypot(x, y) - 6.4)).toBeLessThan(1.5);
});

test('a load in a direction that carries none leaves the stiffness, and says so', async () => {
  const rods = cell([4, 4, 4], (x, y) => Number(x < 2 && y < 2));
  const { status, load, warnings } = await solve(rods, ['void', steel], { load: { direction: 'x' } });
  expect([status, load]).toEqual(['ok', null]);
  expect(warnings.join()).toMatch(/carries no load along x/);
});

test('the flux in a rod is the mean flux over its share of the section', async () => {
  const rods = cell([4, 4, 4], (x, y) => Number(x < 2 && y < 2));
  const { field } = await solve(rods, ['void', { conductivity: 7 }], { type: 'conductivity' });
  expect((await field('flux'))[0]).toBeCloseTo(4, 5);
});
