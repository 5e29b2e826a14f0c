import { describe, expect, test } from 'vitest';
import { findInLibrary } from '../../app/materials/library';
import {
  expectClose,
  filledRubber,
  follow,
  metal,
  mooneyRivlin,
  nitinol,
  polymer,
  pull,
  runPoint,
  stretch,
  viscous,
} from '../support/laws.js';

const { young, yieldStress } = metal;
const axial = (steps) => steps.map(({ stress }) => stress[0]);
const hold = (stress, more = {}) => ({ stress: [stress, 0, 0, 0, 0, 0], ...more });

describe('elasticity', () => {
  test('a carbon fibre has the moduli and expansions of its source', async () => {
    const path = [{ stress: [0, 0, 235, 27, 0, 7] }, { temperature: 393.15 }];
    const [loaded, warm] = await follow(findInLibrary('Carbon fibre along z').material, path);
    expectClose(loaded.strain, [-2e-4, -2e-4, 1e-3, 5e-4, 0, 5e-4], 1e-7);
    expectClose(warm.strain, [15e-4, 15e-4, -0.5e-4, 0, 0, 0], 1e-14);
  });

  test('a held bar yields on heating, and is left in tension', async () => {
    const path = [pull(0, { temperature: 343.15 }), pull(0, { temperature: 443.15 }), pull(0, { temperature: 293.15 })];
    expectClose(axial(await follow({ ...metal, expansion: '10 ppm/K' }, path)), [-50, -100, 50], 1e-6);
  });

  test('at finite strain, free expansion is exponential, and a pull after it gives the Hencky stress', async () => {
    const warm = Math.exp(0.1);
    const path = [{ temperature: 393.15 }, stretch(1.5 * warm)];
    const [free, pulled] = await follow({ young: 10, poisson: 0.3, expansion: 1e-3 }, path, { finite: true });
    expectClose(free.strain, [warm - 1, 0, 0, 0, warm - 1, 0, 0, 0, warm - 1], 1e-12);
    expectClose(pulled.stress[0], (warm ** 2 * 10 * Math.log(1.5)) / 1.5, 1e-8);
  });
});

describe('plasticity', () => {
  const table = [
    [0, 100],
    ['1 %', 150],
    [0.03, 160],
  ];
  const curves = [
    ['no', {}, () => 100],
    ['linear', { hardening: '2 GPa' }, (p) => 100 + 2000 * p],
    ['power', { powerHardening: { modulus: 416, exponent: 0.2 } }, (p) => 100 + 416 * p ** 0.2],
    ['Voce', { voceHardening: { saturation: 80, rate: 90 } }, (p) => 180 - 80 * Math.exp(-90 * p)],
    ['tabulated', { hardeningTable: table }, (p) => Math.min(100 + 5000 * p, 145 + 500 * p, 160)],
  ];

  test.each(curves)('%s hardening follows its curve through unloading and reversal', async (_, keys, flow) => {
    const at = (plastic, stress) => pull(plastic + stress / young);
    const path = [
      at(1e-9, flow(1e-9)),
      at(0.008, flow(0.008)),
      hold(0),
      at(-0.004, -flow(0.02)),
      at(0.016, flow(0.04)),
    ];
    const steps = await follow({ ...metal, ...keys }, path);
    expectClose(axial(steps), [flow(1e-9), flow(0.008), 0, -flow(0.02), flow(0.04)], 1e-6);
    expectClose(
      steps.map(({ accumulated }) => accumulated),
      [1e-9, 0.008, 0.008, 0.02, 0.04],
      1e-10,
    );
    expectClose(steps[2].strain, [0.008, -0.004, -0.004, 0, 0, 0], 1e-10);
  });

  test.each(curves)('%s hardening holds for Kirchhoff stress and logarithmic strain', async (_, keys, flow) => {
    const [long, short] = [Math.exp(0.4 + flow(0.4) / young), Math.exp(-0.3 - flow(1.1) / young)];
    const path = [stretch(long, { steps: 4 }), stretch(short, { steps: 4 }), stretch(Math.exp(-0.3))];
    const steps = await follow({ ...metal, ...keys }, path, { finite: true });
    expectClose(axial([steps[3], steps[7], steps[8]]), [flow(0.4) / long, -flow(1.1) / short, 0], 1e-5);
    const { strain } = steps[8];
    expectClose((1 + strain[0]) * (1 + strain[4]) * (1 + strain[8]), 1, 1e-10);
  });

  test("Prager's hardening moves the elastic range without widening it, with no more state", async () => {
    const material = { ...metal, kinematicHardening: 1e4 };
    const steps = await follow(material, [hold(250), hold(50), hold(-150)]);
    expectClose(
      steps.map(({ strain }) => strain[0]),
      [0.0175, 0.0155, -0.0065],
      1e-10,
    );
    expect((await runPoint(material, {})).stateSize).toBe(7);
  });

  test("Chaboche's back stresses tend to their exponentials, with an error that halves with the step", async () => {
    const backStresses = [
      { modulus: 3e4, recall: 300 },
      { modulus: 2000, recall: 20 },
    ];
    const sum = (term) =>
      backStresses.reduce((total, { modulus, recall }) => total + (modulus / recall) * term(recall), 0);
    const peak = yieldStress + sum((recall) => 1 - Math.exp(-recall * 0.01));
    const trough = -yieldStress + sum((recall) => -1 + (2 - Math.exp(-recall * 0.01)) * Math.exp(-recall * 0.005));
    const error = async (steps) => {
      const path = [pull(0.01 + peak / young, { steps }), pull(0.005 + trough / young, { steps })];
      const stresses = axial(await follow({ ...metal, backStresses }, path));
      return Math.hypot(stresses[steps - 1] - peak, stresses.at(-1) - trough);
    };
    const [coarse, fine] = [await error(200), await error(400)];
    expect(fine).toBeLessThan(0.002 * peak);
    expectClose(coarse / fine, 2, 0.05);
  });

  test('a stress beyond the limit ends the path, with the steps so far', async () => {
    const { converged, steps } = await runPoint(metal, { path: [hold(150, { steps: 5 })] });
    expect(converged).toBe(false);
    expectClose(axial(steps), [30, 60, 90], 1e-6);
  });
});

