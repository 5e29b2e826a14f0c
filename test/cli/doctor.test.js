import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { terminalCommands } from '../../app/common/terminal-commands';
import { tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';

test('doctor finds the engine and its tools', async () => {
  const { status, stdout } = await tomomech(['doctor']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Engine +ok[^]*CMake +ok[^]*can run here/)]);
});

test('without an engine or tools, it names what is missing and builds nothing', async () => {
  const { status, stdout, stderr } = await tomomech(['doctor'], { env: { PATH: '', TOMOMECH_ENGINE: scratch() } });
  expect(stdout).toMatch(/CMake +missing .*cmake[^]*Open MPI +absent[^]*cannot run without: Engine, C\+\+ compiler/);
  expect([status, stderr]).toEqual([1, '']);
});

test('an engine that does not work is missing', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'tomomech-engine'), '#!/bin/sh\nkill -ILL $$', { mode: 0o755 });
  const { status, stdout } = await tomomech(['doctor'], { env: { TOMOMECH_ENGINE: folder } });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Engine +missing .*another processor/)]);
});

test('the desktop application knows every command', async () => {
  const listed = (await tomomech(['--help'])).stdout.split('Commands:')[1].match(/(?<=^ {2})[a-z]+/gm);
  expect(listed).toEqual(terminalCommands);
});
