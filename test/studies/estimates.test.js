import { describe, expect, test } from 'vitest';
import { diluteFactors } from '../../app/mechanics/green';
import { selfConsistent } from '../../app/mechanics/mixtures';
import { strongContrast } from '../../app/mechanics/strong-contrast';
import { studyOf } from '../../app/studies/registry';
import { cell, layers, speckle, sphere, writeProject } from '../support/cells.js';
import { hooke, laminate } from '../support/closed-forms.js';
import { scratch } from '../support/files.js';
import { expectClose } from '../support/laws.js';
import { obnosov, obnosovCell } from '../support/methods.js';
import {
  arrayBounds,
  arrayCorrelations,
  cubicRatios,
  seriesOfSquare,
  stiffSpheres,
  tabulated,
} from '../support/series.js';
import { mismatch, pipelineAt, solve } from '../support/solve.js';

/** Bulk moduli of 2 and 20, and shear moduli of 1.2 and 15. */
const soft = { young: 3, poisson: 0.25, conductivity: 1 };
const stiff = { young: 36, poisson: 0.2, conductivity: 10 };
const quiet = { threads: 1 };
const estimate = (labels, materials, study) => solve(labels, materials, { type: 'estimates', ...study }, quiet);
const fromImage = { fromImage: true, order: 2 };

describe('the closed forms', () => {
  const third = layers([6, 2, 2], 0);
  // The usual form of Hashin and Shtrikman 1963, about the first phase.
  const bulkAbout = (k, g, other, share) => k + share / (1 / (other - k) + (3 * (1 - share)) / (3 * k + 4 * g));
  const shearAbout = (k, g, other, share) =>
    g + share / (1 / (other - g) + (6 * (1 - share) * (k + 2 * g)) / (5 * g * (3 * k + 4 * g)));
  const keys = ['voigt', 'reuss', 'hashinShtrikmanUpper', 'hashinShtrikmanLower', 'moriTanaka'];

  test('of two solids are those of the textbooks', async () => {
    const { bulk, shear, conductivity } = await estimate(third, [soft, stiff], { matrix: 'phase 1' });
    const [upper, lower] = [bulkAbout(20, 15, 2, 2 / 3), bulkAbout(2, 1.2, 20, 1 / 3)];
    expectClose(
      keys.map((key) => bulk[key]),
      [8, 20 / 7, upper, lower, upper],
      1e-12,
    );
    const shears = [shearAbout(20, 15, 1.2, 2 / 3), shearAbout(2, 1.2, 15, 1 / 3)];
    expectClose(
      keys.map((key) => shear[key]),
      [5.8, 1 / (2 / 3.6 + 1 / 45), ...shears, shears[0]],
      1e-12,
    );
    // Bruggeman's equation is 2 k² − k − 10 = 0 here.
    expectClose(
      [conductivity.moriTanaka, conductivity.hashinShtrikmanLower, conductivity.selfConsistent],
      [10 / 3, 2, 2.5],
      1e-12,
    );
  });

  test('of a porous solid need no solve, and have no lower bound', async () => {
    const pipeline = await pipelineAt(
      writeProject(scratch(), third, [stiff, 'void'], { studies: [{ type: 'estimates' }] }),
    );
    const { result } = await pipeline.study(pipeline.recipe.studies[0], () =>
      Promise.reject(new Error('It started a solve.')),
    );
    const { bulk, young } = result;
    expectClose([bulk.reuss, bulk.hashinShtrikmanLower, bulk.moriTanaka], [0, 0, bulkAbout(20, 15, 0, 1 / 3)], 1e-12);
    // With a Poisson's ratio of 0.2, the self-consistent modulus falls as 1 − 2 f.
    expectClose([young.selfConsistent, young.gibsonAshby], [12, 16], 1e-9);
    expect(
      selfConsistent([
        { fraction: 0.45, moduli: [20, 15] },
        { fraction: 0.55, moduli: [0, 0] },
      ]),
    ).toEqual([0, 0]);
  });

  test('are drawn around the result of a stiffness or conductivity study', async () => {
    for (const [type, series] of [
      ['stiffness', 1 / (2 / 3.6 + 1 / 45)],
      ['conductivity', 1 / 0.7],
    ]) {
      const result = await solve(third, [soft, stiff], { type }, quiet);
      const chart = studyOf(type)
        .present(result)
        .find((block) => block?.title?.endsWith('among its bounds'));
      const [mean, harmonic] = chart.series.map(
        ({ points }) => points.find(([share]) => Math.abs(share - 100 / 3) < 1e-6)[1],
      );
      const [across, along] = chart.series.at(-1).points.map(([, value]) => value);
      const expected = type === 'stiffness' ? [(9 * 8 * 5.8) / 29.8, 9 / (3 / series + 7 / 20)] : [4, series];
      expectClose([mean, harmonic], expected, 1e-6);
      expect([harmonic < 1.00001 * across, across < along, along < 1.00001 * mean]).toEqual([true, true, true]);
    }
  });

  test.each([
    [{ matrix: 'phase 1' }, 'is empty'],
    [{ matrix: 'phase 7' }, 'There is no phase'],
  ])('refuse %j', (study, reason) => expect(estimate(third, [stiff, 'void'], study)).rejects.toThrow(reason));
});

