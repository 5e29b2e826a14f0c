import { expect, test } from 'vitest';
import { cell, speckle } from '../support/cells.js';
import { deviation, pipelineOn, prepared } from '../support/imaging.js';
import { cylinderScan, normalFrom } from '../support/phantoms.js';

const marked = cell([5, 7, 11], (...place) => (String(place) === '1,4,8' ? 200 : 10));

test.each([
  [{ op: 'crop', from: [1, 2, 3], size: [3, 4, 6] }, [3, 4, 6], [0, 2, 5]],
  [{ op: 'flip', axis: 'y' }, [5, 7, 11], [1, 2, 8]],
  [{ op: 'rotate', axis: 'z', angle: 90 }, [7, 5, 11], [2, 1, 8]],
  [{ op: 'rotate', axis: 'x', angle: -90 }, [5, 11, 7], [1, 8, 2]],
  [{ op: 'rotate', axis: 'y', angle: 180 }, [5, 7, 11], [3, 4, 2]],
])('%j moves a marked voxel exactly', async (operation, size, place) => {
  const result = await prepared(marked, operation);
  expect([result.size, result.at(...place)]).toEqual([size, 200]);
  expect(result.values.filter((value) => value !== 10)).toHaveLength(1);
});

test('binning averages blocks and doubles the voxel size; resampling keeps a ramp', async () => {
  const ramp = cell([9, 6, 4], (x, y, z) => x + 10 * y + 100 * z, Float32Array);
  expect(await pipelineOn(ramp, { prepare: [{ op: 'bin' }] }).spec()).toMatchObject({
    size: [4, 3, 2],
    spacing: [2, 2, 2],
  });
  expect((await prepared(ramp, { op: 'bin' })).at(3, 1, 1)).toBe(6.5 + 25 + 250);
  expect((await prepared(ramp, { op: 'resample', voxelSize: 0.5 })).at(5, 4, 3)).toBeCloseTo(2.25 + 17.5 + 125, 4);
  expect((await prepared(marked, { op: 'invert' })).at(1, 4, 8)).toBe(10);
});

test('the Gaussian of one voxel is the normal density, and keeps the sum at a face', async () => {
  const point = (place) => cell([15, 13, 14], (...other) => Number(String(other) === place), Float32Array);
  const spread = await prepared(point('7,6,7'), { op: 'gaussian', sigma: 1.5 });
  expect(spread.at(8, 4, 7) / (Math.exp(-5 / 4.5) / (2 * Math.PI * 2.25) ** 1.5)).toBeCloseTo(1, 3);
  expect(
    (await prepared(point('0,12,0'), { op: 'gaussian' })).values.reduce((total, value) => total + value),
  ).toBeCloseTo(1, 5);
});

test.each([
  [1, [70, 5, 6]],
  [2, [3, 9, 4]],
  [1, [1, 1, 7]],
])('the median of radius %i on %j voxels is that of a sort', async (radius, size) => {
  const noise = speckle(size, 256);
  const mirror = (index, axis) => (index < 0 ? -1 - index : index >= size[axis] ? 2 * size[axis] - 1 - index : index);
  const side = 2 * radius + 1;
  const expected = cell(size, (x, y, z) => {
    const around = cell(
      [side, side, side],
      (i, j, k) =>
        noise.values[
          (mirror(z + k - radius, 2) * size[1] + mirror(y + j - radius, 1)) * size[0] + mirror(x + i - radius, 0)
        ],
    );
    return around.values.sort()[(side ** 3) >> 1];
  });
  expect([...(await prepared(noise, { op: 'median', radius })).values]).toEqual([...expected.values]);
});

test('non-local means removes most of the noise, and keeps a wall one voxel thick', async () => {
  const [truth, normal] = [cell([40, 24, 24], (x) => (x === 10 || x > 25 ? 200 : 100), Float32Array), normalFrom(3)];
  const { values } = await prepared(
    { ...truth, values: truth.values.map((value) => value + 10 * normal()) },
    { op: 'non-local-means' },
  );
  expect(deviation(values, truth.values)).toBeLessThan(3);
});

test('rings go, and the edge of a centred cylinder stays', async () => {
  const radius = (x, y) => Math.hypot(x - 49.5, y - 49.5);
  const truth = cell([100, 100, 2], (x, y) => 100 + 100 / (1 + Math.exp(2 * (radius(x, y) - 42))), Float32Array);
  const ring = (distance) => 30 * Math.exp(-((distance - 15) ** 2) / 2) - 30 * Math.exp(-((distance - 28) ** 2) / 2);
  const ringed = cell(truth.size, (x, y) => truth.values[100 * y + x] + ring(radius(x, y)), Float32Array);
  expect(deviation((await prepared(ringed, { op: 'rings' })).values, truth.values)).toBeLessThan(
    0.25 * deviation(ringed.values, truth.values),
  );
});

test('a cupping of 25 % is evened out to 1 %', async () => {
  const { at } = await prepared(
    cylinderScan({ size: [96, 96, 16], radius: 42, tilt: 0, balls: [], noise: 0, cupping: 0.25 }),
    { op: 'beam-hardening' },
  );
  expect(Math.abs((at(48, 48, 8) - 8000) / (at(84, 48, 8) - 8000) - 1)).toBeLessThan(0.01);
});

test('a tilted cylinder is stood upright', async () => {
  const { values, size } = await prepared(
    cylinderScan({ size: [80, 64, 80], radius: 22, tilt: 0.2, balls: [], cupping: 0 }),
    { op: 'align' },
  );
  for (const z of [12, 68]) {
    const xs = Array.from(values.subarray(z * size[0] * size[1], (z + 1) * size[0] * size[1])).flatMap(
      (value, pixel) => (value > 18000 ? [pixel % size[0]] : []),
    );
    expect(Math.abs(xs.reduce((total, x) => total + x) / xs.length - 39.5)).toBeLessThan(0.5);
  }
});
