import { expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { sphere } from '../support/cells.js';
import { polyamide } from '../support/designs.js';
import { cement, hasData, noData } from '../support/files.js';
import {
  confined,
  fibreMaterials,
  hexagonalArray,
  load,
  original,
  squareArray,
  stresses,
  transverse,
} from '../support/loading.js';
import { pipelineOf } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const paper = 'Moulinec and Suquet 1998';
const source = `${paper}, recomputed`;

// The cases of Moulinec and Suquet 1998, recomputed on the same pixels.
test.each([
  ['square', 64, [153_740, 129_077]],
  ['square', 128, [153_200, 128_733]],
  ['square', 256, [152_983, 128_545]],
  ['hexagonal', 64, [139_772, 139_937]],
  ['hexagonal', 128, [139_331, 139_297]],
])('the %s array of %i pixels has the moduli %j', async (array, n, expected) => {
  const [pixels, width] = array === 'square' ? [squareArray(n), 1] : [hexagonalArray(n), Math.sqrt(3) / 2];
  for (const [position, degrees] of [0, 45].entries()) {
    const study = { ...original, ...transverse(degrees, 1), tolerance: 1e-8 };
    const { peakStress } = await load(pixels, fibreMaterials(), study, { voxelSize: [width, 1, 1] });
    validate(`Modulus of the ${array} array on ${n} pixels at ${degrees}° (MPa)`, {
      source,
      expected: expected[position],
      ours: peakStress / 0.01,
      relative: 1e-4,
    });
  }
});

test.each([
  [32, 0, 45, 79.56, 0.001],
  [64, 0, 45, 79.56, 0.001],
  [64, 1171, 0, 212.7, 0.01],
  [64, 1171, 45, 112.7, 0.01],
])(
  'on %i pixels with a hardening of %i, the array at %i° ends at %d MPa',
  async (n, hardening, degrees, expected, share) => {
    const study = { ...original, ...transverse(degrees), tolerance: 1e-4 };
    const { peakStress } = await load(squareArray(n), fibreMaterials({ yieldStress: 68.9, hardening }), study);
    validate(`Last stress on ${n}² at ${degrees}°, with a hardening of ${hardening} (MPa)`, {
      source: hardening ? source : paper,
      expected,
      ours: peakStress,
      relative: share,
    });
  },
);

test('a dilute fibre takes 0.2338 of the mean shear', async () => {
  const study = { ...original, path: [confined({ xy: 1e-3 }, { steps: 1 })], tolerance: 1e-5, savedSteps: 0 };
  const { last } = await load(squareArray(1024, 1 / 32), fibreMaterials(), study);
  validate('Share of the shear in a dilute fibre, 1024²', {
    source: 'Closed form',
    expected: 0.2338,
    ours: 1000 * last.phases[1].strain[5],
    relative: 0.005,
  });
});

test.each([0.5, -0.3])('a neo-Hookean sphere composite reaches a strain of %d on 4³ boxels', async (strain) => {
  const rubbers = [1, 10].map((young) => ({ law: 'neo-hooke', young, poisson: 0.3 }));
  const study = { preset: { strain, steps: 5 }, savedSteps: 0 };
  const solve = (boxel) => load(sphere(64, 0.35), rubbers, study, { grid: { boxel } });
  const [coarse, fine] = [await solve(4), await solve(1)];
  const least = Math.min(...coarse.steps.flatMap(({ phases }) => phases.map((phase) => phase.leastVolumeRatio)));
  expect(coarse.last.strain[2]).toBeCloseTo(strain, 12);
  expect(least).toBeGreaterThan(0);
  validate(`Stresses of a rubber in boxels of 4³, to a strain of ${strain}`, {
    source: 'Full resolution',
    expected: stresses(fine, 2),
    ours: stresses(coarse, 2),
    relative: 0.02,
  });
});

async function loadSolid(recipe, material, study) {
  const phases = ['void', material].map((given, label) => ({ label, material: given }));
  const pipeline = pipelineOf({
    ...recipe,
    phases,
    grid: { boxel: 1 },
    studies: [{ id: 'it', type: 'load', ...study }],
  });
  return (await runProject(pipeline)).results.studies.it;
}

// Lucarini, Cobian, Voitus and Segurado 2021, with 15 voxels across a strut. Their Newton tolerance is 5·10⁻³.
test.each([
  [0.3, 0.1734],
  [0.2, 0.1368],
  [0.1, 0.0931],
])('a perfectly plastic octet of density %d is compressed by a tenth', async (density, strutDiameter) => {
  const resolution = 2 * Math.round(7.5 / strutDiameter);
  const design = { kind: 'octet', cellSize: 1, strutDiameter, resolution };
  // The cell is symmetric, so one eighth of it between mirrors is the whole.
  const prepare = [{ op: 'crop', from: [0, 0, 0], size: Array(3).fill(resolution / 2) }];
  const result = await loadSolid(
    { scan: { design }, prepare, segment: { method: 'threshold', values: [127] } },
    { ...polyamide, law: 'j2', yieldStress: 70 },
    { preset: { test: 'compression', strain: '10 %' }, boundary: 'mirror', savedSteps: 1 },
  );
  expect([result.status, result.cutSteps]).toEqual(['ok', 0]);
  const [curve, newton] = [stresses(result, 2), result.steps.map((step) => step.newtonIterations)];
  const lastSlope = (curve[18] - curve[19]) / 0.005 / result.modulus;
  validateRange(`Newton steps of a plastic octet of density ${density}`, {
    source: 'Lucarini et al. 2021',
    ours: Math.max(...newton),
    most: 6,
  });
  // The paper says that the curve ends near a plateau, and gives no figure.
  validateRange(`Last slope of that octet of density ${density}, over its first`, {
    source: 'Lucarini et al. 2021: "near a plateau", taken as under a tenth',
    ours: lastSlope,
    most: 0.1,
  });
  const joints = [
    [0, 0, 0],
    [1, 1, 0],
    [1, 0, 1],
    [0, 1, 1],
  ];
  const place = result.field.hotSpots[0].voxel.map((voxel) => (voxel + 0.5) / resolution);
  const distances = joints.map((joint) => Math.hypot(...joint.map((part, axis) => part / 2 - place[axis])));
  // Struts at 60° part one diameter from their node. The notch there belongs to the joint, and a voxel's diagonal blurs it.
  expect(Math.min(...distances)).toBeLessThan(strutDiameter + Math.sqrt(3) / resolution);
});

test('cement-128 with a J2 solid reaches 2 % compression', async ({ skip }) => {
  skip(!hasData, noData);
  const result = await loadSolid(
    { scan: { path: cement }, segment: { method: 'threshold', values: [75] } },
    { law: 'j2', young: 20_000, poisson: 0.2, yieldStress: 100 },
    { preset: { test: 'compression', strain: '2 %' }, savedSteps: 1 },
  );
  expect(result.status).toBe('ok');
  const last = result.steps.at(-1);
  expect(last.strain[2]).toBeCloseTo(-0.02, 12);
  // The inverse of the stiffness that FANS finds with hex8 elements has 13 600 MPa along z.
  validate('First modulus of cement-128 in compression (MPa)', {
    source: 'FANS 0.6.2',
    expected: 13_600,
    ours: result.modulus,
    relative: 0.01,
  });
  expect(result.peakStress).toBeLessThan(100 * (1 - 0.1718564));
});
