// `npm start`: the example in the window, or on the command line where there is no display.
import { existsSync } from 'node:fs';
import { fail } from './commands.js';
import { fetchElectron } from './electron.js';
import { setUp } from './setup.js';

await setUp({ renderer: false }).catch(fail);
const given = process.argv.slice(2);
if (given.length === 0 || given[0] === 'example' || existsSync(given[0])) fetchElectron();
process.argv.splice(2, given.length, ...(given.length > 0 ? given : ['example']));
await import('../bin/tomomech.js');
