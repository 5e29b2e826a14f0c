// Gradient damage (Moos 2013) and decohesion (Sharma et al. 2020), against closed forms and an independent calculation.
import { describe, expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { cell } from '../support/cells.js';
import { bondedBar, expectNear, moos, steelCylinder, stressAt, workAlong } from '../support/cracks.js';
import { loadProject, runLoad } from '../support/loading.js';
import { solve } from '../support/solve.js';

const smooth = (damage, length, kinds = damage.map(() => 0)) =>
  new Engine().run('smooth-damage', { damage, kinds, length });
const along = (n, valueAt) => Array.from({ length: n }, (_, x) => valueAt((x + 0.5) / n));
const held = { xx: 0, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 };

describe('gradient damage', () => {
  test.each([0, 3])('softens one voxel as 2r/ε, and unloads to the origin, at the length %i', async (length) => {
    const modulus = (35_000 * 0.8) / (1.2 * 0.6);
    const onset = Math.sqrt(0.14 / modulus);
    const path = [1, 2, 1].map((share) => ({ strain: { ...held, xx: share * onset }, steps: 100 }));
    const study = {
      type: 'fracture',
      model: 'gradient-damage',
      coupling: 0.2,
      length,
      path,
      tolerance: 1e-6,
      savedSteps: 1,
    };
    const { steps, peakStress, dissipatedEnergy } = await solve(
      cell([1, 1, 1], () => 0),
      [moos.concrete(0.07)],
      study,
      { threads: 1 },
    );
    const ends = steps.filter(({ onPath }) => onPath);
    expectNear(peakStress, Math.sqrt(0.14 * modulus), 1e-6);
    expectNear(ends[199].stress[0], 0.07 / onset, 1e-6);
    expectNear(ends[299].stress[0], 0.25 * modulus * onset, 1e-6);
    expectNear(dissipatedEnergy, 0.07 * Math.log(4), 1e-4);
  });

  test('its filter scales a cosine, and rounds a square wave', async () => {
    const wave = along(1024, (x) => Math.cos(2 * Math.PI * x));
    expectNear((await smooth(wave, 1024 * Math.sqrt(1e-3)))[0] / wave[0], 0.962021, 1e-6);
    const square = along(256, (x) => Number(x < 0.5));
    expectNear((await smooth(square, 256 * Math.sqrt(0.1)))[64], 0.62381, 1e-3);
    expectNear((await smooth(square, 256 * Math.sqrt(0.004)))[64], 0.98081, 1e-3);
  });

  test('concrete around a steel cylinder has the same curve when it is shifted or scaled', async () => {
    const [labels, materials, study, recipe] = steelCylinder(21, {});
    const { peakStress } = await solve(labels, materials, study, recipe);
    expectNear(peakStress, 50.8, 0.03);
    const shifted = cell(labels.size, (x, y) => labels.values[((x + 9) % 21) + 21 * ((y + 4) % 21)]);
    expectNear((await solve(shifted, materials, study, recipe)).peakStress, peakStress, 2e-3);
    const scaled = [
      { ...study, length: 10 * study.length },
      { ...recipe, voxelSize: 10 / 21 },
    ];
    expectNear((await solve(labels, materials, ...scaled)).peakStress, peakStress, 2e-3);
  });
});

describe('decohesion', () => {
  test('a uniform band follows the closed form, and takes its crack energy', async () => {
    // The band fills the bar, so that nothing leaks from it.
    const [labels, materials, study, recipe] = bondedBar(2, 1, { steps: 600 });
    const interfaces = [{ ...study.interfaces[0], openingRate: 100 }];
    const { steps, dissipatedEnergy, crackArea } = await solve(labels, materials, { ...study, interfaces }, recipe);
    for (const [strain, stress] of [
      [2.5, 0.3175],
      [3.5, 0.1028],
      [4.5, 0.0104],
    ])
      expect(Math.abs(stressAt(steps, 0, 1e-5 * strain) - stress)).toBeLessThan(0.003);
    expectNear(steps.find(({ damage }) => damage > 0.999).strain[0], 5e-5, 0.01);
    expectNear(workAlong(steps, 0), 5e-5 / 3, 0.01);
    expectNear(dissipatedEnergy / crackArea, 5e-5 / 3, 0.01);
  });

  test('a run that was cancelled while it softened goes on to the same curve', async () => {
    const [labels, materials, study, { voxelSize, threads }] = bondedBar(200, 0.04, { steps: 3000 });
    const projectOf = () => loadProject(labels, materials, study, { voxelSize });
    const whole = await runLoad(projectOf(), { threads });
    const [project, cancel] = [projectOf(), new AbortController()];
    const report = ({ task, fraction }) => task === 'Following the crack' && fraction > 0.7 && cancel.abort();
    expect((await runLoad(project, { threads, signal: cancel.signal, report })).status).toBe('cancelled');
    const { resumedAfter, steps } = await runLoad(project, { threads });
    expect(resumedAfter).toBeGreaterThan(5);
    expect(steps).toEqual(whole.steps);
  });

  test('its filter keeps a constant and the mean, and leaks a little from a band', async () => {
    const kinds = along(1000, (x) => (Math.abs(x - 0.5) < 0.02 ? 0 : -1));
    for (const value of await smooth(
      along(1000, () => 0.3),
      40,
      kinds,
    ))
      expect(value).toBeCloseTo(0.3, 7);
    for (const [n, kept] of [
      [1000, 0.9877],
      [4000, 0.9813],
      [16_000, 0.9805],
    ]) {
      const band = along(n, (x) => Number(Math.abs(x - 0.5) < 0.02));
      const smoothed = await smooth(
        band,
        0.04 * n,
        band.map((inside) => inside - 1),
      );
      expect(Math.abs(smoothed[n / 2] - kept)).toBeLessThan(0.001);
      expectNear(
        smoothed.reduce((total, value) => total + value),
        0.04 * n,
        1e-5,
      );
    }
  });

  /** A band of two cells of 0.5 mm that does not weaken, opened or slid at a hundredth of its rate. */
  async function flow(strain, { size = [2, 1, 1], solid = { young: 1e5, poisson: 0.25 }, ...more } = {}) {
    const interfaces = [{ strength: 2, shearStrength: 1, crackEnergy: 1, plateau: 0.1, openingRate: 0.1, ...more }];
    const study = { type: 'fracture', model: 'decohesion', interfaces, tolerance: 1e-4, path: [{ strain, steps: 10 }] };
    return solve(
      cell(size, (x, y, z) => x + y + z),
      [solid, solid],
      study,
      { voxelSize: 0.5, threads: 1 },
    );
  }

  test('a steady flow carries 1.1 times the strength, in opening and in sliding either way', async () => {
    expectNear((await flow({ xx: 1e-3 })).peakStress, 2.2, 1e-3);
    expectNear((await flow({ zz: 1e-3 }, { size: [1, 1, 2] })).peakStress, 2.2, 1e-3);
    for (const sign of [1, -1]) expectNear((await flow({ xy: sign * 5e-4 })).peakStress, sign * 1.1, 1e-3);
  });

  test('closing does no damage', async () => {
    const weakening = { plateau: 0, crackEnergy: 1e-3 };
    expect((await flow({ xx: -1e-3 }, weakening)).steps.at(-1).damage).toBe(0);
    expect((await flow({ xx: 1e-3 }, weakening)).steps.at(-1).damage).toBeGreaterThan(0.5);
  });

  test('a plastic solid flows until it has hardened to the strength of the band', async () => {
    const solid = { young: 1e5, poisson: 0.25, yieldStress: 1, hardening: 1e4 };
    const { steps, peakStress } = await flow({ xx: 1e-3 }, { solid });
    expectNear(steps[0].stress[0], (1 + 1e4 * 1e-4) / 1.1, 1e-3);
    expectNear(peakStress, 2.2, 1e-3);
  });

  test('a slanted boundary gets its normal and its area from the image', async () => {
    const solid = { young: 1e5, poisson: 0 };
    const labels = cell([48, 24, 1], (x, y) => Number(x - y > 11));
    const interfaces = [{ strength: 1, shearStrength: 1, crackEnergy: 6e-3 }];
    const study = { type: 'fracture', model: 'decohesion', interfaces, boundary: 'specimen', direction: 'x' };
    const { peakStress, crackArea, dissipatedEnergy, crack, parted } = await solve(labels, [solid, solid], study, {
      threads: 1,
    });
    // At 45°, both tractions are half the stress.
    expectNear(peakStress, 2, 0.05);
    expectNear(crackArea, 24 * Math.SQRT2, 0.05);
    expectNear(dissipatedEnergy, 6e-3 * 24 * Math.SQRT2, 0.05);
    expect([parted, (crack.normal[0] * crack.normal[1]).toFixed(2)]).toEqual([true, '-0.50']);
  });
});
