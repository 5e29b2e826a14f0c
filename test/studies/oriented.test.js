import { describe, expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { propertiesSchema } from '../../app/materials/schema';
import { cell, sphere } from '../support/cells.js';
import { laminate } from '../support/closed-forms.js';
import * as grains from '../support/grains.js';
import { expectClose, expectWithin, follow, pull, tangents } from '../support/laws.js';
import { aluminium, curveGap } from '../support/loading.js';
import { mismatch } from '../support/solve.js';

const { block, bunge, carbon, copper, cubicMatrix, dot, measuredGrains, named, runStudies, slipping } = grains;
const { solveStudies, turnComponents, turnStiffness, unit } = grains;
const angles = [[25, 50, 110], [300, 15, 40]]; // prettier-ignore
const exact = { errorBudget: false, tolerance: 1e-9 };
const fixed = (material, orientation) => [{ material, orientation: { source: 'fixed', ...orientation } }];

describe('the axes of a material', () => {
  test('two measured grains act as a laminate of their turned crystals', async () => {
    const { phases, recipe } = measuredGrains(copper, angles);
    const layers = cell([3, 6, 2], (_, y) => (y < 2 ? 1 : 2));
    const [{ stiffness, load }] = await solveStudies(
      layers,
      phases,
      [{ type: 'stiffness', refinePeaks: false, ...exact }],
      recipe,
    );
    const turned = angles.map((own) => turnStiffness(bunge(own), cubicMatrix(copper)));
    expect(mismatch(stiffness, laminate(turned, [1 / 3, 2 / 3], 1))).toBeLessThan(1e-7);
    expect(load.phases.map(({ name }) => name)).toEqual(['metal']);
  });

  test('a fibre conducts, expands, stretches and cracks along its axis', async () => {
    const axis = unit([1, -2, 2]);
    const material = {
      ...carbon,
      conductivity: [1, 1, 10],
      expansion: [8e-6, 8e-6, -1e-6],
      crackEnergy: 25,
      cleavageNormal: [0, 0, 1],
      cleavageRatio: 0.02,
    };
    const along = (across, own) =>
      axis.map((one, i) => axis.map((other, j) => across * Number(i === j) + (own - across) * one * other));
    const [heat, warmed, pulled, cut] = await solveStudies(block([4, 4, 4]), fixed(material, { axis }), [
      { type: 'conductivity', ...exact },
      { type: 'expansion', ...exact },
      { type: 'load', preset: { direction: axis, strain: 0.001, steps: 1 } },
      { type: 'crack-energy', normal: axis },
    ]);
    expect(mismatch(heat.conductivity, along(1, 10))).toBeLessThan(1e-7);
    const [x, y, z] = along(8e-6, -1e-6);
    expectClose(warmed.expansion, [x[0], y[1], z[2], y[2], x[2], x[1]], 1e-11);
    expectWithin([pulled.modulus, cut.energy], [230_000, 25], 1e-3);
  });

  test('turning a crystal and its load together changes nothing, through yield and hardening', async () => {
    const material = slipping('fcc', { slip: { lattice: 'fcc', strength: 50, hardening: 500, saturation: 120 } });
    const [turn, strain] = [bunge(angles[0]), [3e-3, -1e-3, 0, 2e-3, 0, -1e-3]];
    const run = async (orientation, end) =>
      (
        await solveStudies(block([2, 2, 2]), fixed(material, orientation), [
          { type: 'load', path: [{ strain: named(end), steps: 6 }] },
        ])
      )[0];
    const [plain, turned] = [await run({}, strain), await run({ angles: angles[0] }, turnComponents(turn, strain))];
    expect(plain.steps.at(-1).phases[0].yielded).toBe(1);
    const expected = { steps: plain.steps.map(({ stress }) => ({ stress: turnComponents(turn, stress) })) };
    expect(curveGap(turned, expected)).toBeLessThan(1e-6);
  });

  test('generated grains are as many as asked, and favour no direction', async () => {
    const phases = [{ material: copper, orientation: { source: 'grains', count: 400, spread: 0.05, rounding: 2 } }];
    const [found] = (await solveStudies(block([24, 24, 24]), phases, [{ type: 'orientations' }]))[0].phases;
    expect(found.grains.count).toBe(400);
    // Three standard deviations of a mean of 400.
    expectClose(
      found.tensor,
      [1, 0, 0, 0, 1, 0, 0, 0, 1].map((entry) => entry / 3),
      0.05,
    );
  });

  test('the direction of each simulated fibre is found within 3°', async () => {
    expect((await grains.fibreErrors(48, 2)).worstFibre).toBeLessThan(3);
  });
});

describe('crystal plasticity', () => {
  // Only the best system slips much, at the strain rate over its Schmid factor.
  test.each([
    ['fcc', [1, 2, 3], [-1, 1, 1], [1, 0, 1]],
    ['bcc', [1, 2, 3], [1, 0, 1], [-1, 1, 1]],
  ])("a crystal of %s pulled along %j yields at Schmid's stress", async (lattice, direction, normal, slip) => {
    const schmid = dot(unit(direction), unit(normal)) * dot(unit(direction), unit(slip));
    const material = slipping(lattice, { referenceRate: 0.01 / schmid });
    const study = { type: 'load', preset: { direction, strain: 0.01, steps: 10 } };
    const [{ peakStress }] = await solveStudies(block([2, 2, 2]), [{ material }], [study]);
    expectWithin(peakStress, 50 / schmid, 1e-3);
  });

  test('along a cube axis eight systems share the slip, and harden towards the saturation', async () => {
    const [rate, slip] = [0.05, { lattice: 'fcc', strength: 50, hardening: 400, saturation: 100 }];
    const material = slipping('fcc', { slip, rateExponent: 0.1 });
    const { stress, strain } = (await follow(material, [pull(rate, { steps: 500 })])).at(-1);
    const { c11, c12 } = copper.cubic;
    const each = ((strain[0] - (stress[0] * (c11 + c12)) / (c11 - c12) / (c11 + 2 * c12)) * Math.sqrt(6)) / 8;
    const strength = 100 - 50 * Math.exp((-400 * (1 + 7 * 1.4) * each) / 100);
    expectWithin(stress[0], Math.sqrt(6) * strength * ((rate * Math.sqrt(6)) / 8 / 1e-3) ** 0.1, 5e-3);
  });

  test('four plastic grains part along their boundaries', async () => {
    const { parted, firstBetween, brokenBetween, peakStress, peakStrain, steps } = await grains.partedGrains(12);
    expect([parted, firstBetween]).toEqual([true, '1|4']);
    expect([...brokenBetween].filter((near) => !near.includes('|'))).toEqual([]);
    expect(peakStress / peakStrain).toBeLessThan((0.7 * steps[0].stress[0]) / steps[0].strain[0]);
  });

  test('its tangent is the slope of its stress', async () => {
    const path = [pull(2e-3, { steps: 4 })];
    const { tangent, differences } = await tangents(
      slipping('bcc', { rateExponent: 0.1 }),
      { path },
      [3e-3, -1e-3, -1.5e-3, 4e-4, 0, 2e-4],
      1e-8,
    );
    expect(mismatch(tangent, differences)).toBeLessThan(1e-4);
  });
});

describe('the fast models', () => {
  const path = [{ strain: { xx: 0.001 }, steps: 2 }];
  const filled = (filler, orientation) => [{ material: aluminium }, { name: 'filler', material: filler, orientation }];
  const many = { source: 'grains', count: 5 };

  test('the reduced model takes elastic grains, and the mean field says why it does not', async () => {
    const [reduced, mean] = await runStudies(sphere(6, 0.4), filled(carbon, many), [
      { type: 'reduced-model', method: 'uniform', path, check: true },
      { type: 'mean-field', path },
    ]);
    expect(reduced.check.error).toBeLessThan(1e-3);
    expect(reduced.steps[1].phases.map(({ name }) => name)).toEqual(['phase 0', 'filler']);
    expect(mean.warnings[0]).toMatch(/one orientation for each phase, but filler has grains or fibres.*reduced-model/);
  });

  test('neither takes slip', async () => {
    const studies = ['reduced-model', 'mean-field'].map((type) => ({ type, path }));
    for (const { warnings } of await runStudies(sphere(6, 0.4), filled(slipping('fcc')), studies))
      expect(warnings[0]).toMatch(/no slip systems, but filler has the law "Crystal plasticity"/);
  });

  test('the mean field follows one orientation, and its slider gives a material that a project takes', async () => {
    const phases = [...fixed(aluminium, { angles: angles[0] }), ...fixed(carbon, { axis: [1, 1, 0] })];
    const along = (direction) => ({
      type: 'mean-field',
      shapes: 'spheres',
      preset: { direction, strain: 1e-4, steps: 1 },
    });
    const [turned] = await solveStudies(sphere(6, 0.4), phases, [along([1, 1, 0])]);
    const [plain] = await solveStudies(sphere(6, 0.4), [{ material: aluminium }, { material: carbon }], [along('z')]);
    expectWithin(turned.modulus, plain.modulus, 1e-5);
    const { live } = turned.outcome;
    const { material } = await live.preview(live.sliders[0], 2, new Engine());
    expect(propertiesSchema.parse(JSON.parse(JSON.stringify(material))).yieldStress).toBe(400);
  });
});
