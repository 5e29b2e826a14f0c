import { expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { berea, hasData } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { validate } from '../support/validation.js';

test.skipIf(!hasData)('berea-400 has the porosity of Mosser, Dubrule and Blunt (2017)', async () => {
  const recipe = {
    scan: { path: berea },
    segment: { method: 'labels' },
    phases: [{ label: 0, material: 'void' }],
    studies: [{ type: 'pores' }],
  };
  const { porosity } = (await runProject(pipelineOf(recipe))).results.studies.pores;
  validate('Porosity of berea-400', {
    source: 'Mosser, Dubrule and Blunt 2017',
    expected: 0.19645303,
    ours: porosity.total,
    absolute: 5e-8,
  });
  expect(porosity.open + porosity.closed).toBeCloseTo(porosity.total, 12);
});
