import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { branchesOf } from '../../app/common/input-schema';
import { describeInputs } from '../../app/common/inputs';
import { loadProject } from '../../app/project/project-file';
import { recipeSchema } from '../../app/project/recipe';
import { findSlips } from '../../app/project/slips';
import { sphere, writeProject } from '../support/cells.js';
import { run } from '../support/command.js';
import { root, scratch } from '../support/files.js';

const metal = { young: '70 GPa', poisson: 0.3 };

function slipsOf({ material = metal, study = { type: 'stiffness' }, voxelSize = 0.005 }) {
  const input = { scan: { path: 'a', voxelSize }, phases: [{ label: 1, name: 'metal', material }], studies: [study] };
  return findSlips({ input, recipe: recipeSchema.parse(input) }).map(({ message }) => message);
}

test.each([
  [{ material: { ...metal, young: 70 } }, /phase "metal".*70 MPa. If you meant 70 GPa/],
  [{ material: { ...metal, young: 7e10 } }, /If you meant 70000000000 Pa/],
  [{ material: { ...metal, young: '70 MPa', yieldStress: 250 } }, /yielding at 357 % strain/],
  [{ material: { ...metal, yieldStress: 0.25 } }, /Check both units/],
  [{ study: { type: 'pores', limits: { porosity: 0.5 } } }, /Porosity allowed has no unit, so it is 50 %/],
  [{ study: { type: 'load', path: [{ strain: { zz: 1 } }] } }, /Strain has no unit, so it is 100 %/],
  [{ study: { type: 'stiffness', load: { strain: '0.2' } } }, /it is 20 %/],
  [{ study: { type: 'load', temperature: 20 } }, /20 K. If you meant 20 °C/],
  [{ voxelSize: [5, 5, 10] }, /5 mm. If you meant 5 µm/],
  [{ voxelSize: '2e-5 µm' }, /smaller than an atom/],
  [{ material: { ...metal, young: '70000 GPa' } }, /70000 GPa, which is more than the stiffness of diamond/],
  [{ material: { ...metal, expansion: '8.6e-6 ppm/K' } }, /less than that of any glass/],
])('%j gets one warning', (given, warning) => {
  expect(slipsOf(given)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  { material: { young: 3000, poisson: 0.35, yieldStress: 60 } },
  { material: { young: 5, poisson: 0.49 } },
  { material: { young: '70 MPa', poisson: 0.3 } },
  { study: { type: 'pores', limits: { porosity: 0.005 } } },
  { study: { type: 'pores', limits: { porosity: '50 %' } } },
  { study: { type: 'load', finiteStrain: true, preset: { strain: 0.5 } } },
])('%j gets none', (given) => {
  expect(slipsOf(given)).toEqual([]);
});

test('no example gets one', async () => {
  const files = readdirSync(join(root, 'examples')).filter((file) => file.endsWith('.yaml'));
  const projects = await Promise.all(files.map((file) => loadProject(join(root, 'examples', file))));
  expect(projects.flatMap(findSlips)).toEqual([]);
});

test('the terminal tells it once, before a solve that may never end, and the results keep it', async () => {
  const project = writeProject(scratch(), sphere(6, 0.3), [{ ...metal, young: 70 }, 'void']);
  const { stderr, results } = await run(project);
  expect([stderr.match(/If you meant 70 GPa/g).length, results.warnings[0]]).toEqual([
    1,
    expect.stringContaining('70 GPa'),
  ]);
  writeFileSync(join(project, '../cell.raw'), '');
  expect((await run(project)).stderr).toMatch(/^Warning.*70 GPa[^]*^Error/m);
});

test('every number of a recipe has a limit', () => {
  const unlimited = (schema, path) =>
    schema.quantity
      ? schema.largest > 0
        ? []
        : path
      : branchesOf(schema).flatMap((branch) => [
          ...(branch !== schema && branch.quantity ? unlimited(branch, path) : []),
          ...(branch.type === 'integer' && branch.maximum === undefined ? [path] : []),
          ...Object.entries(branch.properties ?? {}).flatMap(([key, input]) => unlimited(input, `${path}.${key}`)),
          ...[branch.items || [], branch.prefixItems ?? []].flat().flatMap((item) => unlimited(item, path)),
        ]);
  expect(unlimited(describeInputs(recipeSchema), '')).toEqual([]);
});

test.each([
  [
    { type: 'pores', effect: true, averagingLength: 5 },
    metal,
    /"averagingLength" is 5 mm, but the limit for this scan is 90 µm/,
  ],
  [
    { type: 'load', preset: { test: 'cycles', cycles: 1000, steps: 100_000 } },
    metal,
    /200050000 steps, and the limit is 1000000/,
  ],
  [{ type: 'mean-field', preset: { test: 'cycles', cycles: 1000, steps: 100_000 } }, metal, /the limit is 1000000/],
  [{ type: 'fracture', length: 5 }, { ...metal, crackEnergy: 1 }, /"length" is beyond the limit of 900 µm/],
  [{ type: 'stiffness' }, { ...metal, young: 1e300 }, /young: It is too large. The limit is 1e15 MPa/],
  [{ type: 'stiffness' }, { ...metal, young: 1e-300 }, /young: It is too small/],
])('%j of %j is refused before anything is solved', async (study, material, message) => {
  const project = writeProject(scratch(), sphere(9, 0.3), [material, 'void'], { voxelSize: 0.01, studies: [study] });
  const { status, stderr, results } = await run(project);
  expect([status, stderr, results]).toEqual([2, expect.stringMatching(message), undefined]);
});
