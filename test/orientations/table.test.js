import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readOrientations } from '../../app/orientations/table';
import { cell, writeNrrd } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { block, bunge, copper, measuredGrains, runStudies, turnAbout } from '../support/grains.js';
import { mismatch } from '../support/solve.js';

function read(text, angleUnit) {
  const path = join(scratch(), 'grains.csv');
  writeFileSync(path, text);
  return readOrientations(path, angleUnit);
}

const angles = [200, 35.5, 70];
const inRadians = angles.map((angle) => (angle * Math.PI) / 180);

test.each([
  ['degrees, told by their size', `grain,phi1,Phi,phi2\n7,${angles}`],
  ['radians, told by the headings', `Grain ID,phi1 (rad),Phi (rad),phi2 (rad)\n7,${inRadians}`],
  ['radians, told by the project', `id,euler1,euler2,euler3\n7,${inRadians}`, 'radians'],
  ['radians, told by a row of units', `grain,phi1,Phi,phi2\n-,rad,rad,rad\n7,${inRadians}`],
  ['a European sheet, in another order', '\ufeffSample 3\r\n\r\nφ2;Φ;φ1;Volume;Grain\r\n70;35,5;200;1,25;7\r\n'],
])('Bunge angles in %s', async (_, text, unit) => {
  expect(mismatch((await read(text, unit)).get(7), bunge(angles))).toBeLessThan(1e-12);
});

test('a quaternion turns the axes of the scan into those of the crystal, wherever its scalar stands', async () => {
  const [cosine, sine] = [Math.cos(Math.PI / 9), Math.sin(Math.PI / 9)];
  const rotations = await read(`grain,qx,qy,qz,qw\n1,${0.6 * sine},0,${0.8 * sine},${cosine}`);
  expect(mismatch(rotations.get(1), turnAbout([3, 0, 4], 40))).toBeLessThan(1e-12);
});

test.each([
  ['grain,phi1,Phi,phi2\n1,0.5,1.2,3', /could be degrees or radians, since the largest is only 3.*angleUnit/],
  ['grain,phi1 (rad),Phi,phi2\n1,50,12,30', /more than a full turn in radians/],
  ['grain,phi1 (rad),Phi (deg),phi2 (deg)\n1,1,12,30', /some angles in degrees and some in radians/],
  ['grain,phi1,Phi,phi2\n1,10,20,30\n1,40,50,60', /line 3: Grain 1 has a row already/],
  ['grain,phi1,Phi,phi2\n1,10,,30', /line 2: Column 3 is empty/],
  ['grain,qw,qx,qy,qz\n1,1,1,0,0', /line 2: The quaternion has the length 1.414/],
  ['grain,size\n1,4', /with no orientations/],
  ['1,10,20,30', /has no headings/],
])('%j gets a message that names the cause', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a grain without a row is named', async () => {
  const { phases, recipe } = measuredGrains(copper, [angles, angles, angles]);
  const grains = cell([4, 2, 2], (x) => [1, 2, 3, 12][x]);
  await expect(runStudies(grains, phases, [{ type: 'stiffness' }], recipe)).rejects.toThrow(
    'The grain map holds grain 12, with no row in "grains.csv". Add a row for each.',
  );
});

test('a grain map beside the scan may number its grains beyond a byte, and must have the size of the scan', async () => {
  const files = { 'grains.csv': 'grain,phi1,Phi,phi2\n300,0,0,0\n4000,0,90,0\n5,0,45,0' };
  const withMap = async (size) => {
    const map = writeNrrd(
      join(scratch(), 'map.nrrd'),
      cell(size, (x) => (x < 1 ? 300 : 4000), Uint16Array),
    );
    const phases = [{ material: copper, orientation: { source: 'table', path: 'grains.csv', map } }];
    return (await runStudies(block([4, 3, 2]), phases, [{ type: 'orientations' }], { files }))[0];
  };
  const [{ grains, tensor }] = (await withMap([4, 3, 2])).phases;
  expect(grains.count).toBe(2);
  expect(mismatch(tensor, [0, 0, 0, 0, 0.75, 0, 0, 0, 0.25])).toBeLessThan(1e-12);
  expect((await withMap([4, 3, 3])).warnings[0]).toMatch(/is 4 × 3 × 3 voxels, but the prepared scan is 4 × 3 × 2/);
});
