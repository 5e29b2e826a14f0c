// A full disk and a read-only one. Each is a small file system in memory that only the command under test sees.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { sphere, writeProject } from '../support/cells.js';
import { program, scratch } from '../support/files.js';

const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', scratch()]).status === 0;
if (!canMount) console.warn('No file system can be mounted here. The tests of full disks are skipped.');

/** Runs a shell script in a copy of a project, on a disk of its own. */
function onDisk(kilobytes, script) {
  const [source, disk] = [scratch(), scratch()];
  writeProject(source, sphere(32, 0.3), [{ young: 1000, poisson: 0.3 }, 'void'], {
    studies: [{ type: 'stiffness', errorBudget: false, refinePeaks: false }],
  });
  const start = `mount -t tmpfs -o size=${kilobytes}k none "$1" && cd "$1" && cp "$2"/* .`;
  const env = { ...process.env, TOMOMECH: program, OUT: scratch() };
  return spawnSync('unshare', ['-rm', 'sh', '-c', `${start} && ${script}`, 'sh', disk, source], {
    env,
    encoding: 'utf8',
  });
}

describe.skipIf(!canMount)('on a disk of its own', () => {
  test.each([
    ['the import', 60],
    ['the solve', 600],
  ])('that fills during %s, the message says so and no half-written step stays', (_, kilobytes) => {
    const { stdout, stderr } = onDisk(kilobytes, '"$TOMOMECH" run project.json --no-report; echo "status $?"; ls -R');
    expect(stderr).toMatch(/(disk is full|of disk space).*Free some space/);
    expect(stdout).toContain('status 2');
    expect(stdout).not.toMatch(/draft|partial/);
  });

  test('that is full, the earlier results stay whole', () => {
    const run = '"$TOMOMECH" run project.json --no-report';
    const { stdout, stderr } = onDisk(
      6000,
      `${run} && cp out/results.json "$OUT" && { cat /dev/zero > filler; ${run}; echo "status $?"; } && cmp out/results.json "$OUT/results.json" && echo whole`,
    );
    expect(stderr).toMatch(/cannot be written, since the disk is full\. Free some space/);
    expect(stdout).toMatch(/status 2\nwhole/);
  });

  test('that is read-only, a project runs into another folder, and is refused its own', () => {
    const { stdout, stderr } = onDisk(
      600,
      'mount -o remount,bind,ro "$1" && "$TOMOMECH" run project.json --no-report --out "$OUT" && "$TOMOMECH" run project.json; echo "status $?"',
    );
    expect(stdout).toMatch(/Results: .*\nstatus 2/);
    expect(stderr).toMatch(/"out" is on a read-only disk\. Choose another place/);
  });
});
