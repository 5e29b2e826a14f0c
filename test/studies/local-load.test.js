import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVolume } from '../../app/engine/volume-file';
import { cell, speckle, writeProject } from '../support/cells.js';
import { run } from '../support/command.js';
import { scratch } from '../support/files.js';
import { block } from '../support/grains.js';
import { expectClose, expectWithin } from '../support/laws.js';
import { equalLame, layeredBar, localLoad } from '../support/local-loads.js';

const twoSolids = [equalLame(1), equalLame(6)];
const sumOver = ({ steps }, term) => steps.reduce((sum, step) => sum + term(step), 0);

/** Of the first result's force on the second's displacement. */
function work(forced, moved) {
  const along = (axis) =>
    sumOver(
      forced,
      (step) => forced.channel(`force ${axis}`)(...step) * (moved.channel(`displacement ${axis}`)(...step) || 0),
    );
  return along('x') + along('y') + along('z');
}

test('a sine wave moves a uniform solid by b / ((λ + 2μ) ξ²)', async () => {
  const { channel } = await localLoad(block([16, 1, 1]), [equalLame(1)], {
    shape: 'sine',
    radius: 8,
    scheme: 'spectral',
  });
  const steps = [-5, -1, 2, 4];
  const expected = steps.map((step) => Math.sin((Math.PI * step) / 8) / 8 / (3 * (Math.PI / 8) ** 2));
  expectClose(
    steps.map((step) => channel('displacement x')(step)),
    expected,
    1e-12,
  );
});

test('the three solvers agree, the work is stored, and two loads are reciprocal', async () => {
  const solve = (study) =>
    localLoad(speckle([9, 9, 7], 2), twoSolids, { radius: 3, scheme: 'spectral', tolerance: 1e-9, ...study });
  const [first, shear] = [await solve({}), await solve({ shape: 'shear' })];
  for (const solver of ['strains', 'basic'])
    expectWithin(work(first, await solve({ solver })), work(first, first), 1e-7);
  expectWithin(work(first, shear), work(shear, first), 1e-6);
  const stored = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'].map((entry, at) =>
    sumOver(
      first,
      (step) =>
        (at < 3 ? 1 : 2) * first.channel(`stress ${entry}`)(...step) * first.channel(`strain ${entry}`)(...step),
    ),
  );
  expectWithin(
    stored.reduce((sum, part) => sum + part),
    work(first, first),
    1e-7,
  );
});

test('beside a pore, the force acts on the solid alone, with no net force or moment', async () => {
  const porous = cell([12, 12, 12], (x, y, z) => Number(Math.hypot(x - 7, y - 7, z - 6) < 1.5));
  const result = await localLoad(porous, [equalLame(1), 'void'], { radius: 4, shape: 'stretch' });
  const [x, y] = ['x', 'y'].map((axis) => result.channel(`force ${axis}`));
  expect([x(1, 1, 0), Math.sign(x(-1, 0, 0))]).toEqual([0, -1]);
  const totals = [(step) => x(...step), (step) => y(...step), (step) => step[0] * y(...step) - step[1] * x(...step)];
  expectClose(
    totals.map((term) => sumOver(result, term)),
    [0, 0, 0],
    1e-12,
  );
  expect(result.warnings[0]).toMatch(/The scan is too small for this load/);
});

test('the RVE ends where the dipole of a swelling has faded', async () => {
  // Outside, the norm of the strain is √2 a² / (10 r²) over λ + 2μ. At the centre it is 1 / √2 over the same.
  const { rveRadius, warnings } = await localLoad(block([128, 128, 1]), [equalLame(1)], {
    radius: 6,
    negligible: 0.02,
  });
  expectClose(rveRadius, 6 * Math.sqrt(0.2 / 0.02), 1);
  expect(warnings).toEqual([]);
});

test('the kernel of a layered bar has its harmonic mean, and holds for loads that it never saw', async () => {
  const { kernel } = await layeredBar(8, { kernel: true });
  expectWithin(kernel.modulus, 1.81818, 0.02);
  expect(kernel.errors.filter(({ heldOut }) => heldOut)).toHaveLength(2);
  expect([kernel.stable, kernel.heldOutError < 0.1]).toEqual([true, true]);
});

test('a kernel from a narrow load is doubted', async () => {
  const { warnings } = await localLoad(block([24, 24, 1]), [equalLame(1)], {
    radius: 4,
    kernel: true,
    negligible: 0.2,
  });
  expect(warnings[0]).toMatch(/radius under 8 cells/);
});

test('the dataset holds the force and the averages of each phase', async () => {
  const project = writeProject(scratch(), speckle([12, 12, 1], 2), twoSolids, {
    studies: [{ id: 'bump', type: 'local-load', radius: 2, shifts: 5 }],
  });
  const { out } = await run(project, ['--no-report', '--export', 'dataset']);
  const folder = join(out, 'exports/bump.dataset');
  const { channels, size, loads, shifts } = JSON.parse(readFileSync(join(folder, 'dataset.json'), 'utf8'));
  const { values } = await readVolume(join(folder, loads[0].file));
  expect([shifts, values.length]).toEqual([5, channels.length * size[0] * size[1]]);
  const at = (name) => values[channels.indexOf(name)];
  const ofPhase = (phase) => at(`phase ${phase}: share`) * at(`phase ${phase}: stress xx`) || 0;
  expectWithin([at('phase 0: share') + at('phase 1: share'), ofPhase(0) + ofPhase(1)], [1, at('stress xx')], 1e-12);
});

test.each([
  [{ radius: 9 }, /does not fit in the scan. Give it one from 2 to 6/],
  [{ centre: [20, 0, 0] }, /centre of the load lies outside/],
  [{ solver: 'basic' }, /no equilibrium beside a pore/],
  [{ centre: [2, 2, 2], radius: 2 }, /lies in a pore/],
])('%j is refused', async (study, message) => {
  const porous = cell([12, 12, 12], (...place) => Number(Math.max(...place) < 5));
  await expect(localLoad(porous, [equalLame(1), 'void'], study)).rejects.toThrow(message);
});