describe('rate effects', () => {
  test("Perzyna's law flows steadily at 212.794 MPa, both ways", async () => {
    const steps = await follow(viscous, [
      pull(0.01, { steps: 50, seconds: 10 }),
      pull(-0.01, { steps: 100, seconds: 20 }),
    ]);
    expectClose(axial([steps[49], steps[149]]), [212.794, -212.794], 1e-3);
  });

  test('a linear overstress relaxes exponentially', async () => {
    const seconds = yieldStress / (young * 3e-4);
    const path = [pull(0.003, { seconds: 0 }), pull(0.003, { seconds, steps: 1000 })];
    const stresses = axial(await follow({ ...viscous, rateExponent: 1 }, path));
    expectClose(stresses[0], 300, 1e-6);
    // Backward Euler is off by half a step in the exponent.
    expectClose(stresses.at(-1), 100 + 200 / Math.E, 200 / Math.E / 1900);
  });

  test('an overstress too small to cause any flow does no harm', async () => {
    const steps = await follow({ ...viscous, rateExponent: 0.01 }, [pull(0.00100001), pull(0.0015)]);
    expectClose(axial(steps), [100.001, 150], 1e-6);
  });

  test.each([
    ['below its yield stress', polymer],
    ['with no yield stress', { law: 'polymer', young: 2760, poisson: 0.35, branches: polymer.branches }],
  ])('a polymer %s creeps, recovers and relaxes to 1477.62 MPa', async (_, material) => {
    const crept = (time) => (1 - Math.exp(-time / 0.392727)) / 5500 + (1 - Math.exp(-time / 22.2997)) / 7540;
    const jump = (stress) => hold(stress, { seconds: 0 });
    const path = [jump(10), hold(10, { seconds: 2 }), jump(0), hold(0, { seconds: 1 }), pull(-0.01, { seconds: 1e4 })];
    const steps = await follow(material, path);
    const compliances = steps.slice(0, 4).map(({ strain }) => strain[0] / 10);
    expectClose(compliances, [1 / 2760, 1 / 2760 + crept(2), crept(2), crept(3) - crept(1)], 1e-9);
    expectClose(steps[4].stress[0] / -0.01, 1477.62, 0.01);
  });

  test('a polymer under a high stress flows at the rate of its overstress, and keeps that strain', async () => {
    const path = [hold(45, { seconds: 0 }), hold(45, { seconds: 3, steps: 3 }), hold(0, { seconds: 1e4 })];
    const steps = await follow({ ...polymer, powerHardening: undefined }, path);
    expectClose(steps.at(-1).strain[0], 3 * (15 / 60) ** (1 / 0.3), 1e-9);
  });
});

