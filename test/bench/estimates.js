// The estimates of cement-128, once it is segmented, in yardsticks of its own size.
import { Engine } from '../../app/engine/engine';
import { strongContrast } from '../../app/mechanics/strong-contrast';
import { averagesOf, middleOf } from '../../app/studies/shared/linear/bounds';
import { hooke } from '../support/closed-forms.js';
import { cement, hasData, noData, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { median, round, timed } from './measure.js';

const paste = { young: 20000, poisson: 0.2 };

export async function benchEstimates({ threads }) {
  if (!hasData) return console.log(noData);
  const phases = ['void', paste].map((material, label) => ({ label, material }));
  const studies = [
    { id: 'closed', type: 'estimates' },
    { id: 'image', type: 'estimates', fromImage: true },
  ];
  const pipeline = pipelineOf({ scan: { path: cement }, phases, studies }, scratch(), { threads });
  const { classes, size, spacing } = await pipeline.specimen();
  const engine = new Engine({ threads });
  const yardstick = median((await engine.run('yardstick', { size, repeats: 9 })).seconds);
  const matrix = middleOf(averagesOf(hooke(paste)));
  const works = {
    'closed forms': async () => (await pipeline.study(pipeline.recipe.studies[0])).result.bulk.moriTanaka,
    'second-order expansion': async () => {
      const [found] = await engine.run('correlations', {
        geometry: { grid: { volume: classes.path, spacing, cells: size }, phases: [0] },
      });
      return middleOf(averagesOf(strongContrast(matrix, [0, 0], found)[1]))[0];
    },
    'all from the image': async () => (await pipeline.study(pipeline.recipe.studies[1])).result.bulk.moriTanakaMeasured,
  };
  const rows = {};
  for (const [name, work] of Object.entries(works)) {
    const { result, seconds } = await timed(work);
    rows[name] = { seconds: round(seconds), yardsticks: round(seconds / yardstick), 'bulk modulus': round(result) };
  }
  console.log(`\ncement-128. The yardstick took ${round(yardstick)} s. The expansion should take under 100.`);
  console.table(rows);
}
