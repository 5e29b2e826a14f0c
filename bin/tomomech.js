#!/usr/bin/env node
// In a checkout, this builds whatever is missing or out of date before it runs.
import { fail } from '../scripts/commands.js';
import { setUp } from '../scripts/setup.js';

const headless = ['info', 'analyze', 'run', 'materials', 'help', '--help', '-h', '--version', '-V'];
await setUp({ renderer: !headless.includes(process.argv[2]) }).catch(fail);
await import(new URL('../dist/cli.js', import.meta.url).href);
