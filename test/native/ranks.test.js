// One, two and three ranks, on this machine alone. test/validation/ranks.test.js has the other boundaries and schemes.
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { aluminium, ceramic, curveGap, loadProject, runLoad } from '../support/loading.js';
import { askew, buildMpiModule, childrenOf, gap, hasMpi, ranksOf, solveOn } from '../support/ranks.js';
import { slowTest } from '../support/slow.js';

const conducting = [{ ...aluminium, conductivity: 120 }, { ...ceramic, conductivity: 20 }, 'void'];
const glass = [{ young: 70_000, poisson: 0.2, crackEnergy: 0.01 }, { ...ceramic, crackEnergy: 0.04 }, 'void'];
/** 13 layers, which neither two nor three ranks divide. */
const voxels = askew([14, 11, 13]);
const [fine, boxels] = [askew([27, 22, 25]), { grid: { boxel: 2, poreMixing: 'voigt' } }];
const pull = { path: [{ strain: { zz: 0.008, xz: 0.002 }, steps: 2 }], savedSteps: 1 };

async function onOneToThree(...problem) {
  const results = [];
  for (const count of [1, 2, 3]) results.push(await solveOn(count, ...problem));
  expect(results.map(({ ranks }) => ranks)).toEqual([undefined, 2, 3]);
  return results;
}

/** The local and remote addresses of the internet sockets that a process holds, in the kernel's hexadecimal. */
function addressesOf(processId) {
  const links = readdirSync(`/proc/${processId}/fd`).flatMap((file) => {
    try {
      return readlinkSync(`/proc/${processId}/fd/${file}`);
    } catch {
      // It has just been closed.
      return [];
    }
  });
  return ['tcp', 'tcp6', 'udp', 'udp6']
    .filter((table) => existsSync(`/proc/net/${table}`))
    .flatMap((table) => readFileSync(`/proc/net/${table}`, 'utf8').split('\n'))
    .map((line) => line.trim().split(/\s+/))
    .filter((columns) => links.includes(`socket:[${columns[9]}]`))
    .map((columns) => columns[1].split(':')[0]);
}

describe.skipIf(!hasMpi)('ranks', () => {
  beforeAll(buildMpiModule);

  test.each([
    ['stiffness', 'periodic', 'von-mises', fine, boxels],
    ['conductivity', 'mirror', 'flux', voxels, {}],
  ])('agree on the %s with the %s boundary', async (type, boundary, field, labels, recipe) => {
    const [one, ...others] = await onOneToThree(labels, conducting, { type, boundary, errorBudget: false }, recipe);
    for (const other of others) {
      expect(gap(other[type], one[type])).toBeLessThan(1e-5);
      expect(gap(await other.field(field), await one.field(field))).toBeLessThan(1e-5);
      expect([other.grid, other.warnings]).toEqual([one.grid, one.warnings]);
    }
  });

  test('agree on the yielding of boxels', async () => {
    const [one, ...others] = await onOneToThree(
      fine,
      [aluminium, ceramic, ceramic],
      { ...pull, tolerance: 1e-6 },
      boxels,
    );
    expect(one.last.phases[0].yielded).toBeGreaterThan(0.5);
    for (const other of others) {
      expect(curveGap(other, one)).toBeLessThan(1e-5);
      expect(other.grid).toEqual(one.grid);
      expect(other.last.phases[0].maxPlasticStrain / one.last.phases[0].maxPlasticStrain).toBeCloseTo(1, 5);
      for (const field of ['plastic-strain', 'displacement'])
        expect(gap(await other.field(field), await one.field(field))).toBeLessThan(1e-5);
    }
  });

  slowTest('agree on a crack that crosses their slabs', async () => {
    const study = { type: 'fracture', direction: 'x', savedSteps: 2, tolerance: 1e-6 };
    const [one, ...others] = await onOneToThree(voxels, glass, study, { voxelSize: 0.01 });
    expect(one.parted).toBe(true);
    for (const other of others) {
      expect(curveGap(other, one)).toBeLessThan(1e-5);
      expect(gap([other.crackArea], [one.crackArea])).toBeLessThan(1e-5);
      expect(gap(await other.field('damage'), await one.field('damage'))).toBeLessThan(1e-5);
      expect(other.crack.origin).toEqual(one.crack.origin);
    }
  });

  describe.skipIf(process.platform !== 'linux')('that are stopped', () => {
    const history = { path: [{ strain: { zz: 0.01 }, steps: 30 }], savedSteps: 2, tolerance: 1e-6 };

    /** Calls `act(ranks, mpirun)` once, in the third step. */
    async function interrupted(project, act, options = {}) {
      let [launcher, ranks] = [undefined, undefined];
      const report = ({ task }) => {
        if (!ranks && task.startsWith('Solving load step 3')) act((ranks = childrenOf(launcher)), launcher);
      };
      const result = await runLoad(project, ranksOf(3, { ...options, report, onStart: (id) => (launcher = id) }));
      const isRunning = (id) => existsSync(`/proc/${id}/exe`);
      expect(ranks).toHaveLength(3);
      await expect.poll(() => ranks.filter(isRunning)).toEqual([]);
      return result;
    }

    test('by the death of one say so, and leave a checkpoint for any number of ranks', async () => {
      const project = loadProject(voxels, conducting, history);
      const broken = await interrupted(project, (ranks) => process.kill(ranks[1], 'SIGKILL'));
      expect(broken.status).toBe('failed');
      expect(broken.warnings[0]).toMatch(/^Rank 1 on .* died \(Killed\).*goes on from its checkpoint/);
      const [resumed, whole] = [await runLoad(project, ranksOf(2)), await solveOn(1, voxels, conducting, history)];
      expect(resumed.resumedAfter).toBeGreaterThan(0);
      expect(curveGap(resumed, whole)).toBeLessThan(1e-5);
    });

    test('by a cancel all end, and had no socket beyond loopback', async () => {
      const [cancel, addresses] = [new AbortController(), new Set()];
      const act = (ranks, launcher) => {
        for (const address of [launcher, ...ranks].flatMap(addressesOf)) addresses.add(address);
        cancel.abort();
      };
      const { status } = await interrupted(loadProject(voxels, conducting, history), act, { signal: cancel.signal });
      expect(status).toBe('cancelled');
      const [loopback, loopback6] = ['0100007F', '00000000000000000000000001000000'];
      expect([...addresses].filter((address) => address !== loopback6)).toEqual([loopback]);
    });
  });
});
