// The share of the memory's bandwidth that an elastic iteration uses.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { gyroid } from '../support/cells.js';
import { median, round } from './measure.js';
import { runEngine } from './solver.js';

/** The passes of an iteration read or write 12 fields, of three floats a cell. */
const bytesOfCell = 12 * 12;

/** Each thread copies half a gigabyte back and forth, and gives the bytes that it read and wrote in a second. */
const copying = `
  const [from, to] = [1, 2].map((value) => Buffer.alloc(2 ** 29, value));
  const rates = Array.from({ length: 15 }, () => {
    const started = performance.now();
    from.copy(to);
    return (2000 * from.length) / (performance.now() - started);
  });
  require('node:worker_threads').parentPort.postMessage(rates);`;

export async function benchBandwidth({ threads }) {
  const workers = Array.from({ length: threads }, () => new Worker(copying, { eval: true }));
  const rates = await Promise.all(workers.map(async (worker) => median((await once(worker, 'message'))[0])));
  const copied = rates.reduce((total, rate) => total + rate);
  const { perIteration } = await runEngine(gyroid(256), { young: 1, poisson: 0.3 }, { loads: 1, threads });
  const used = (bytesOfCell * 256 ** 3) / perIteration;
  console.log('\nMemory traffic, in GB/s');
  console.table([{ copying: round(copied / 1e9), 'gyroid 256³': round(used / 1e9), share: round(used / copied) }]);
}
