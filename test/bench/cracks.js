// Yield, cracks and strength on real scans, as whole commands with their defaults, from the file to results.json.
import { sum } from '../../app/common/geometry';
import { berea, cement, hasData, noData } from '../support/files.js';
import { round, yardstickOf } from './measure.js';
import { timeStudy } from './studies.js';

// The scans have no voxel size of their own. These values set the scale of the results, and not the work.
const paste = { young: 20_000, poisson: 0.2, crackEnergy: '20 J/m²' };
const metal = { young: 70_000, poisson: 0.33, yieldStress: 200, hardening: 700 };
const scans = {
  cement: { scan: { path: cement, voxelSize: '10 µm' }, segment: { method: 'threshold', values: [75] }, solid: 1 },
  sandstone: { scan: { path: berea, voxelSize: '10 µm' }, segment: { method: 'labels' }, solid: 255 },
};
const yielding = {
  material: metal,
  study: { type: 'load', preset: { strain: '2 %', steps: 10 } },
  figures: ['peakStress', 'yieldStress'],
};
const cracking = {
  material: paste,
  study: { type: 'fracture' },
  figures: ['peakStress', 'crackArea', 'dissipatedEnergy'],
};

async function timeCases(cases, threads) {
  if (!hasData) return console.log(noData);
  const rows = {};
  for (const { name, edge, boxel = 1, material, study, figures, target } of cases) {
    const [size, { solid, ...read }] = [[edge, edge, edge], scans[name]];
    const recipe = {
      ...read,
      prepare: [{ op: 'crop', from: [0, 0, 0], size }],
      phases: [
        { label: 0, material: 'void' },
        { label: solid, material },
      ],
      grid: { boxel },
    };
    const yardstick = boxel === 1 ? await yardstickOf(size, threads) : NaN;
    const { seconds, peak, result } = await timeStudy(recipe, study, threads);
    rows[`${study.type}, ${edge}³ of the ${name}${boxel > 1 ? ` in ${boxel}³` : ''}`] = {
      ...{ seconds: round(seconds), yardsticks: round(seconds / yardstick), target, MB: round(peak / 1e6) },
      iterations: sum(result.iterations ?? []),
      status: result.parted ? `parted in ${result.steps.length} steps` : result.status,
      results: figures.map((figure) => result[figure]?.toPrecision(5)).join(', '),
    };
  }
  console.log('\nImport and error budget included. The results are in MPa, mm² and mJ.');
  console.table(rows);
}

export function benchCracks({ threads }) {
  const ofCement = { name: 'cement', edge: 128 };
  return timeCases(
    [
      { ...ofCement, ...yielding, target: 1300 },
      { ...ofCement, ...cracking, target: 3000 },
      {
        ...ofCement,
        material: paste,
        study: { type: 'crack-energy', normal: [0, 0, 1] },
        figures: ['energy'],
        target: 15_000,
      },
      { ...ofCement, material: metal, study: { type: 'strength' }, figures: ['factor'], target: 15_000 },
    ],
    threads,
  );
}

export function benchLargeCracks({ threads }) {
  const whole = { name: 'sandstone', edge: 400, boxel: 4 };
  return timeCases(
    [
      { ...whole, ...yielding, target: '180 s' },
      { ...whole, ...cracking, target: '600 s' },
      { name: 'sandstone', edge: 256, ...cracking, target: 5000 },
    ],
    threads,
  );
}
