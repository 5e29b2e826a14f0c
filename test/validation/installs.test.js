// Each way to install, used by someone who is not root, on a real scan in a folder with spaces and accents.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { cement, cementFlags, hasData, root } from '../support/files.js';
import { missing, packageApplication, packagedFolder } from '../support/hosts.js';

const stranger = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

describe.skipIf(!hasData)('a stranger analyzes a scan with', () => {
  // Other scratch folders are closed to other users.
  const base = mkdtempSync(join(tmpdir(), 'tomomech-installs-'));
  chmodSync(base, 0o755);
  afterAll(() => rmSync(base, { recursive: true, force: true }));

  function folderNamed(name) {
    mkdirSync(join(base, name));
    chmodSync(join(base, name), 0o777);
    return join(base, name);
  }

  /** Resolves to a function that runs the program in the stranger's home, with the scan there. */
  function homeFor(name, command, PATH) {
    const cwd = folderNamed(`Éprouvettes de ${name}`);
    copyFileSync(cement, join(cwd, 'ciment à pores.tif'));
    const env = { PATH, HOME: cwd };
    return {
      cwd,
      use: (...words) => execFileSync(command, words, { cwd, env, ...stranger, encoding: 'utf8', stdio: 'pipe' }),
    };
  }

  function analyze({ cwd, use }) {
    use('analyze', 'ciment à pores.tif', ...cementFlags, '--out', 'résultats');
    const { phases, studies } = JSON.parse(readFileSync(join(cwd, 'résultats/results.json'), 'utf8'));
    const [young] = studies.stiffness.engineering.young;
    // Hashin and Shtrikman's upper bound, which has this form at ν = 0.2.
    expect(young).toBeLessThan((20_000 * (1 - phases[0].fraction)) / (1 + phases[0].fraction));
    expect(young).toBeGreaterThan(0);
    expect(statSync(join(cwd, 'résultats/report.pdf')).uid).toBe(stranger.uid ?? process.getuid());
    expect(use('doctor')).toMatch(/Engine +ok/);
  }

  const npm = (cwd, ...words) => execFileSync('npm', words, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

  test.each([
    ['a tarball', () => join(base, npm(root, 'pack', '--silent', '--pack-destination', base))],
    ['a git address', () => `git+${pathToFileURL(root).href}`],
  ])('an install from %s', (name, source) => {
    const folder = folderNamed(`Installé par ${name}`);
    npm(folder, 'install', '--prefix', folder, '--no-audit', '--no-fund', source());
    // Root's own Node may lie in its home.
    copyFileSync(process.execPath, join(folder, 'node_modules/.bin/node'));
    const program = join(folder, 'node_modules/.bin/tomomech');
    analyze(homeFor(name, program, `${dirname(program)}:/usr/local/bin:/usr/bin:/bin`));
  });

  test.skipIf(missing.electron)('the packaged application, with no program on the path', () => {
    packageApplication();
    const folder = folderNamed('Application à part');
    cpSync(packagedFolder, folder, { recursive: true });
    analyze(homeFor('the application', join(folder, 'tomomech'), ''));
  });
});
