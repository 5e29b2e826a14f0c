import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { cell, layers } from '../support/cells.js';
import { displace, medium, octahedralLoop, peaks, platelet } from '../support/diffraction.js';
import { scratch } from '../support/files.js';
import { block, runStudies, solveStudies } from '../support/grains.js';
import { expectClose, expectWithin } from '../support/laws.js';

const total = (values) => values.reduce((sum, value) => sum + value);

test('the displacement above a platelet is that of the exact series', async () => {
  const field = await displace(32, [platelet(32, 8)]);
  expectClose(
    [0, 1, 2, 4, 8].map((height) => field(16, 16, 16 + height)[2]),
    [0, 0.4573, 0.4031, 0.2799, 0.1171],
    0.002,
  );
});

test('a perfect crystal gives one bin, a loop keeps the total, and mirrored loops are alike', async () => {
  const mirrored = { plane: [-1, 1, 1], burgers: [0, -0.5, 0.5], width: 5 };
  const [perfect, loop, other] = await peaks(16, [{}, { loops: [octahedralLoop(5)] }, { loops: [mirrored] }]);
  expectClose(
    perfect.profile.intensity,
    Array.from({ length: 17 }, (_, bin) => Number(bin === 8)),
    1e-10,
  );
  expect(loop.contrasts).toEqual([1]);
  expect(loop.breadth).toBeGreaterThan(1.01 * perfect.breadth);
  expectClose(total(loop.profile.intensity), 1, 1e-10);
  expectClose(other.profile.intensity, loop.profile.intensity, 1e-9);
});

test('lattice vectors that are added to the displacements change nothing', async () => {
  const [folder, size] = [scratch(), [5, 4, 6]];
  const [classes, displacements, output] = ['classes', 'moved', 'peak'].map((name) => join(folder, `${name}.nrrd`));
  await writeVolume(classes, { ...block(size), type: 'uint8' });
  const profileWith = async (jump) => {
    const { values } = cell(
      [3 * size[0], size[1], size[2]],
      (x, y, z) => 0.1 * Math.sin(x + y * z) + jump * ((x * y + z) % 3),
      Float64Array,
    );
    const header = `NRRD0004\ntype: double\ndimension: 4\nsizes: 3 ${size.join(' ')}\nencoding: raw\nendian: little\n#`;
    writeFileSync(displacements, Buffer.concat([Buffer.from(`${header.padEnd(254)}\n\n`), Buffer.from(values.buffer)]));
    const beam = { reflection: [0, 0, 2], drift: [0, 0, 0], diffracts: [true], bins: [0, 0, 1], decades: 5 };
    return (await new Engine().run('diffraction', { ...beam, displacements, classes, output })).profile;
  };
  const plain = await profileWith(0);
  expect(plain[3]).toBeLessThan(0.9);
  expectClose(await profileWith(0.5), plain, 1e-10);
});

test('a uniform eigenstrain moves the peak by −E·G', async () => {
  const inclusions = [{ shape: 'box', size: [8, 8, 8], strain: { zz: 1e-3, xz: 4e-4 } }];
  const [{ shift, centre }] = await peaks(8, [{ inclusions, latticeParameter: '0.4 nm' }]);
  expectClose([...shift, centre], [-2e-3, 0, -5e-3, -5e-3], 1e-10);
});

test('each layer of a solved laminate diffracts at its own strain', async () => {
  const phases = [1, 3].map((factor) => ({ material: { young: factor * 1e5, poisson: 0 } }));
  const peak = (phase) => ({ type: 'diffraction', displacements: 'study-0', phase, latticeParameter: '0.4 nm' });
  const pull = { type: 'load', path: [{ stress: { zz: 300 }, steps: 1 }] };
  const [, ...found] = await solveStudies(layers([2, 2, 96], 2), phases, [pull, peak('phase 0'), peak('phase 1')], {
    voxelSize: '5 nm',
  });
  expectWithin(
    found.map(({ centre }) => -centre / 5),
    [3e-3, 1e-3],
    1e-3,
  );
  expectClose(
    found.map(({ profile }) => total(profile.intensity)),
    [2 / 3, 1 / 3],
    1e-6,
  );
});

test.each([
  [{ reflection: [1, 0, 0] }, /\(1 0 0\) is absent in fcc/],
  [{ loops: [octahedralLoop(20)] }, /Loop 1 does not fit/],
  [{ loops: [octahedralLoop(4)], displacements: 'other' }, /not both/],
])('%j is refused', async (study, message) => {
  await expect(peaks(8, [study])).rejects.toThrow(message);
});

test('a phase that turns too fast for the voxels is reported', async () => {
  const study = { type: 'diffraction', inclusions: [{ size: [4, 4, 4], strain: { zz: 0.01 } }] };
  const [{ warnings }] = await runStudies(block([8, 8, 8]), [{ material: medium }], [study], { voxelSize: '1 um' });
  expect(warnings[0]).toMatch(/more than half a turn/);
});

test('a peak without any source of strain says so', async () => {
  const [{ warnings }] = await runStudies(block([8, 8, 8]), [{ material: medium }], [{ type: 'diffraction' }]);
  expect(warnings).toEqual([expect.stringMatching(/^Nothing strains the crystal/)]);
});
