// The slow cases of cracks: values from the papers, from closed forms, and from an independent calculation.
import { Matrix, solve as leastSquares } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { cell, sphere } from '../support/cells.js';
import {
  bondedBar,
  deflectingDiscs,
  moos,
  notchedPlate,
  resisting,
  steelCylinder,
  stressAt,
  workAlong,
} from '../support/cracks.js';
import { solve } from '../support/solve.js';
import { validate } from '../support/validation.js';

test.each([
  [64, 1.088],
  [128, 1.076],
])('the cheapest crack between tough discs, on %i² cells', async (n, expected) => {
  const study = { type: 'crack-energy', normal: [1, 0, 0] };
  const { energy } = await solve(deflectingDiscs(n), [resisting(1), resisting(10)], study);
  validate(`Crack energy between tough discs, ${n}²`, {
    source: 'An independent calculation',
    expected,
    ours: energy,
    relative: 3e-3,
  });
});

describe('the phase field', () => {
  const [young, crackEnergy, source] = [1000, 0.001, 'Closed form'];
  const glass = { young, poisson: 0.3, crackEnergy };

  test.each([
    ['AT1', '√(3GE/8ℓ)', 3 / 8, 1e-3],
    ['AT2', '√(27GE/256ℓ)', 27 / 256, 4e-4],
  ])('%s gives a bar the strength %s', async (variant, formula, factor, xx) => {
    const study = { type: 'fracture', variant, length: 3, path: [{ strain: { xx }, steps: 40 }] };
    const { peakStress } = await solve(
      cell([24, 2, 2], () => 0),
      [glass],
      study,
    );
    const expected = Math.sqrt((factor * crackEnergy * young) / study.length);
    validate(`Phase field ${variant}: a bar's strength, ${formula} (MPa)`, {
      source,
      expected,
      ours: peakStress,
      relative: 0.01,
    });
  });

  test.each([48, 96])('dissipates G times the ligament of a notched plate, on %i² cells', async (n) => {
    const [side, { labels, notch }] = [48, notchedPlate([n, n], 0.25, n / 48)];
    const study = { type: 'fracture', direction: 'y', boundary: 'specimen', notch, length: 2 };
    const { steps, crackArea, dissipatedEnergy } = await solve(labels, ['void', glass], study, { voxelSize: side / n });
    const [thickness, name] = [side / n, `Phase field: a notched plate of ${n}²`];
    const ligament = 0.75 * side * thickness;
    validate(`${name}, its crack's area (mm²)`, {
      source: 'The ligament',
      expected: ligament,
      ours: crackArea,
      relative: 0.03,
    });
    validate(`${name}, the energy of the crack and the work of the load (mJ)`, {
      ...{ source: 'G times the ligament', relative: 0.1, expected: Array(2).fill(crackEnergy * ligament) },
      ours: [dissipatedEnergy, workAlong(steps, 1) * side * side * thickness],
    });
  });
});

