// A part made of another project's microstructure, and a point of that part run on the microstructure.
import { expect, test } from 'vitest';
import { cell, sphere, writeProject } from '../support/cells.js';
import { expectNear } from '../support/cracks.js';
import { scratch } from '../support/files.js';
import { runLoad } from '../support/loading.js';
import { partProject, solvePart } from '../support/parts.js';
import { strip } from '../support/two-scales.js';

const { glass, regions, pulled, poreCell, project } = strip;

test('a part takes the stiffness of its microstructure, and a point of it gives that back its mean stress', async () => {
  const [folder, stiffness] = [
    scratch(),
    { id: 'material', type: 'stiffness', errorBudget: false, refinePeaks: false },
  ];
  const fine = writeProject(folder, poreCell, ['void', glass], { studies: [stiffness] });
  const { engineering } = await runLoad(fine);
  const study = { ...pulled(8), refinePeaks: false, microstructure: { project: fine } };
  const part = partProject(
    cell([2, 2, 6], () => 1),
    regions,
    study,
  );
  expectNear((await runLoad(part)).stiffness.value, (engineering.young[2] * 4) / 6, 1e-3);

  const load = { id: 'it', type: 'load', point: { project: part, position: [1, 1, 3] }, preset: { steps: 2 } };
  writeProject(folder, poreCell, ['void', glass], { studies: [load, stiffness] });
  const { last, point, field } = await runLoad(fine);
  // The two studies treat the hourglass modes differently.
  expectNear(last.stress[2], 2, 0.01);
  expect(Math.hypot(...last.stress.filter((_, entry) => entry !== 2))).toBeLessThan(0.01);
  expect(point.study).toBe('it');
  expect(Math.max(...(await field('stress-zz')).filter(Number.isFinite))).toBeGreaterThan(1.3 * 2);

  writeProject(folder, poreCell, ['void', glass], {
    studies: [{ ...load, point: { project: part, position: [9, 1, 3] } }, stiffness],
  });
  expect((await runLoad(fine)).warnings[0]).toMatch(/no loaded solid at/);
});

test('each element cracks with its own cell, so the weaker half of a strip breaks', async () => {
  const labels = cell([2, 1, 6], (x, y, z) => Number(x === 0 || z < 4));
  const study = { type: 'fracture', ...pulled(1), microstructure: { project: project() } };
  const { field, parted, peakLoad } = await solvePart(labels, regions, study);
  const damage = await field('damage');
  expect([parted, Math.max(...damage.slice(0, 6)) < 0.1, Math.max(damage[8], damage[10]) > 0.9]).toEqual([
    true,
    true,
    true,
  ]);
  expect(peakLoad).toBeLessThan(Math.sqrt((3 * 0.001 * 1000) / (8 * 2)));
});

test('bad input names its cause', async () => {
  const refusal = (study) =>
    solvePart(
      cell([2, 2, 6], () => 1),
      regions,
      { ...pulled(1), ...study },
    ).then(
      ({ warnings }) => warnings[0],
      ({ message }) => message,
    );
  const without = writeProject(scratch(), sphere(4, 0.3), [glass, glass], { studies: [{ type: 'pores' }] });
  expect(await refusal({ microstructure: { project: without } })).toMatch(/has no stiffness study/);
  expect(await refusal({ microstructure: { project: 'lost.yaml' } })).toMatch(/lost\.yaml/);
  expect(await refusal({ microstructure: { project: without, phase: 'iron' } })).toMatch(/"iron", which is no phase/);
  expect(await refusal({ type: 'fracture', model: 'ductile', microstructure: { project: without } })).toMatch(
    /brittle models/,
  );
});
