// `npm start` on a desktop, with a stand-in for Electron's package and its download.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sandboxObstacle } from '../../app/system/display';
import { controlGroupLimit } from '../../app/system/memory';
import { root, scratch } from '../support/files.js';

function folderOf(files) {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: 0o755 });
  }
  return folder;
}

/** Writes its arguments beside itself. */
const recorder = '#!/bin/sh\necho "$@" > "$0.said"';

function start(installer, node = '>= 18.0.0') {
  const folder = folderOf({
    'install.js': installer,
    'package.json': JSON.stringify({ engines: { node } }),
    browser: recorder,
  });
  const env = {
    ...process.env,
    DISPLAY: ':0',
    BROWSER: join(folder, 'browser'),
    TOMOMECH_ELECTRON_PACKAGE: folder,
    TOMOMECH_ELECTRON: '',
  };
  const child = spawn(process.execPath, [join(root, 'scripts/start.js')], { env, stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill());
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  return { folder, said: () => said };
}

test('the first start fetches Electron, and opens the example in its window', async () => {
  const { folder, said } = start(`const fs = require('fs');
    fs.mkdirSync(__dirname + '/dist');
    fs.writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(recorder)}, { mode: 0o755 });
    fs.writeFileSync(__dirname + '/path.txt', 'electron');`);
  await expect
    .poll(() => readFileSync(join(folder, 'dist/electron.said'), 'utf8'))
    .toContain('--example=printed-lattice');
  expect(said()).toContain('Fetching Electron');
  expect(existsSync(join(folder, 'browser.said'))).toBe(false);
});

// A checkout that has fetched the real one would open that.
test.skipIf(existsSync(join(root, 'node_modules/electron/path.txt'))).each([
  ['>= 18.0.0', 'could not be fetched: Error: the server did not answer'],
  ['>= 99.1.0', 'its installer needs Node 99.1 or later'],
])('a failed download says why, and the workbench opens in a browser (Node %s)', async (node, reason) => {
  const { folder, said } = start("throw new Error('the server did not answer');", node);
  await expect.poll(() => readFileSync(join(folder, 'browser.said'), 'utf8')).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(said()).toContain(reason);
});

test('a system that restricts namespaces is recognised', () => {
  const electron = join(folderOf({ 'chrome-sandbox': '' }), 'electron');
  const kernel = (value) => folderOf({ apparmor_restrict_unprivileged_userns: `${value}\n` });
  expect(sandboxObstacle(electron, kernel(1))).toMatch(/chrome-sandbox, and set its mode to 4755/);
  expect(sandboxObstacle(electron, kernel(0))).toBeUndefined();
});

test("the memory budget heeds a cluster job's own limit", () => {
  const second = {
    'proc/self/cgroup': '0::/slurm/job_7/step_0/task_0\n',
    'sys/fs/cgroup/slurm/memory.max': 'max\n',
    'sys/fs/cgroup/slurm/job_7/memory.max': '4000000000\n',
    'sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max': 'max\n',
  };
  const first = {
    'proc/self/cgroup': '5:cpu,cpuacct:/\n4:memory:/slurm/job_7/step_0\n',
    'sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712\n',
    'sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes': '3000000000\n',
  };
  const container = { 'sys/fs/cgroup/memory.max': '2000000000\n' };
  expect([second, first, container, {}].map((files) => controlGroupLimit(folderOf(files)))).toEqual([
    4e9,
    3e9,
    2e9,
    Infinity,
  ]);
});
