// The multigrid solver against ParOSol's values for the same voxels.
import { test } from 'vitest';
import { hasData } from '../support/files.js';
import { bone, boneMaterial, clamp, plane, solvePart } from '../support/parts.js';
import { solve } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const materials = ['void', boneMaterial];

function pressed(labels) {
  const fixtures = [{ region: 'foot' }, { region: 'top', displacement: { x: 0, y: 0, z: -0.1 } }];
  const regions = [plane('foot', 2, 0), plane('top', 2, labels.size[2])];
  return solvePart(labels, regions, { fixtures, refinePeaks: false }, { materials });
}

const tested = (labels) => solve(labels, materials, { boundary: 'specimen' });

async function validateBoth(name, labels, expected) {
  const reference = { source: 'ParOSol', expected, relative: 2e-4 };
  validate(`${name} as a part (N/mm)`, { ...reference, ours: (await pressed(labels)).stiffness.value });
  validate(`${name} in a specimen test (N/mm)`, { ...reference, ours: (await tested(labels)).springRate });
}

test.skipIf(!hasData)("a cube of bone has ParOSol's stiffness", async () =>
  validateBoth('Real bone', await bone(), 245_950),
);

test("a thin clamp has ParOSol's stiffness", () => validateBoth('A thin clamp', clamp(), 750.755));

test('the iterations hardly grow with the resolution', async () => {
  const [coarse, fine] = [await pressed(clamp()), await pressed(clamp(2))];
  validateRange('Iterations on the clamp at twice the resolution, over those before', {
    source: 'Target',
    ours: fine.iterations[0] / coarse.iterations[0],
    most: 1.5,
  });
});
