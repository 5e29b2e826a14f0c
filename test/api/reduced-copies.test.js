// What the 3D view and the slices are given of a scan, and the surfaces that are built from it.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { viewAs } from '../../app/common/voxel-types';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { reduceField } from '../../app/studies/core/reduced-field';
import { readingOf } from '../../renderer/views/slices/measurement';
import { buildScene } from '../../renderer/views/volume/build-scene';
import { cell, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { startWorkbench } from '../support/workbench.js';

const size = [64, 64, 64];

/** `sceneOf` reduces the scan to at most `side` cells an edge. */
async function opened(volume, recipe) {
  const { app, post, settled } = startWorkbench();
  await post('/open', { path: writeProject(scratch(), volume, ['void', undefined], recipe) });
  const { stages, segmentation } = await settled();
  const load = async (source, query) => {
    const response = await app.request(`/api${source}${source.includes('?') ? '&' : '?'}${new URLSearchParams(query)}`);
    return viewAs(response.headers.get('X-Voxel-Type'), new Uint8Array(await response.arrayBuffer()));
  };
  const grey = `/volumes/${stages[0].key}`;
  const request = {
    ...{ shows: 'phases', size, spacing: [1, 1, 1], box: { from: [0, 0, 0], size }, style: 'surface', level: 0 },
    ...{ grey, classes: `/volumes/${segmentation.key}`, greyWindow: [0, 1], range: [0, 1], visible: [1] },
    colours: [
      [0, 0, 0],
      [200, 200, 200],
    ],
  };
  const sceneOf = (side, changes = {}, loadOther = load) =>
    buildScene({ ...request, capacity: { cells: side ** 3, side, quads: 1e6 }, ...changes }, loadOther);
  return { grey, load, sceneOf };
}

/** In voxels. */
const pointsOf = ({ points }) =>
  Array.from({ length: points.length / 3 }, (_, point) => [0, 1, 2].map((axis) => 64 * points[3 * point + axis] + 32));

test.each([
  ['within a block', (x, y) => x >> 1 === 10 && y >> 1 === 10],
  ['where four blocks meet', (x, y) => Math.abs(x - 19.5) < 1 && Math.abs(y - 19.5) < 1],
  ['that leans', (x, y, z) => Math.abs(x - 10.25 - 0.6 * z) < 1 && Math.abs(y - 50.25 + 0.45 * z) < 1],
])('a strut two voxels thick %s survives a fourfold reduction', async (_, isStrut) => {
  const { blocks, targets } = await (await opened(cell(size, (...place) => Number(isStrut(...place))))).sceneOf(16);
  expect(blocks.step).toEqual([4, 4, 4]);
  const layers = Array.from({ length: 16 }, (_, z) => targets.levels.subarray((z + 1) * 18 ** 2, (z + 2) * 18 ** 2));
  for (const layer of layers) expect(layer.filter((level) => level > 127).length).toBeGreaterThanOrEqual(1);
  for (const layer of layers) expect(layer.filter((level) => level > 127).length).toBeLessThanOrEqual(6);
});

test('a single hot voxel survives a fourfold reduction, on the surface and within', async () => {
  const hot = ['63,21,38', '30,9,50'];
  const field = cell(size, (...place) => (hot.includes(String(place)) ? 100 : 1), Float32Array);
  const volume = join(scratch(), 'field.nrrd');
  await writeVolume(volume, { ...field, type: 'float32' });
  const quantity = { box: { from: [0, 0, 0], size }, map: { volume } };
  const { sceneOf, load } = await opened(cell(size, (...place) => Number(String(place) !== '0,0,0')));
  const withField = async (source, blocks) =>
    source === 'peaks' ? (await reduceField(new Engine(), quantity, blocks)).values : load(source, blocks);
  const colours = Array.from({ length: 256 }, (_, entry) => [entry, 0, 0]);
  const shown = { shows: 'field', peaks: 'peaks', range: [0, 100], colours };

  const [skin] = (await sceneOf(16, shown, withField)).content;
  const red = pointsOf(skin).filter((_, point) => skin.colours[3 * point] > 200);
  expect(red).toHaveLength(4);
  for (const [x, y, z] of red) expect(Math.hypot(x - 63.5, y - 21.5, z - 38.5)).toBeLessThan(5);
  const [peaks] = (await sceneOf(16, { ...shown, level: 0.9 }, withField)).content;
  expect(pointsOf(peaks).filter(([x, y, z]) => Math.hypot(x - 30.5, y - 9.5, z - 50.5) < 5)).toHaveLength(8);
});

test('a ball is round, a hollow is darker than a ridge, and an enlarged part has every voxel', async () => {
  const distance = (x, y, z) => Math.hypot(x - 32, y - 32, z - 32);
  const isSolid = (x, y, z) => distance(x + 0.5, y + 0.5, z + 0.5) < 24 && Math.abs(z - 31.5) > 2;
  const { sceneOf } = await opened(cell(size, (...place) => Number(isSolid(...place))));
  const [surface] = (await sceneOf(32)).content;
  const points = pointsOf(surface).map((place, point) => ({ place, light: surface.colours[3 * point] / 200 }));
  for (const { place, light } of points.filter(({ place }) => Math.abs(place[2] - 32) > 8)) {
    expect(Math.abs(distance(...place) - 24)).toBeLessThan(0.6);
    expect(light).toBeGreaterThan(0.85);
  }
  for (const { light } of points.filter(({ place }) => distance(...place) < 10)) expect(light).toBeLessThan(0.5);
  const enlarged = await sceneOf(32, { detail: { from: [40, 20, 20], size: [24, 24, 24] } });
  expect([enlarged.detailStep, enlarged.content.length]).toEqual([[1, 1, 1], 2]);
});

test('a slab keeps its extreme, and an oblique plane follows a ramp', async () => {
  const ramp = cell([20, 20, 20], (x, y, z) => x + 2 * y + 3 * z);
  const { grey, load } = await opened(ramp, { segment: { method: 'threshold', values: [50] } });
  const slab = { from: [4, 5, 6], size: [1, 1, 1], step: [1, 1, 5] };
  expect([...(await load(`${grey}/reduced?by=min`, slab)), ...(await load(`${grey}/reduced?by=max`, slab))]).toEqual([
    32, 44,
  ]);
  const plane = await load(`${grey}/plane`, {
    origin: [2.5, 2.5, 2.5],
    across: [0.5, 0.25, 0],
    down: [0, 0, 30],
    size: [3, 2],
  });
  expect([...plane]).toEqual([12, 13, 14, NaN, NaN, NaN]);
});

test('angles and diameters heed unequal voxels', () => {
  const measure = { edges: [0.001, 0.002, 0.002], unit: 'mm' };
  expect(
    readingOf(
      {
        kind: 'angle',
        places: [
          [10, 0, 0],
          [0, 0, 0],
          [10, 5, 0],
        ],
      },
      measure,
    ),
  ).toBe('45.0°');
  expect(
    readingOf(
      {
        kind: 'diameter',
        places: [
          [10, 0, 0],
          [6, 4, 0],
          [0, -5, 0],
        ],
      },
      measure,
    ),
  ).toBe('⌀ 20 µm');
  expect(
    readingOf(
      {
        kind: 'diameter',
        places: [
          [0, 0, 0],
          [1, 1, 0],
          [2, 2, 0],
        ],
      },
      measure,
    ),
  ).toBe('The points lie on a line');
});
