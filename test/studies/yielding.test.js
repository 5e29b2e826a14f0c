// The load study against closed forms.
import { describe, expect, test } from 'vitest';
import { cell, layers, speckle, sphere } from '../support/cells.js';
import { lame } from '../support/closed-forms.js';
import { expectClose, metal, polymer, viscous } from '../support/laws.js';
import { aluminium, ceramic, confined, curveGap, load, schemes, stresses } from '../support/loading.js';

const exactForLayers = schemes.filter((scheme) => scheme !== 'staggered');
const block = cell([3, 2, 2], () => 0);
const sheet = cell([3, 2, 1], () => 0);
const { young, yieldStress, hardening } = aluminium;
const slope = (young * hardening) / (young + hardening);
const uniaxial = (strain) => Math.min(young * strain, yieldStress + slope * (strain - yieldStress / young));

describe('a uniform solid', () => {
  test('has the modulus, yield stress, contraction and plastic strain of its law', async () => {
    const result = await load(block, [aluminium], { path: [{ strain: { xx: 0.01 }, steps: 20 }] });
    const expected = Array.from({ length: 20 }, (_, step) => uniaxial((step + 1) / 2000));
    expectClose(stresses(result, 0), expected, 0.02);
    expect(result.last.time).toBeCloseTo(1, 12);
    expect(result.modulus / young).toBeCloseTo(1, 4);
    expect(result.yieldStress).toBeCloseTo(yieldStress + 0.002 * hardening, 1);
    const plastic = 0.01 - uniaxial(0.01) / young;
    expect(result.last.strain[1]).toBeCloseTo(-0.3 * (0.01 - plastic) - plastic / 2, 5);
    expectClose([...(await result.field('plastic-strain'))], Array(12).fill(plastic), 1e-6);
    expectClose([...(await result.field('triaxiality'))], Array(12).fill(1 / 3), 1e-3);
    expectClose([...(await result.field('von-mises', 1))], Array(12).fill(70), 0.02);
  });

  test('that cannot yield is said to give a straight line', async () => {
    const path = [{ strain: { xx: 0.01 }, steps: 20 }];
    expect((await load(block, [ceramic], { path })).warnings).toEqual([expect.stringMatching(/straight line/)]);
    expect((await load(block, [aluminium], { path })).warnings).toEqual([]);
  });

  test('dissipates the area of its loop in each cycle', async () => {
    const prager = { ...aluminium, hardening: 0, kinematicHardening: hardening };
    const { hysteresis } = await load(block, [prager], { preset: { test: 'cycles', steps: 140 }, savedSteps: 0 });
    const amplitude = uniaxial(0.01);
    const loop = [0.02, amplitude, 4 * yieldStress * (0.01 - amplitude / young)];
    expect(hysteresis).toHaveLength(2);
    for (const { strainRange, stressAmplitude, work } of hysteresis)
      expectClose([strainRange / loop[0], stressAmplitude / loop[1], work / loop[2]], [1, 1, 1], 2e-4);
  });

  test.each([
    ['compression', 2, -100, 1e5],
    ['shear', 5, 100 / Math.sqrt(3), 1e5 / 2.6],
    ['biaxial', 1, 100, 1e5 / 0.7],
    ['hydrostatic', 0, -2500, 1e5 / 1.2],
  ])('in the %s preset reaches its limit', async (name, entry, stress, modulus) => {
    const result = await load(block, [metal], { preset: { test: name, steps: 5 } });
    expectClose([result.last.stress[entry] / stress, result.modulus / modulus], [1, 1], 5e-4);
  });

  test('creeps under a held stress as its branches say', async () => {
    const { young: spring, poisson, law, branches } = polymer;
    const preset = { test: 'creep', stress: 10, time: '1 min' };
    const { last, modulus } = await load(block, [{ young: spring, poisson, law, branches }], { preset });
    const crept = branches.reduce((total, branch) => total + (10 / branch.young) * -Math.expm1(-60 / branch.time), 0);
    expectClose([last.strain[2] / (10 / spring + crept), modulus / spring], [1, 1], 3e-4);
  });

  test('relaxes exponentially towards its yield stress', async () => {
    const linear = { ...viscous, rateExponent: 1, referenceRate: 1e-3 };
    const preset = { test: 'relaxation', strain: 0.003, steps: 400 };
    const overstress = stresses(await load(block, [linear], { preset, savedSteps: 0 }), 2).map(
      (stress) => stress - 100,
    );
    expect(overstress.at(-1) / overstress[4]).toBeCloseTo(Math.exp(-1), 2);
  });

  test('yields when it is heated between walls, and is left in tension', async () => {
    const path = ['220 °C', '20 °C'].map((temperature) => ({ strain: { zz: 0 }, temperature, steps: 4 }));
    const result = await load(block, [{ ...metal, expansion: '8 ppm/K' }], { path });
    expectClose(stresses(result, 2), [-40, -80, -100, -100, -60, -20, 20, 60], 0.05);
  });

  test.each([
    ['generalised-plane-strain', 1e5, 100, -0.3],
    ['plane-stress', 1e5, 100, -0.3],
    ['plane-strain', 1e5 / 0.91, 200 / Math.sqrt(3), 0],
  ])('as a slice in %s has its modulus and flow stress', async (slice, modulus, flow, thinning) => {
    const result = await load(sheet, [metal], { slice, preset: { steps: 20 } });
    expectClose([result.modulus / modulus, result.last.stress[0] / flow], [1, 1], 5e-4);
    expect(result.steps[0].strain[2] / result.steps[0].strain[0]).toBeCloseTo(thinning, 3);
  });
});

