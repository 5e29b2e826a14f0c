// The engine, cross-built for Windows with MinGW, under Wine. `TOMOMECH_WINDOWS_FFTW` names an FFTW that was built for Windows.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { succeeds } from '../../scripts/commands.js';
import { compileEngine, engineSources } from '../../scripts/setup.js';
import { whenStale } from '../../scripts/stamps.js';
import { cement, cementFlags, hasData, program, root, scratch } from '../support/files.js';

const [compiler, fftw] = ['x86_64-w64-mingw32-g++-posix', process.env.TOMOMECH_WINDOWS_FFTW];
const isPossible = fftw !== undefined && succeeds(compiler) && succeeds('wine');
if (!isPossible)
  console.warn('The engine for Windows is not tested, since MinGW, Wine or TOMOMECH_WINDOWS_FFTW is absent.');

describe.skipIf(!isPossible)('the engine for Windows', () => {
  const folder = join(root, 'build/windows');
  const engine = join(folder, 'tomomech-engine.exe');
  const wine = {
    WINEPREFIX: join(folder, 'wine'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    LC_ALL: 'C.UTF-8',
  };
  const env = { ...process.env, ...wine, TOMOMECH_ENGINE: folder, TOMOMECH_SUITE: undefined };
  const node = (words, options) => promisify(execFile)(process.execPath, words, { cwd: root, ...options });

  beforeAll(async () => {
    // The headers of Linux lie beside those of JSON, and must stay out of the compiler's sight.
    mkdirSync(join(folder, 'json/include'), { recursive: true });
    execFileSync('cp', ['-r', '/usr/include/nlohmann', join(folder, 'json/include')]);
    writeFileSync(
      join(folder, 'json/nlohmann_jsonConfig.cmake'),
      'add_library(nlohmann_json::nlohmann_json INTERFACE IMPORTED)\ntarget_include_directories(nlohmann_json::nlohmann_json INTERFACE ${CMAKE_CURRENT_LIST_DIR}/include)\n',
    );
    await whenStale({ stamp: join(folder, 'stamp'), sources: engineSources }, () =>
      compileEngine(folder, [
        ...['-DCMAKE_SYSTEM_NAME=Windows', `-DCMAKE_CXX_COMPILER=${compiler}`, `-DCMAKE_PREFIX_PATH=${fftw}`],
        ...['-DEigen3_DIR=/usr/share/eigen3/cmake', `-Dnlohmann_json_DIR=${join(folder, 'json')}`],
        ...['-DTOMOMECH_PROCESSOR=x86-64-v3', '-DTOMOMECH_STATIC=ON'],
      ]),
    );
    writeFileSync(join(folder, 'tomomech-engine'), '#!/bin/sh\nexec wine "$0.exe" "$@"\n', { mode: 0o755 });
    // Wine's services would otherwise start anew for each job, and hold its pipes open.
    mkdirSync(wine.WINEPREFIX, { recursive: true });
    spawn('wineserver', ['--persistent', '--foreground'], { env, stdio: 'ignore' });
    execFileSync('wine', ['wineboot'], { env, stdio: 'ignore' });
  }, 1_200_000);
  afterAll(() => void execFileSync('wineserver', ['--kill'], { env }));

  test('it needs no DLL but those of Windows', () => {
    const headers = execFileSync('x86_64-w64-mingw32-objdump', ['-p', engine], { encoding: 'utf8', maxBuffer: 1e9 });
    expect([...headers.matchAll(/DLL Name: (\S+)/g)].map(([, name]) => name.toLowerCase()).sort()).toEqual([
      'kernel32.dll',
      'msvcrt.dll',
    ]);
  });

  test.skipIf(!hasData)(
    'it gives the stiffness of the cement as on Linux, with accents and spaces in the paths',
    async () => {
      const [linux, windows] = await Promise.all(
        [process.env, env].map(async (own) => {
          const out = join(scratch(), 'Prüfung é 试样');
          mkdirSync(out);
          copyFileSync(cement, join(out, 'béton 1.tif'));
          await node([program, 'analyze', join(out, 'béton 1.tif'), ...cementFlags, '--out', out], {
            env: { ...own, TOMOMECH_HOME: join(out, 'home') },
          });
          return JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).studies.stiffness.stiffness.flat();
        }),
      );
      expect(Math.max(...windows.map((entry, at) => Math.abs(entry - linux[at]))) / linux[0]).toBeLessThan(1e-5);
    },
  );

  test("it passes the engine's tests", async () => {
    // Windows has no ranks, and the choice among processors is tested with shell scripts.
    const without = ['--exclude', '**/{ranks,processor}.test.js', '--testNamePattern', '^(?!on several ranks)'];
    const { stdout } = await node(['scripts/test.js', 'test/native', ...without], { env });
    expect(stdout).toMatch(/Test Files.* passed/);
  });
});
