import { test } from 'vitest';
import { tailOf } from '../../app/studies/types/diffraction/profile';
import {
  asymmetryOf,
  displace,
  lineProfile,
  octahedralLoop,
  peaks,
  platelet,
  slipSheet,
} from '../support/diffraction.js';
import { validate, validateRange } from '../support/validation.js';

const [paper, recomputed] = ['Eloh et al. 2018', 'Eloh et al. 2018, recomputed'];

test('a platelet on 128³ opens by one Burgers vector, without ringing', async () => {
  const [centres, corners, plain] = [
    await displace(128, [platelet(128, 32)]),
    await displace(128, [platelet(128, 32)], { sampling: 'corners' }),
    await displace(128, [platelet(128, 32)], { sampling: 'plain' }),
  ];
  validate('Platelet on 128³: u₃ in its plane', {
    source: paper,
    expected: 0,
    ours: centres(64, 64, 64)[2],
    absolute: 1e-10,
  });
  validate('Platelet on 128³: u₃ on its faces', {
    ...{ source: paper, expected: [-0.5, 0.5], absolute: 0.03 },
    ours: [63, 64].map((z) => corners(63, 63, z)[2]),
  });
  validate('Platelet on 128³: u₃ from 1 to 32 voxels above', {
    ...{ source: 'Exact series', expected: [0.4903, 0.4804, 0.4587, 0.4058, 0.2829, 0.1181], absolute: 0.002 },
    ours: [1, 2, 4, 8, 16, 32].map((height) => centres(64, 64, 64 + height)[2]),
  });
  const rises = (field) =>
    Array.from({ length: 30 }, (_, height) => field(64, 64, 66 + height)[2] > field(64, 64, 65 + height)[2]).filter(
      Boolean,
    ).length;
  validateRange('Rises of u₃ above it, periodised', { source: paper, ours: rises(centres) + rises(corners), most: 0 });
  validateRange('Rises of u₃ above it, plain operator', { source: paper, ours: rises(plain), least: 1 });
});

test('a platelet on 32³ has the recomputed displacements', async () => {
  const cases = { centres: [0.4583, 0.4027, 0.2797, 0.1171], plain: [0.5479, 0.3565, 0.257, 0.1074] };
  for (const [sampling, expected] of Object.entries(cases)) {
    const field = await displace(32, [platelet(32, 8)], { sampling });
    const ours = [1, 2, 4, 8].map((height) => field(16, 16, 16 + height)[2]);
    const operator = sampling === 'plain' ? 'plain operator' : 'periodised';
    validate(`Platelet on 32³: u₃, ${operator}`, { source: recomputed, expected, ours, absolute: 2e-4 });
  }
});

test('the patch takes the staircase out of a slip plane', async () => {
  const plane = [slipSheet([0, 0, -30], [16, 16, 1], 0, [0, -1, 1])];
  const [stepped, patched] = [
    await displace(16, plane, { aliases: 6 }),
    await displace(16, plane, { aliases: 6, patch: true }),
  ];
  const [before, after] = [stepped, patched].map((field) => field(0, 0, 1)[2]);
  validate('Plane (111): u₃ in the first layer, unpatched', {
    source: recomputed,
    expected: 0.385,
    ours: before,
    absolute: 0.004,
  });
  validate('Plane (111): what the patch adds', {
    source: recomputed,
    expected: 0.052,
    ours: after - before,
    absolute: 0.004,
  });
  validate('Plane (111): u₃ in layers 1 to 4, patched', {
    ...{ source: 'Closed form', absolute: 0.004 },
    expected: [1, 2, 3, 4].map((layer) => 0.5 - layer / 16),
    ours: [1, 2, 3, 4].map((layer) => patched(0, 0, layer)[2]),
  });
  const voxel = [slipSheet([4, 4, 4], [5, 5, 5], 12, [0, 0, 1])];
  const [plain, corrected] = [await displace(8, voxel), await displace(8, voxel, { patch: true })];
  const change = (...place) => corrected(...place).map((part, axis) => part - plain(...place)[axis]);
  validate('The patch at (0, 0, 1) and (1, 0, 0)', {
    ...{ source: "Kelvin's solution", absolute: 0.001, ours: [change(4, 4, 5), change(5, 4, 4)] },
    expected: [0.0072, 0.0072, 0.017, 0.0184, 0.0046, 0.0194],
  });
});

test('the tails of a loop fall with the third power', async () => {
  const loops = [octahedralLoop(16)];
  const [patched, unpatched] = await peaks(64, [{ loops }, { loops, patch: false }]);
  validate('Loop on 64³: slope of the tails of (002)', {
    source: recomputed,
    expected: -3.35,
    ours: patched.tail.slope,
    absolute: 0.2,
  });
  validate('The same without the patch', {
    source: recomputed,
    expected: -2.33,
    ours: unpatched.tail.slope,
    absolute: 0.2,
  });
  const onPlane = await lineProfile(64, [slipSheet([24, 24, 0], [40, 40, 64], 96, [0, -1, 1])], { patch: true });
  validate('The same without moving the slip plane to one side', {
    source: recomputed,
    expected: -0.46,
    ours: tailOf(onPlane, 64).slope,
    absolute: 0.2,
  });
});

test('a loop on 128³ leaves (200) symmetric, and gives (002) a shoulder', async () => {
  const loops = [octahedralLoop(32)];
  const [blind, seeing, plain] = await peaks(128, [
    { loops, reflection: [2, 0, 0] },
    { loops },
    { loops, operator: 'plain', patch: false },
  ]);
  validateRange('Loop on 128³: asymmetry of (002) over that of (200)', {
    source: paper,
    ours: asymmetryOf(seeing) / asymmetryOf(blind),
    least: 3,
  });
  validateRange('Loop on 128³: slope of the tails of (002)', {
    source: paper,
    ours: seeing.tail.slope,
    least: -3.5,
    most: -2.5,
  });
  validateRange('Its last bin with the plain operator, over the periodised', {
    ...{ source: paper, least: 10 },
    ours: plain.profile.intensity[0] / seeing.profile.intensity[0],
  });
});