describe('a steel sphere in concrete, before any damage (Moos 2013)', () => {
  const lame = ({ young, poisson }) => ({ bulk: young / (3 - 6 * poisson), shear: young / (2 + 2 * poisson) });
  const [steel, concrete] = [lame(moos.steel), lame(moos.concrete(1))];

  const materials = [moos.concrete(100), moos.steel];
  const eshelby = { xy: 49.1, xx: 67.4, yy: 18.3 };

  /** The mean stresses in the sphere under the strains 11 and 12 of 0.001, which follow from those of the cell. */
  async function inSphere(n, share, stressOfCell = byCrackModel) {
    const labels = sphere(n, Math.cbrt((3 * share) / (4 * Math.PI)));
    const fraction = labels.values.reduce((total, label) => total + label) / n ** 3;
    const stress = await stressOfCell(labels);
    const inside = (modulus, carried, strain) =>
      (steel[modulus] * (carried - concrete[modulus] * strain)) / (fraction * (steel[modulus] - concrete[modulus]));
    const mean = inside('bulk', (stress[0] + 2 * stress[1]) / 3, 1e-3);
    const difference = inside('shear', stress[0] - stress[1], 2e-3);
    return {
      fraction,
      xx: mean + (2 * difference) / 3,
      yy: mean - difference / 3,
      xy: inside('shear', stress[5], 2e-3),
    };
  }

  async function byCrackModel(labels) {
    const path = [{ strain: { xx: 1e-3, yy: 0, zz: 0, yz: 0, xz: 0, xy: 1e-3 }, steps: 1 }];
    const study = { type: 'fracture', model: 'gradient-damage', unbreakable: ['phase 1'], path, tolerance: 1e-6 };
    return (await solve(labels, materials, study, { grid: { boxel: 1 } })).steps[0].stress;
  }

  async function inBoxels(labels) {
    const { stiffness } = await solve(labels, materials, { tolerance: 1e-6 }, { grid: { boxel: 4 } });
    return stiffness.map((row) => 1e-3 * row[0] + 2e-3 * row[5]);
  }

  // The error falls with the edge of a cell over the radius, and with the fraction. Each wide cell has an eighth of the
  // fraction, and the radius in cells of the coarsest grid.
  const lone = (wide, coarse) => (8 / 7) * (wide - coarse);

  const validateLimit = (cells, limit) =>
    validate(`Stresses in a lone steel sphere, extrapolated from ${cells} (MPa)`, {
      source: 'Eshelby 1957',
      expected: Object.values(eshelby),
      ours: Object.keys(eshelby).map(limit),
      absolute: 0.05,
    });

  // The steps of a sphere scatter each grid's error, so the plane through many grids is found by least squares.
  test("meets Eshelby's stresses in the limit of fine plain voxels, by a crack model", async () => {
    const grids = [96, 128, 160, 192, 224, 256].flatMap((n) => [[n, 0.016], ...(n >= 192 ? [[n, 0.002]] : [])]);
    const found = [];
    for (const [n, share] of grids) found.push(await inSphere(n, share));
    const terms = new Matrix(
      found.map(({ fraction }, grid) => [1, 1 / (grids[grid][0] * Math.cbrt(fraction)), fraction]),
    );
    validateLimit('plain voxels', (entry) =>
      leastSquares(terms, Matrix.columnVector(found.map((one) => one[entry]))).get(0, 0),
    );
  });

  test("meets Eshelby's stresses in the limit of fine boxels and a wide cell", async () => {
    const coarse = await inSphere(256, 0.016, inBoxels);
    const middle = await inSphere(384, 0.016, inBoxels);
    const fine = await inSphere(512, 0.016, inBoxels);
    const wide = await inSphere(512, 0.002, inBoxels);
    // The parabola through edges in the ratio 1/2 : 1/3 : 1/4, taken at zero.
    const limit = (entry) => 2 * coarse[entry] - 9 * middle[entry] + 8 * fine[entry] + lone(wide[entry], coarse[entry]);
    validateLimit('composite boxels', limit);
  });

  test.each([
    [0.15, 64, 51.2, 80.5],
    [0.1, 64, 49.8, 76],
    [0.05, 64, 49, 72],
    [0.01, 96, 49.6, 69],
    [0.008, 96, 49.8],
    [0.006, 96, 50],
    [0.004, 96, 50.4],
    [0.002, 96, 50.9],
  ])('in a periodic array of fraction %f', async (share, n, shear, normal) => {
    const { xx, xy } = await inSphere(n, share);
    const compared = normal ? { expected: [shear, normal], ours: [xy, xx] } : { expected: shear, ours: xy };
    validate(`Stress in steel spheres of fraction ${share} (MPa)`, {
      source: 'Moos 2013',
      ...compared,
      relative: 0.03,
    });
  });
});