describe('the shapes of inclusions', () => {
  const one = (diameters) => [{ diameters, share: 1 }];

  test('have the strains of Berryman 1980', () => {
    expectClose(
      diluteFactors([2, 1.2], [20, 15], one([1, 1, 1])),
      [3.6 / 21.6, (1.2 + 27.6 / 22) / (15 + 27.6 / 22)],
      1e-9,
    );
    expectClose(diluteFactors([2, 1.2], [20, 15], one([1e-4, 1, 1e-4]))[0], (2 + 1.2 + 5) / (20 + 1.2 + 5), 1e-5);
    expectClose(diluteFactors([2, 1.2], [20, 15], one([1, 1, 1e-7]))[0], (2 + 20) / (20 + 20), 1e-5);
    // A penny-shaped crack of aspect α has the factor K / (π α G (3 K + G) / (3 K + 4 G)).
    expectClose(1e-5 * diluteFactors([2, 1.2], [0, 0], one([1, 1e-5, 1]))[0], 2 / (Math.PI * 0.8), 1e-4);
  });

  test('are measured, and flat pores soften more than round ones', async () => {
    const flat = cell([40, 40, 16], (x, y, z) =>
      Number(Math.hypot((x - 19.5) / 16, (y - 19.5) / 16, (z - 7.5) / 4) < 1),
    );
    const { shapes, conductivity, bulk } = await estimate(flat, [stiff, 'void'], fromImage);
    expectClose(shapes[0].aspects, [1, 0.25], 0.02);
    // The depolarisation factor of an oblate spheroid (Osborn 1945).
    const eccentricity = Math.sqrt(15);
    const across = (16 / eccentricity ** 3) * (eccentricity - Math.atan(eccentricity));
    const [share, factor] = [1 - bulk.voigt / 20, (1 / (1 - across) + 4 / (1 + across)) / 3];
    expectClose(conductivity.moriTanakaMeasured / ((10 * (1 - share)) / (1 - share + share * factor)), 1, 0.005);
    expect(bulk.moriTanakaMeasured).toBeLessThan(0.9 * bulk.moriTanaka);
  });
});

