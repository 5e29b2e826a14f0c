// One elastic iteration on the gyroid: with threads, with boxels, and as the grid grows.
import { product } from '../../app/common/geometry';
import { gyroid } from '../support/cells.js';
import { round, yardstickOf } from './measure.js';
import { runEngine } from './solver.js';

export async function benchKernels({ threads }) {
  const [small, middle, large] = [128, 256, 512].map(gyroid);
  const cases = {
    '128³': [small],
    '256³': [middle],
    '256³, one thread': [middle, { threads: 1 }],
    '256³ boxels of 2³': [large, { boxel: 2, iterations: 30 }],
    '512³': [large],
  };
  const rows = {};
  for (const [name, [labels, { boxel = 1, ...how } = {}]] of Object.entries(cases)) {
    const cells = labels.size.map((length) => length / boxel);
    const yardstick = await yardstickOf(cells, threads, cells[0] > 256 ? 3 : 9);
    const solved = await runEngine(labels, { young: 1, poisson: 0.3 }, { loads: 1, threads, boxel, ...how });
    rows[name] = {
      'yardstick, ms': round(1000 * yardstick),
      'yardsticks an iteration': round(solved.perIteration / yardstick),
      'ns a cell and iteration': round((1e9 * solved.perIteration) / product(cells)),
      iterations: solved.iterations,
      GB: round(solved.peak / 1e9),
    };
  }
  console.log('\nOne load on the gyroid');
  console.table(rows);
}