describe('the shape-memory alloy', () => {
  const shear = (stress, more = {}) => ({ stress: [0, 0, 0, 0, 0, stress], ...more });

  test('has the loop of Sepe et al. in shear at 313 K, both ways', async () => {
    const corners = [85.33, 85.43, 113.61, 113.71, 200, 40.96, 40.86, 12.68, 12.58];
    const path = [...corners, ...corners.map((stress) => -stress)].map((stress) => shear(stress));
    const steps = await follow(nitinol, path, { temperature: 313 });
    const shares = steps.map(({ accumulated }) => (accumulated * Math.sqrt(1.5)) / 0.04);
    const state = (share) => (share < 1e-9 ? 'none' : share > 1 - 1e-9 ? 'full' : 'part');
    const loop = ['none', 'part', 'part', 'full', 'full', 'full', 'part', 'part', 'none'];
    expect(shares.map(state)).toEqual([...loop, ...loop]);
    expectClose(steps[4].strain[5], (200 * 1.43) / 46650 + 0.04 / Math.SQRT2, 1e-9);
  });

  test('keeps its strain when cold, and recovers it by 304.5 K', async () => {
    const path = [shear(100), shear(0), shear(0, { temperature: 304.4 }), shear(0, { temperature: 304.6 })];
    const strains = (await follow(nitinol, path, { temperature: 280 })).map(({ strain }) => Math.SQRT2 * strain[5]);
    expectClose(strains.slice(1), [0.04, (nitinol.elasticRadius - 2.1 * 24.4) / 1000, 0], 1e-9);
  });
});

describe('hyperelasticity', () => {
  const sheared = (amount) => ({ strain: [0, amount, 0, 0, 0, 0, 0, 0, 0] });
  const held = (factor) => ({ strain: [factor - 1, 0, 0, 0, 0, 0, 0, 0, 0] });
  const finite = { finite: true };

  test('neo-Hooke in uniaxial strain, there and back', async () => {
    const factors = [2, 1, 0.5];
    const steps = await follow({ law: 'neo-hooke', young: 2.5, poisson: 0.25 }, factors.map(held), finite);
    expectClose(
      axial(steps),
      factors.map((factor) => factor - 1 / factor + Math.log(factor) / factor),
      1e-12,
    );
  });

  test('Mooney–Rivlin has the stresses of Lahellec et al.', async () => {
    const [pulled, { stress }, rest] = await follow(mooneyRivlin, [held(2), sheared(1), held(1)], finite);
    expectClose([pulled.stress[0], pulled.stress[4]], [4.05362, 1.94638], 1e-5);
    expectClose([stress[0], stress[1], stress[3], stress[4]], [-2, 4, 6, -2], 1e-12);
    expectClose(rest.stress, Array(9).fill(0), 1e-14);
  });

  test('the filled rubber has the stresses of Lahellec et al.', async () => {
    const shears = await follow(filledRubber, [0.1, 0.2, 0.5, 1, -0.5].map(sheared), finite);
    expectClose(
      shears.map(({ stress }) => stress[1]),
      [0.318973, 0.501589, 0.966413, 1.783257, -0.966413],
      1e-5,
    );
    const factors = [1.1, 1.5, 2];
    const isochoric = (factor) => ({ strain: [factor - 1, 0, 0, 0, factor ** -0.5 - 1, 0, 0, 0, factor ** -0.5 - 1] });
    const pulls = await follow(filledRubber, factors.map(isochoric), finite);
    // The pressure that frees the sides is taken off.
    const nominal = pulls.map(({ stress }, at) => stress[0] - stress[4] * factors[at] ** -1.5);
    expectClose(nominal, [0.760731, 1.99991, 3.678186], 1e-5);
  });

  test.each([[metal], [mooneyRivlin], [{ law: 'neo-hooke', young: 1, poisson: 0.3 }]])(
    '%j refuses to be inverted',
    async (material) => {
      expect((await runPoint(material, { ...finite, probes: [held(-0.5), held(0)] })).probes).toEqual([null, null]);
    },
  );
});