describe('layers', () => {
  test.each(exactForLayers.map((scheme, position) => [scheme, position % 3]))(
    'in the %s scheme, sheared along axis %i, flow in series',
    async (scheme, axis) => {
      const name = ['xy', 'yz', 'xz'][axis];
      // Odd sides have no highest frequency, at which the spectral scheme departs from the closed form.
      const size = [9, 3, 15];
      const study = { scheme, path: [confined({ [name]: 0.01 }, { steps: 2 })], tolerance: 1e-5, savedSteps: 0 };
      const { last } = await load(layers(size, axis), [aluminium, ceramic], study, { voxelSize: [1, 2, 0.5] });
      const elastic = 2 / 3 / lame(aluminium).mu + 1 / 3 / lame(ceramic).mu;
      const shear = (0.02 + ((2 / 3) * Math.sqrt(3) * yieldStress) / hardening) / (elastic + 2 / hardening);
      expect(last.stress[[5, 3, 4][axis]] / shear).toBeCloseTo(1, 4);
    },
  );

  test('inside boxels keep a history each, and give the curve and fields of the voxels through a reversal', async () => {
    const materials = [aluminium, { ...metal, yieldStress: 150, kinematicHardening: 5000 }];
    const path = [0.01, -0.004].map((xx) => ({ strain: { xx, xy: xx / 2, yy: xx / 4 }, steps: 5 }));
    const solve = (boxel) => load(layers([9, 4, 4], 0), materials, { path, tolerance: 1e-7 }, { grid: { boxel } });
    const [fine, coarse] = [await solve(1), await solve([9, 2, 2])];
    expect(coarse.grid.boxels.fitted + coarse.grid.boxels.thinWall).toBe(4);
    expect(curveGap(coarse, fine)).toBeLessThan(1e-5);
    expectClose([...(await coarse.field('plastic-strain'))], [...(await fine.field('plastic-strain'))], 1e-6);
    expectClose(coarse.last.phases[1].stress, fine.last.phases[1].stress, 0.01);
  });

  test('in plane stress each contract on their own', async () => {
    const materials = [0.1, 0.45].map((poisson) => ({ young: 1000, poisson }));
    const { modulus, field } = await load(layers([3, 2, 1], 0), materials, {
      slice: 'plane-stress',
      preset: { direction: 'y', steps: 1 },
    });
    expect(modulus).toBeCloseTo(1000, 1);
    expectClose([...(await field('strain-zz'))].slice(0, 3), [-0.0045, -0.001, -0.001], 1e-6);
  });
});

