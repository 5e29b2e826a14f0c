import { test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { data, hasData } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { validate } from '../support/validation.js';

async function specimenTest(recipe, study) {
  const studies = [{ id: 'it', boundary: 'specimen', errorBudget: false, ...study }];
  const { results } = await runProject(pipelineOf({ ...recipe, studies }));
  return results.studies.it;
}

test.skipIf(!hasData)('trabecular bone has the apparent modulus that ciclope publishes', async () => {
  const recipe = {
    scan: { path: data('scans/trabecular-bone-200') },
    prepare: [
      { op: 'gaussian', sigma: 1 },
      { op: 'bin', factor: 2 },
    ],
    segment: { method: 'threshold', values: [63] },
    phases: [
      { label: 0, material: 'void' },
      { label: 1, material: { young: 18000, poisson: 0.3 } },
    ],
  };
  const { apparentModulus } = await specimenTest(recipe, { type: 'stiffness' });
  validate('Apparent modulus of trabecular bone (MPa)', {
    source: 'ciclope',
    expected: 1583,
    ours: apparentModulus,
    relative: 0.1,
  });
});

test.skipIf(!hasData)('FiberForm has the diffusivity and tortuosity that PuMA publishes', async () => {
  const recipe = {
    scan: { path: data('scans/fiberform-100/100_fiberform.tif') },
    segment: { method: 'threshold', values: [89] },
    phases: [
      { label: 0, material: { conductivity: 1 } },
      { label: 1, material: 'void' },
    ],
  };
  const { apparentConductivity, tortuosity } = await specimenTest(recipe, { type: 'conductivity', axis: 'x' });
  validate('Diffusivity of FiberForm', {
    source: 'PuMA',
    expected: 0.63415,
    ours: apparentConductivity,
    relative: 0.01,
  });
  validate('Tortuosity of FiberForm', { source: 'PuMA', expected: 1.31335, ours: tortuosity, relative: 0.01 });
});
