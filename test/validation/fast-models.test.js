// The fast models against their papers and the full field, and the full field against those papers.
import { describe, expect, test } from 'vitest';
import { sphere } from '../support/cells.js';
import { moos } from '../support/cracks.js';
import {
  barralMaterials,
  castIron,
  chengMetal,
  fibreArray,
  followModel,
  ironAndGraphite,
  meanField,
  mercierMaterials,
  nearest,
  plasticCycle,
  ramps,
  randomSpheres,
  reduced,
  sepeCell,
  sepeHourglass,
  sepeStresses,
} from '../support/fast-models.js';
import { hasData, noData } from '../support/files.js';
import { nitinol } from '../support/laws.js';
import { aluminium, ceramic, confined, load } from '../support/loading.js';
import { validate, validateGap, validateRange } from '../support/validation.js';

const threads = 2;

describe('Mori–Tanaka', () => {
  const source = 'Mercier et al. 2019';

  test("a dilute steel sphere in concrete has Eshelby's stresses", async () => {
    const path = [confined({ xy: 1e-3 }, { steps: 1 }), confined({ xx: 1e-3 }, { steps: 1 })];
    const { steps, inclusions } = await meanField(sphere(100, 0.03), [moos.concrete(100), moos.steel], { path });
    const [sheared, stretched] = steps.map(({ phases }) => phases[1].stress);
    expect(inclusions[0].fraction).toBeLessThan(2e-4);
    validate('Stresses in a lone steel sphere, by Mori–Tanaka (MPa)', {
      source: 'Eshelby 1957',
      expected: [49.1, 67.4, 18.3, 18.3],
      ours: [sheared[5], ...stretched.slice(0, 3)],
      absolute: 0.05,
    });
  });

  // A radius of four voxels is enough for the spectral scheme, but not for voxel elements: see the next case.
  const spectral = { scheme: 'spectral', savedSteps: 0 };

  test('thirty hard spheres carry 754 MPa, and the model follows them', async () => {
    const [labels, path] = [randomSpheres(31, 30, 0.25), ramps(0.01, 7, 40)];
    const inParticles = ({ steps }, time) => steps[2 * time - 1].phases[1].stress[0];
    const full = await load(labels, mercierMaterials(), { path, ...spectral }, { threads });
    const model = await meanField(labels, mercierMaterials(), { path });
    validate('Stress in 30 hard spheres at 10 s, spectral on 31³ (MPa)', {
      source,
      expected: 754,
      ours: inParticles(full, 10),
      relative: 0.03,
    });
    for (const time of [50, 130]) {
      const [found, exact] = [inParticles(model, time), inParticles(full, time)];
      validateRange(`Mori–Tanaka in those spheres at ${time} s: gap over the mean of both (%)`, {
        source: 'The full field',
        ours: (200 * Math.abs(found - exact)) / (found + exact),
        most: 5,
      });
    }
  });

  test('the default scheme is too stiff there, and tends to that stress as the voxels shrink', async () => {
    const study = { path: ramps(0.01, 1, 40), savedSteps: 0 };
    const inParticles = async (n) =>
      (await load(randomSpheres(n, 30, 0.25), mercierMaterials(), study, { threads })).last.phases[1].stress[0];
    const [coarse, fine] = [await inParticles(32), await inParticles(64)];
    expect(fine).toBeLessThan(coarse);
    // The error of a staircase falls with the edge of a voxel.
    validate('Stress in 30 hard spheres at 10 s, default scheme, extrapolated from 32³ and 64³ (MPa)', {
      source,
      expected: 754,
      ours: 2 * fine - coarse,
      relative: 0.03,
    });
  });

  test('without isotropic hardening those spheres have next to no back stress', async () => {
    const study = { path: ramps(0.01, 3, 20), ...spectral };
    const { last } = await load(randomSpheres(31, 30, 0.25), mercierMaterials({ hardening: 0 }), study, { threads });
    const { strain, stress } = last.phases[1];
    const { young, poisson, kinematicHardening } = mercierMaterials()[1];
    const plastic = strain[0] - (stress[0] - poisson * (stress[1] + stress[2])) / young;
    validateRange('Their back stress without isotropic hardening, full field (MPa)', {
      source,
      ours: Math.abs((2 / 3) * kinematicHardening * plastic),
      most: 2,
    });
  });
});

