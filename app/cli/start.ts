// The entry of the command line. The readers of a scan load on other cores, while this one loads the commands.
import { startEarly } from '../system/workers';

if (['info', 'analyze', 'run'].includes(process.argv[2])) ['probe', 'copy'].forEach(startEarly);
await import('./main');
