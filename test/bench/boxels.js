// A real scan in boxels, with all their checks, beside the bare solve of its voxels.
import { hasData, noData } from '../support/files.js';
import { describeIterations, round } from './measure.js';
import { sandstone, timeStudy } from './studies.js';

export async function benchBoxels({ threads }) {
  if (!hasData) return console.log(noData);
  const run = (boxel, study) => timeStudy({ ...sandstone, grid: { boxel } }, { type: 'stiffness', ...study }, threads);
  const runs = {
    'boxels of 4³': await run(4),
    'full resolution, no error budget': await run(1, { errorBudget: false }),
  };
  const [coarse, fine] = Object.values(runs);
  const describe = ({ seconds, peak, firstAnswer, result }) => ({
    seconds: round(seconds),
    'times faster': round(fine.seconds / seconds),
    'provisional after, s': round(firstAnswer),
    MB: round(peak / 1e6),
    iterations: describeIterations(result),
  });
  console.log('\nThe stiffness of berea-400: whole commands, from the import to the stress field');
  console.table(Object.fromEntries(Object.entries(runs).map(([name, found]) => [name, describe(found)])));
  const errors = fine.result.stiffness.map((row, entry) => coarse.result.stiffness[entry][entry] / row[entry] - 1);
  console.log(`The diagonal terms differ by ${errors.map((error) => (100 * error).toFixed(2)).join(', ')} %.`);
}