describe('finite strain', () => {
  const rubbers = [1, 10].map((modulus) => ({ law: 'neo-hooke', young: modulus, poisson: 0.3 }));

  test.each([...exactForLayers.map((scheme) => [scheme, 1]), ['hourglass', [3, 15, 3]]])(
    'shears neo-Hookean layers in series, in the %s scheme with the boxel %j',
    async (scheme, boxel) => {
      const study = { scheme, path: [confined({ xy: 0.25 }, { steps: 2 })], tolerance: 1e-8 };
      const { last, field } = await load(layers([3, 15, 3], 1), rubbers, study, { grid: { boxel } });
      const shear = 0.5 / (2.6 * (2 / 3 + 1 / 30));
      expectClose(
        [last.stress[5], ...last.phases.map(({ leastVolumeRatio }) => leastVolumeRatio)],
        [shear, 1, 1],
        1e-6,
      );
      const tractions = [...(await field('shear-traction'))].filter(Number.isFinite);
      expectClose(tractions, Array(18).fill(shear), 1e-6);
    },
  );

  test.each([
    [0, 'xy', 'elastic'],
    [1, 'xy', 'neo-hooke'],
    [2, 'yz', 'neo-hooke'],
  ])('on the staggered grid, layers across axis %i share the edges between them', async (axis, name, law) => {
    const size = [9, 6, 12];
    const study = { scheme: 'staggered', path: [confined({ [name]: 0.25 }, { steps: 1 })], tolerance: 1e-8 };
    const { peakStress } = await load(
      layers(size, axis),
      [1, 10].map((young) => ({ law, young, poisson: 0 })),
      study,
    );
    // Each of the two interfaces has a row of edges with half its sub-cells in either layer.
    const edges = size[axis];
    const compliance = ((2 * edges) / 3 - 1) / 0.5 + (edges / 3 - 1) / 5 + 2 / 2.75;
    expectClose(peakStress, (0.5 * edges) / compliance, 1e-6);
  });

  test('turns the interface with the layers', async () => {
    const path = [confined({ xy: 0.25 }, { steps: 2 })];
    const { field } = await load(layers([3, 2, 2], 0), [rubbers[0], rubbers[0]], { path });
    // Cauchy's stress is μ (FFᵀ − I), and the plane across x turns to the normal (1, −γ).
    const normal = [...(await field('normal-traction'))].filter(Number.isFinite);
    expectClose(normal, Array(8).fill(-0.25 / 1.25 / 2.6), 1e-6);
    expectClose([...(await field('displacement-x'))].slice(0, 4), [-0.25, -0.25, -0.25, 0.25], 1e-6);
  });

  test('gives a plastic bar the true stress of its logarithmic strain', async () => {
    const { last } = await load(block, [aluminium], { finiteStrain: true, preset: { strain: '15 %', steps: 5 } });
    const kirchhoff = uniaxial(Math.log(1.15));
    const volume = Math.exp((0.4 * kirchhoff) / young);
    expectClose([last.stress[2], last.trueStress[2]], [kirchhoff / 1.15, kirchhoff / volume], 0.1);
  });
});

describe('boundaries', () => {
  const size = [5, 4, 3];
  const small = speckle(size, 2, 3);
  const fold = (position, axis) => Math.min(position, 2 * size[axis] - 1 - position);
  const doubled = cell([10, 8, 6], (x, y, z) => small.values[fold(x, 0) + 5 * (fold(y, 1) + 4 * fold(z, 2))]);

  test.each([
    ['tension', []],
    ['shear', [expect.stringContaining('8 times the time and the memory')]],
  ])('mirrored faces in %s give the curve of the reflected cell', async (name, warnings) => {
    const study = { preset: { test: name, steps: 8 }, tolerance: 1e-5 };
    const mirrored = await load(small, [aluminium, ceramic], { ...study, boundary: 'mirror' });
    const periodic = await load(doubled, [aluminium, ceramic], study);
    expect(curveGap(mirrored, periodic)).toBeLessThan(1e-4);
    const rows = [await mirrored.field('von-mises'), await periodic.field('von-mises')];
    expectClose([...rows[0].slice(0, 5)], [...rows[1].slice(0, 5)], 0.1);
    expect(mirrored.warnings).toEqual(warnings);
  });

  test('a bar on sliding platens is in uniaxial stress, and bonded ones hold a short one back', async () => {
    const bar = cell([6, 6, 4], (x) => Number(x === 0));
    const solve = (platens) => load(bar, [aluminium, 'void'], { boundary: 'specimen', platens, preset: { steps: 5 } });
    const [sliding, bonded] = [await solve('sliding'), await solve('bonded')];
    expectClose([sliding.last.stress[2] / uniaxial(0.01), sliding.modulus / young], [5 / 6, 5 / 6], 3e-4);
    expect(sliding.steps[0].strain[0]).toBeCloseTo(-0.3 * 0.002, 5);
    expect(bonded.last.stress[2]).toBeGreaterThan(1.05 * sliding.last.stress[2]);
  });
});

