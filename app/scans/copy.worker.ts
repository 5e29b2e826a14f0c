import { serveWorker } from '../system/workers';
import { copySlices } from './copy';

await serveWorker(copySlices);
