// The three studies of cracks and strength on a real scan, from its file to results.json.
import { sum } from '../../app/common/geometry';
import { Engine } from '../../app/engine/engine';
import { cement, hasData, noData } from '../support/files.js';
import { median, round } from './measure.js';
import { timeStudy } from './studies.js';

// The scan has no voxel size of its own. These values set the scale of the results, and not the work.
const paste = { young: 20_000, poisson: 0.2, crackEnergy: '20 J/m²', yieldStress: 50 };
const cases = [
  { study: { type: 'fracture' }, edge: 64, target: 100_000, figure: 'peakStress' },
  { study: { type: 'crack-energy', normal: [0, 0, 1] }, edge: 128, target: 15_000, figure: 'energy' },
  { study: { type: 'strength', stress: { zz: 1 } }, edge: 128, target: 15_000, figure: 'factor' },
];

export async function benchCracks({ threads }) {
  if (!hasData) return console.log(noData);
  const rows = {};
  for (const { study, edge, target, figure } of cases) {
    const size = [edge, edge, edge];
    const yardstick = median((await new Engine({ threads }).run('yardstick', { size, repeats: 21 })).seconds);
    const recipe = {
      scan: { path: cement, voxelSize: '10 µm' },
      prepare: [{ op: 'crop', from: [0, 0, 0], size }],
      segment: { method: 'threshold', values: [75] },
      phases: ['void', paste].map((material, label) => ({ label, material })),
      grid: { boxel: [1, 1, 1] },
    };
    const { seconds, peak, result } = await timeStudy(recipe, study, threads);
    rows[`${study.type}, ${edge}³`] = {
      seconds: round(seconds),
      yardsticks: round(seconds / yardstick),
      target,
      MB: round(peak / 1e6),
      iterations: sum(result.iterations ?? []),
      status: result.parted ? 'parted' : result.status,
      result: Number(result[figure]?.toPrecision(5)),
    };
  }
  console.log('\ncement-128, import included. The results are in MPa, N/mm and MPa.');
  console.table(rows);
}
