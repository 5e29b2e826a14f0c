// Calibrated boxels of 4³ voxels beyond elasticity, against the same scans at full resolution.
import { beforeAll, describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { gyroid, weave, writeRaw } from '../support/cells.js';
import { berea, cement, data, hasData, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { validate } from '../support/validation.js';

const voxelSize = 0.01;
const metal = { young: 70_000, poisson: 0.33, yieldStress: 200, hardening: 700, crackEnergy: '20 J/m²' };
const porous = (solid = 1) => [
  { label: 0, material: 'void' },
  { label: solid, material: metal },
];
const labels = { method: 'labels' };

const scans = {
  cement: () => ({ scan: { path: cement }, segment: { method: 'threshold', values: [75] }, phases: porous() }),
  'cast iron': () => ({
    scan: { path: data('scans/cast-iron-100/ggg40_100.raw'), raw: { size: [100, 100, 100], type: 'uint8' } },
    segment: labels,
    phases: [
      { label: 87, material: { young: 39_700, poisson: 0.2225, yieldStress: 30, crackEnergy: '2 J/m²' } },
      {
        label: 182,
        material: { young: 210_000, poisson: 0.3, yieldStress: 350, hardening: 2000, crackEnergy: '50 J/m²' },
      },
    ],
  }),
  'a crop of the sandstone': () => ({
    scan: { path: berea },
    prepare: [{ op: 'crop', from: [100, 100, 100], size: [128, 128, 128] }],
    segment: labels,
    phases: porous(255),
  }),
  'a gyroid': (folder) => ({ scan: writeRaw(folder, gyroid(96)), segment: labels, phases: porous() }),
};

const studies = [
  ['Yield stress', 'yieldStress', 0.05, { type: 'load', preset: { strain: '1 %', steps: 8 }, savedSteps: 0 }],
  ['Limit load', 'factor', 0.05, { type: 'strength' }],
  // The run ends a little past its peak.
  ['Peak of a crack', 'peakStress', 0.08, { type: 'fracture', length: 8 * voxelSize, partedBelow: 0.5, savedSteps: 1 }],
];

async function solved(recipe, folder, study, boxel) {
  const whole = { ...recipe, scan: { ...recipe.scan, voxelSize }, grid: { boxel, boxelsOnly: true } };
  const { results } = await runProject(
    pipelineOf({ ...whole, studies: [{ ...study, id: 'it', errorBudget: boxel > 1 }] }, folder),
  );
  expect(results.studies.it.status, String(results.studies.it.warnings)).toBe('ok');
  return results.studies.it;
}

describe.each(Object.keys(scans).filter((name) => hasData || name === 'a gyroid'))('%s', (name) => {
  let [folder, recipe] = [];
  beforeAll(() => {
    folder = scratch();
    recipe = scans[name](folder);
  });

  test.each(studies)('%s', async (title, key, relative, study) => {
    const [fine, coarse] = [await solved(recipe, folder, study, 1), await solved(recipe, folder, study, 4)];
    validate(`${title} on boxels of 4³: ${name}`, {
      source: 'Full resolution',
      relative,
      expected: Number(fine[key].toPrecision(5)),
      ours: coarse[key],
    });
    // The other causes, such as the threshold, would widen the range without bearing on this comparison.
    const parts = coarse.errorBudget.parts.filter(({ cause }) => ['boxels', 'solver'].includes(cause));
    const [down, up] = [0, 1].map((side) => Math.hypot(...parts.map(({ reach }) => reach[side])));
    expect(fine[key]).toBeGreaterThan(coarse[key] * (1 - down));
    expect(fine[key]).toBeLessThan(coarse[key] * (1 + up));
  });
});

describe('a weave of fibres, whose boxels hold no one flat interface', () => {
  const phases = [3000, 72_000].map((young, label) => ({ label, material: { young, poisson: label ? 0.22 : 0.35 } }));
  const diagonalOf = ({ stiffness }) => stiffness.map((row, entry) => Math.round(row[entry]));

  async function compare(side, thick) {
    const folder = scratch();
    const recipe = { scan: writeRaw(folder, weave(side, thick)), segment: labels, phases };
    const fine = await solved(recipe, folder, { type: 'stiffness' }, 1);
    const coarse = await solved(recipe, folder, { type: 'stiffness' }, 4);
    expect(coarse.grid.calibration.checkCells).not.toEqual(coarse.grid.voxels);
    const [expected, ours] = [diagonalOf(fine), diagonalOf(coarse)];
    const { reach } = coarse.errorBudget.parts.find(({ cause }) => cause === 'boxels');
    return { expected, ours, reach: reach.map(Math.abs) };
  }

  test('is within 3 %', async () => {
    const { expected, ours } = await compare(160, 10);
    validate('Diagonal stiffness on boxels of 4³ alone: a weave of fibres 10 voxels thick', {
      source: 'Full resolution',
      relative: 0.03,
      expected,
      ours,
    });
  });

  test.each([
    [128, 8],
    [96, 4.4],
  ])('is within its range where the gaps between the fibres are thinner: %i³ voxels', async (side, thick) => {
    const { expected, ours, reach } = await compare(side, thick);
    validate(`The same with fibres ${thick} voxels thick, against its own range`, {
      source: 'Full resolution',
      relative: Math.min(...reach),
      expected,
      ours,
    });
  });
});
