// The flow through a real sandstone and the split of its grains, as whole commands with their defaults.
import { hasData, noData } from '../support/files.js';
import { round, yardstickOf } from './measure.js';
import { sandstone, timeStudy } from './studies.js';

const cases = {
  'permeability along z': {
    study: { type: 'permeability', boundary: 'specimen' },
    target: '600 yardsticks, 5 GB',
    describe: ({ apparentPermeability, flows }) =>
      `${apparentPermeability.toPrecision(5)} voxels² in ${flows[0].iterations} iterations`,
  },
  'its grains': { study: { type: 'particles' }, target: '60 s', describe: ({ count }) => `${count} grains` },
  'its pores, with mercury': {
    study: { type: 'particles', phase: 'phase 0' },
    describe: ({ count }) => `${count} pores`,
  },
};

export async function benchParticles({ threads }) {
  if (!hasData) return console.log(noData);
  const [yardstick, rows] = [await yardstickOf([400, 400, 400], threads), {}];
  for (const [name, { study, target, describe }] of Object.entries(cases)) {
    const { seconds, peak, result } = await timeStudy(sandstone, study, threads);
    rows[name] = {
      seconds: round(seconds),
      yardsticks: round(seconds / yardstick),
      MB: round(peak / 1e6),
      target,
      result: describe(result),
    };
  }
  console.log('\nberea-400, import and error budget included.');
  console.table(rows);
}
