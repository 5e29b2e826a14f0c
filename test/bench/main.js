import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchScans } from './scans.js';
import { benchSolver } from './solver.js';
import { benchWindow } from './window.js';

const parts = { solver: benchSolver, scans: benchScans, window: benchWindow };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { fans: { type: 'string' }, threads: { type: 'string', default: '2' } },
});
const unknown = positionals.find((name) => !(name in parts));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(parts).join(', ')}.`);

console.log(`${cpus()[0].model}, ${values.threads} threads`);
for (const name of positionals.length > 0 ? positionals : Object.keys(parts))
  await parts[name]({ ...values, threads: Number(values.threads) });