test('a masked cylinder carries its stress on its own section', async () => {
  const rod = cell([40, 40, 12], (x, y) => (Math.hypot(x - 19.5, y - 19.5) < 14 ? 200 : 20));
  const recipe = {
    specimen: 'auto',
    segment: { method: 'threshold', values: [110] },
    phases: ['void', aluminium].map((material, label) => ({ label, material })),
  };
  const study = { boundary: 'specimen', platens: 'sliding', preset: { stress: 140, steps: 1 } };
  const { last, modulus } = await load(rod, [], study, recipe);
  expectClose([last.strain[2] / 0.002, last.stress[2] / 140, modulus / young], [1, 1, 1], 1e-3);
});

describe('the solver', () => {
  const composite = [sphere(12, 0.3), [aluminium, ceramic]];

  test('converges at first order as the steps of a bent path are halved', async () => {
    const ends = [];
    for (const steps of [4, 8, 16, 32]) {
      const path = [{ xx: 0.008 }, { xx: 0.008, xy: 0.006 }].map((strain) => ({ strain, steps }));
      ends.push((await load(...composite, { path, savedSteps: 0 })).last.stress[0]);
    }
    const changes = ends.slice(1).map((end, position) => end - ends[position]);
    expectClose([changes[1] / changes[0], changes[2] / changes[1]], [0.5, 0.5], 0.1);
  });

  // FANS 0.6.2 with its B-bar and one-point elements. The default scheme is another discretisation, close to the first.
  test.each([
    ['hex8', 159.296, 1e-4],
    ['rotated', 157.297, 1e-4],
    ['hourglass', 159.296, 2e-3],
  ])('agrees with FANS on a sphere in the %s scheme', async (scheme, expected, share) => {
    const path = [confined({ xx: 0.02, yy: -0.01, zz: -0.01 }, { steps: 20 })];
    const { last } = await load(sphere(24, 0.3), [aluminium, ceramic], { scheme, path, savedSteps: 0 });
    expectClose(last.stress[0] / expected, 1, share);
  });

  test('is within 0.01 % at its default tolerance, on any number of threads', async () => {
    const study = { preset: { steps: 10 }, savedSteps: 0 };
    const cellOf = [sphere(16, 0.3), [aluminium, 'void']];
    const exact = await load(...cellOf, { ...study, tolerance: 1e-8 });
    for (const threads of [1, 3])
      expectClose(stresses(await load(...cellOf, study, { threads }), 2), stresses(exact, 2), 1e-4 * exact.peakStress);
  });

  test.each(['hourglass', 'hex8', 'staggered'])('does not lock in the %s scheme', async (scheme) => {
    // A fibre that stays elastic cannot raise the flow stress at 45°, where a band passes between its images.
    const fibres = cell([16, 16, 1], (x, y) => Number(Math.hypot(x - 7.5, y - 7.5) < 3.5));
    const preset = { direction: [1, 1, 0], strain: '3 %' };
    const study = { scheme, preset, slice: 'plane-strain', savedSteps: 0 };
    const { peakStress } = await load(fibres, [{ ...metal, poisson: 0.499 }, ceramic], study);
    expect(peakStress / (200 / Math.sqrt(3))).toBeCloseTo(1, 2);
  });

  test('cuts a step that would turn a soft phase inside out', async () => {
    const rubbers = [1, 100].map((modulus) => ({ law: 'neo-hooke', young: modulus, poisson: 0 }));
    const study = { path: [confined({ xx: -0.45 }, { steps: 1 })], tolerance: 1e-7 };
    const { steps, cutSteps, last } = await load(
      cell([3, 1, 1], (x) => Number(x > 0)),
      rubbers,
      study,
    );
    expect([steps.length, cutSteps > 0]).toEqual([1, true]);
    // With no Poisson's ratio, the nominal stress is μ (λ − 1/λ).
    const stretches = [0.5, 50].map((mu) => last.stress[0] / mu / 2 + Math.hypot(1, last.stress[0] / mu / 2));
    expect((stretches[0] + 2 * stretches[1]) / 3).toBeCloseTo(0.55, 6);
  });
});
