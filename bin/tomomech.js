#!/usr/bin/env node
// This builds whatever the command needs, if it is missing or out of date, before it runs.
import { parseArgs } from 'node:util';
import { fail } from '../scripts/commands.js';
import { setUp } from '../scripts/setup.js';

const withoutEngine = ['doctor', 'cache', 'schema', 'materials', 'help', '--help', '-h', '--version', '-V'];
const withoutWindow = [...withoutEngine, 'info', 'analyze', 'run', 'batch', 'cluster', 'estimate', 'fit'];
const [command, { values }] = [process.argv[2], parseArgs({ options: { ranks: { type: 'string' } }, strict: false })];
await setUp({
  renderer: !withoutWindow.includes(command),
  engine: !withoutEngine.includes(command),
  mpi: Number(values.ranks) > 1,
}).catch(fail);
await import(new URL('../dist/cli.js', import.meta.url).href);