describe('concrete around a steel cylinder, with gradient damage', () => {
  const sizes = [21, 41, 61, 101];
  const source = 'Moos 2013';
  async function peaks(name, cases, expected) {
    const found = [];
    for (const [n, parameters] of cases) found.push(await solve(...steelCylinder(n, parameters)));
    validate(`Peaks around a steel cylinder, ${name} (MPa)`, {
      source,
      expected,
      ours: found.map(({ peakStress }) => peakStress),
      relative: 0.03,
    });
    return found;
  }

  test('has a peak that does not depend on the grid', async () => {
    const found = await peaks(
      'by grid',
      sizes.map((n) => [n, {}]),
      [50.8, 50.3, 51.2, 50.6],
    );
    const [{ stress, strain }] = found[2].steps;
    validate('Its modulus (MPa)', { source, expected: 45_700, ours: stress[0] / strain[0], relative: 0.01 });
    const ours = found[2].steps.find(({ damage }) => damage > 0).strain[0];
    validate('Its strain at the first damage', { source, expected: 1.06e-3, ours, relative: 0.03 });
  });

  test('has one that keeps falling without the gradient', async () => {
    const found = await peaks(
      'without the gradient',
      sizes.map((n) => [n, { beta: 0 }]),
      [49.5, 48.5, 48, 47.5],
    );
    for (const finer of [1, 2, 3]) expect(found[finer].peakStress).toBeLessThan(found[finer - 1].peakStress);
  });

  test('has one that rises with the threshold', async () => {
    await peaks(
      'by threshold',
      [0.04, 0.07, 0.095].map((threshold) => [63, { threshold, coupling: 0.2 }]),
      [43.7, 54.6, 62.4],
    );
  });
});

describe('a bar with a bonded joint (Sharma et al. 2020)', () => {
  const source = 'Sharma et al. 2020';
  const energyShare = ({ steps }) => workAlong(steps, 0) / (5e-5 / 3);

  async function validateBar(n, band) {
    const result = await solve(...bondedBar(n, band));
    const name = `a bonded bar of ${n} cells with a band of ${band}`;
    validate(`Peak of ${name}`, { source, expected: 1.002, ours: result.peakStress, relative: 0.003 });
    validate(`Energy share of ${name}`, { source, expected: 1, ours: energyShare(result), relative: 0.05 });
    for (const [strain, stress] of n === 1000 && band === 0.04
      ? [
          [2.5, 0.303],
          [3.5, 0.084],
          [4.5, 0.003],
        ]
      : [])
      expect(Math.abs(stressAt(result.steps, 0, 1e-5 * strain) - stress)).toBeLessThan(0.02);
  }

  test.each([1000, 2000].flatMap((n) => [0.01, 0.02, 0.04].map((band) => [n, band])))(
    'takes its crack energy on %i cells with a band of %f',
    validateBar,
  );

  test.each([
    [1, 0.8],
    [1.5, 0.92],
    [2, 0.98],
  ])('with a flaw and a length of %f bands, takes %f of it', async (bands, expected) => {
    const result = await solve(...bondedBar(1000, 0.04, { length: 0.04 * bands, flaw: 0.995 }));
    validate(`Energy share with a flaw and a length of ${bands} bands`, {
      source,
      expected,
      ours: energyShare(result),
      absolute: 0.04,
    });
  });
});

test('a notched plate with a weak plane has about the same peak for every band', async () => {
  const labels = cell([56, 50, 1], (x, y) => Number(y >= 25));
  const solid = { young: 55_000, poisson: 0.375 };
  const peaks = [];
  for (const band of [2, 4, 6]) {
    const { peakStress } = await solve(
      labels,
      [solid, solid],
      {
        ...{ type: 'fracture', model: 'decohesion', band, partedBelow: 0.5, savedSteps: 1 },
        notch: { from: [0, 22, 0], size: [10, 6, 1] },
        interfaces: [{ strength: 100, crackEnergy: 1.5 }],
        path: [{ strain: { xx: 0, yy: 2e-3, zz: 0 }, steps: 40 }],
      },
      { threads: 1 },
    );
    peaks.push(peakStress);
  }
  validate('Highest peak of a notched plate, over three bands (MPa)', {
    source: 'The lowest of them',
    expected: Math.min(...peaks),
    ours: Math.max(...peaks),
    relative: 0.06,
  });
});
