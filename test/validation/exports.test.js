// Other solvers on our exported models. TOMOMECH_FANS names the executable of FANS.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { cell, writeProject } from '../support/cells.js';
import { run } from '../support/command.js';
import { cement, hasData, scratch } from '../support/files.js';
import { missingReaders, solveDeck, voigtOfFans } from '../support/readers.js';
import { validate } from '../support/validation.js';

const fans = process.env.TOMOMECH_FANS;
if (!fans) console.warn('TOMOMECH_FANS is not set. The tests that need FANS are skipped.');

const slanted = cell([12, 16, 20], (x, y, z) =>
  Math.hypot(x - 5, y - z / 2 - 2) < 3 && z > 3 ? 0 : x + 2 * y + z > 44 ? 2 : 1,
);
const metal = { young: 70000, poisson: 0.3 };
const crystal = {
  stiffness: [0, 1, 2, 3, 4, 5].map((row) =>
    [0, 1, 2, 3, 4, 5].map((column) => (row === column ? 2e5 - 2e4 * row : 2e3 * (row + column))),
  ),
};

test.skipIf(!fans).each([
  ['periodic', { young: 3e5, poisson: 0.2 }],
  ['mirror', { young: 3e5, poisson: 0.2 }],
  ['periodic', crystal],
])('FANS gives our stiffness from the exported input: %s, case %#', async (boundary, second) => {
  const studies = [{ type: 'stiffness', boundary, tolerance: 1e-7, errorBudget: false }];
  const project = writeProject(scratch(), slanted, ['void', metal, second], { voxelSize: [0.1, 0.15, 0.2], studies });
  const { out, results } = await run(project, ['--no-report', '--export', 'fans']);
  const log = execFileSync(fans, ['stiffness.fans.json', 'out.h5'], { cwd: join(out, 'exports'), encoding: 'utf8' });
  const mandel = [...log.matchAll(/Effective Stress[^(]*\(([^)]*)/g)].map(([, list]) =>
    list.trim().split(/\s+/).map(Number),
  );
  const voigt = voigtOfFans(mandel);
  validate(`Stiffness of an exported cell: ${boundary}, ${second === crystal ? 'anisotropic' : 'isotropic'}`, {
    source: 'FANS',
    expected: voigt,
    ours: results.studies.stiffness.stiffness,
    absolute: 1e-5 * Math.max(...voigt.flat().map(Math.abs)),
  });
});

test.skipIf(!hasData || missingReaders.calculix).each(['periodic', 'mirror'])(
  'CalculiX solves a crop of real cement to our modulus: %s',
  async (boundary) => {
    const project = join(scratch(), 'project.json');
    const recipe = {
      scan: { path: cement, voxelSize: 0.005, crop: { from: [70, 70, 50], size: [20, 20, 20] } },
      segment: { method: 'threshold', values: [95] },
      phases: [
        { label: 0, material: 'void' },
        { label: 1, material: metal },
      ],
      studies: [{ type: 'stiffness', boundary, errorBudget: false, load: { direction: 'z', stress: 1 } }],
    };
    writeFileSync(project, JSON.stringify(recipe));
    const { out, results } = await run(project, ['--no-report', '--export', 'deck']);
    const stretch = solveDeck(join(out, 'exports/stiffness.model.inp'))[2][3];
    const ours = results.studies.stiffness.engineering.young[2];
    validate(`Modulus of an exported crop of cement: ${boundary} (MPa)`, {
      source: 'CalculiX',
      expected: 0.1 / stretch,
      ours,
      relative: 1e-3,
    });
  },
);