describe('coated fibres', () => {
  const [source, model] = ['Barral et al. 2019', 'coated-tfa'];
  /** Its pixels are square to 1 %. */
  const hexagonal = nearest([48, 28, 1], 0.5, ([x, y]) => {
    const [across, up] = [Math.abs(x - 24), Math.abs(y - 14)];
    return Math.min(Math.hypot(across, up), Math.hypot(across - 24, up - 14));
  });

  test('the fibres of the hexagonal cell carry 333 MPa in the model, and 250 MPa in the full field', async () => {
    const path = [{ strain: { xx: 0.005 }, steps: 50 }];
    const { last: full } = await load(hexagonal, barralMaterials, { path, savedSteps: 0 });
    const { last: fast } = await meanField(hexagonal, barralMaterials, { model, path });
    const [inModel, inField] = [fast, full].map(({ phases }) => phases[1].stress[0]);
    validate('Stress in the fibres, coated model (MPa)', { source, expected: 333, ours: inModel, relative: 0.01 });
    validate('Stress in the fibres, full field (MPa)', { source, expected: 250, ours: inField, relative: 0.1 });
    validate('Overall stress of the coated model (MPa)', {
      source: 'The full field',
      expected: Number(full.stress[0].toFixed(1)),
      ours: fast.stress[0],
      relative: 0.1,
    });
  });

  test('calibrated on that cell, the factors are near the published ones', async () => {
    const { coating } = await meanField(hexagonal, barralMaterials, { model, calibrate: true });
    validate('Calibrated factors of the coating', {
      source,
      expected: [3.61, 3.85, 5.81],
      ours: [coating.normal, coating.transverseShear, coating.axialShear],
      relative: 0.15,
    });
  });
});

test('a hardening porous metal ratchets over a hundred cycles', async () => {
  const metal = chengMetal({ exponent: 10, kinematic: 10 });
  const steps = await followModel({ model: 'porous-cyclic' }, [metal, 'void'], 0.05, ramps(0.05, 199, 20));
  validate('Porosity at the 100th peak, with both hardenings', {
    source: 'Cheng et al. 2017, recomputed',
    expected: 0.06067,
    ours: steps.at(-1).porosity,
    absolute: 1.5e-4,
  });
});

describe('the reduced model', () => {
  const linear = { modes: 'linear', hourglass: sepeHourglass };

  test.each([
    ['full field', load, {}, sepeCell(1), [2.83, 2.53, 2.51], 0.01],
    ['uniform', reduced, { ...linear, method: 'uniform' }, sepeCell(1), [4.62, 4.42, 4.46], 0.015],
    ['nonuniform, one subset', reduced, { ...linear, subsets: 1 }, sepeCell(1, [0, 0]), [2.93], 0.02],
  ])('on the cell of its paper: %s', async (name, solve, study, pixels, [first, ...second], relative) => {
    const [source, [ours, ...biaxial]] = ['Sepe et al. 2013', await sepeStresses(solve, pixels, study)];
    validate(`Rectangular inclusion, load A, ${name} (MPa)`, { source, expected: first, ours, relative });
    if (second.length > 0)
      validate(`Rectangular inclusion, load B, ${name} (MPa)`, { source, expected: second, ours: biaxial, relative });
  });

  test('NiTi in aluminium keeps its strain on unloading, and loses it when heated', async () => {
    const materials = [{ young: 70_000, poisson: 0.33, yieldStress: 245, hardening: 85 }, nitinol];
    const angles = [0.03, 0.0257, 0.0257, 0.0247, 0.0247, 0.0208, 0.0208, 0];
    const path = [280, 280, 320, 320, 420, 420, 820, 820].map((temperature, second) =>
      confined({ xy: angles[second] / 2 }, { temperature, steps: 10 }),
    );
    const { steps, check } = await reduced(fibreArray(40, 0.2), materials, { path, temperature: 280, check: true });
    const [loaded, unloaded, heated] = [1, 2, 7].map(
      (time) => Math.sqrt(1.5) * steps[10 * time - 1].phases[1].plasticStrain,
    );
    expect([loaded > 0.01, loaded < 0.04, Math.abs(unloaded / loaded - 1) < 0.01, heated < 1e-6]).not.toContain(false);
    validateGap('Reduced model, NiTi in aluminium through shear and heating', check.error, 0.05);
  });

  test.each([
    ['20 % of ceramic', ceramic, 0.2],
    ['10 % of pores', 'void', 0.1],
  ])('follows aluminium with %s', async (name, other, fraction) => {
    const labels = randomSpheres(32, 8, fraction);
    const errors = [];
    for (const method of ['nonuniform', 'piecewise', 'uniform']) {
      const study = { method, preset: { ...plasticCycle, strain: 0.01 }, check: true };
      errors.push((await reduced(labels, [aluminium, other], study, { threads })).check.error);
    }
    validateGap(`Reduced model, a cycle of aluminium with ${name}`, errors[0], 0.05);
    // Each method can represent less than the one before it.
    expect(errors).toEqual(errors.toSorted((left, right) => left - right));
  });

  test('follows the real cast iron over a plastic cycle', async ({ skip }) => {
    skip(!hasData, noData);
    const study = { preset: plasticCycle, check: true };
    const { check, last } = await reduced(castIron(), ironAndGraphite, study, { threads });
    expect([check.steps.length, last.phases[0].yielded > 0.9]).toEqual([50, true]);
    validateGap('Reduced model, a plastic cycle of cast-iron-100', check.error, 0.05);
  });
});
