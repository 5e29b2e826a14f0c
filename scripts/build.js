import { fail } from './commands.js';
import { setUp } from './setup.js';

await setUp().catch(fail);