describe('the estimates from the image', () => {
  test('are exact for layers', async () => {
    const { tensors, twoPoint } = await estimate(layers([3, 9, 3], 1), [soft, stiff], fromImage);
    const exact = laminate([soft, stiff].map(hooke), [2 / 3, 1 / 3], 1);
    for (const order of ['strongContrastFirst', 'strongContrastSecond']) {
      expect(mismatch(tensors.stiffness[order], exact)).toBeLessThan(1e-6);
      expectClose(
        [0, 1].map((axis) => tensors.conductivity[order][axis][axis]),
        [4, 1 / 0.7],
        1e-6,
      );
    }
    const { fourierUpper, fourierLower } = tensors.conductivity;
    expectClose([fourierUpper[0][0], fourierLower[1][1]], [4, 1 / 0.7], 1e-9);
    expectClose(tensors.stiffness.fourierLower[5][5], exact[5][5], 1e-9);
    expectClose(
      twoPoint[0].alongAxes[1],
      [
        [0, 3 / 9],
        [1, 2 / 9],
        [2, 1 / 9],
        [3, 0],
        [4, 0],
      ],
      1e-12,
    );
  });

  test('enclose the solved value of three phases, closer at a higher order', async () => {
    const [mixture, materials] = [speckle([3, 4, 3], 3), [soft, stiff, { ...soft, young: 9, conductivity: 3 }]];
    const fine = cell(
      [18, 24, 18],
      (x, y, z) => mixture.values[Math.floor(x / 6) + 3 * Math.floor(y / 6) + 12 * Math.floor(z / 6)],
    );
    const [rough, close] = [
      await estimate(mixture, materials, fromImage),
      await estimate(fine, materials, { fromImage: true, order: 4, solved: true }),
    ];
    for (const key of ['bulk', 'shear', 'conductivity']) {
      const rising = [
        rough[key].reuss,
        rough[key].fourierLower,
        close[key].fourierLower,
        close[key].solved,
        close[key].fourierUpper,
        rough[key].fourierUpper,
        rough[key].voigt,
      ];
      expect(rising).toEqual(rising.toSorted((left, right) => left - right));
    }
  });

  test('come nearer to the solved value of a sphere at the second order', async () => {
    const result = await estimate(sphere(16, 0.42), [soft, stiff], { ...fromImage, solved: true });
    const { solved, strongContrastFirst: first, strongContrastSecond: second } = result.conductivity;
    expect(Math.abs(second - solved)).toBeLessThan(Math.abs(first - solved));
    expectClose(result.young.strongContrastSecond / result.young.solved, 1, 0.08);
    const names = studyOf('estimates')
      .present(result)
      .find(({ kind }) => kind === 'chart')
      .series.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(['Mori–Tanaka', 'Fourier bounds', 'Strong contrast', 'Solved']));
  });

  test('have the values of To et al. 2017, and of Chen and Schuh 2009', async () => {
    const [first] = strongContrast(...stiffSpheres, await arrayCorrelations('face-centred', 0.5));
    expectClose(cubicRatios(first, stiffSpheres[0]), [2.5952, 3.223], 2e-4);
    expectClose((await arrayBounds('simple-cubic', 0.3, [1, 10], 3)).upper, 2.1592, 2e-4);
    const share = cell([10, 1, 1], (x) => Number(x < 3));
    const conductors = [{ conductivity: 10 }, { conductivity: 1 }];
    const { conductivity } = await estimate(share, conductors, { ...fromImage, arrangement: 'cubes' });
    expectClose(conductivity.fourierUpper, 6.6618, 1e-3);
    const crowded = await estimate(share, conductors, { ...fromImage, arrangement: 'simple-cubic', matrix: 'phase 1' });
    expect(crowded.warnings[0]).toContain('holds at most 52.4 %');
  });
});

describe('the contrast curve', () => {
  test('has the coefficients of Moulinec, Suquet and Milton 2018', async () => {
    const { coefficients } = await seriesOfSquare(128, {
      series: 'basic',
      scheme: 'spectral',
      nyquist: 'kept',
      order: 25,
    });
    expectClose(
      coefficients.map((coefficient, order) => coefficient / tabulated[order]),
      Array(26).fill(1),
      1e-7,
    );
  });

  test.each(['eyre-milton', 'basic', 'brown'])("of the %s series is Obnosov's, and can be inverted", async (series) => {
    const { curve, explained } = await seriesOfSquare(64, { series, measuredConductivity: obnosov(0.5) });
    expect(curve.length).toBeGreaterThan(10);
    for (const { contrast, value, error } of curve) expectClose(value / obnosov(contrast), 1, 1e-4 + error);
    expectClose([explained.phaseProperty, explained.sensitivity / 4.375], [0.5, 1], 1e-3);
  });

  test('finds the modulus of a phase from a full solve, and says when none explains a value', async () => {
    const labels = speckle([6, 5, 4], 2);
    const { engineering } = await solve(
      labels,
      [soft, { ...soft, young: 21 }],
      { tolerance: 1e-8, scheme: 'rotated' },
      quiet,
    );
    const run = (measuredModulus) =>
      solve(labels, [soft, stiff], { type: 'contrast', phase: 'phase 1', direction: 'y', measuredModulus }, quiet);
    const { explained, warnings } = await run(engineering.young[1]);
    expectClose(explained.phaseProperty, 21, 1e-6);
    expect(warnings.join()).toContain("takes its Poisson's ratio");
    const beyond = await run('1 GPa');
    expect([beyond.explained, beyond.warnings[0]]).toEqual([null, expect.stringContaining('No property')]);
  });

  test.each([
    [speckle([4, 4, 4], 3), [soft, stiff, 'void'], {}, 'is for two phases'],
    [obnosovCell(4), [soft, 'void'], { phase: 'phase 0' }, 'simply proportional'],
  ])('refuses what it cannot expand', async (labels, materials, study, reason) => {
    const { status, warnings } = await solve(labels, materials, { type: 'contrast', ...study });
    expect([status, warnings[0]]).toEqual(['failed', expect.stringContaining(reason)]);
  });
});
