import { fail } from './commands.js';
import { setUp } from './setup.js';

await setUp({ mpi: process.argv.includes('--mpi') }).catch(fail);
