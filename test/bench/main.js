import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchBandwidth } from './bandwidth.js';
import { benchBoxels } from './boxels.js';
import { benchBuild } from './build.js';
import { benchCracks, benchLargeCracks } from './cracks.js';
import { benchFastModels } from './fast-models.js';
import { benchEstimates } from './estimates.js';
import { benchGrains } from './grains.js';
import { benchLargeWindow } from './large-window.js';
import { benchLoad } from './load.js';
import { benchRanks } from './ranks.js';
import { benchForecasts } from './forecasts.js';
import { benchKernels } from './kernels.js';
import { benchParticles } from './particles.js';
import { benchParts, benchSparse } from './parts.js';
import { benchRace } from './race.js';
import { benchInspection, benchReading, benchScale } from './scale.js';
import { benchReport } from './report.js';
import { benchScans } from './scans.js';
import { benchSlices } from './slices.js';
import { benchSolver } from './solver.js';
import { benchWindow } from './window.js';
import { benchStudies } from './studies.js';

const parts = {
  solver: benchSolver,
  race: benchRace,
  parts: benchParts,
  sparse: benchSparse,
  kernels: benchKernels,
  bandwidth: benchBandwidth,
  scale: benchScale,
  reading: benchReading,
  inspection: benchInspection,
  forecasts: benchForecasts,
  boxels: benchBoxels,
  estimates: benchEstimates,
  load: benchLoad,
  'fast-models': benchFastModels,
  scans: benchScans,
  slices: benchSlices,
  studies: benchStudies,
  particles: benchParticles,
  report: benchReport,
  window: benchWindow,
  'large-window': benchLargeWindow,
  cracks: benchCracks,
  'large-cracks': benchLargeCracks,
  ranks: benchRanks,
  grains: benchGrains,
  build: benchBuild,
};
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { fans: { type: 'string' }, parosol: { type: 'string' }, threads: { type: 'string', default: '2' } },
});
const unknown = positionals.find((name) => !(name in parts));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(parts).join(', ')}.`);

console.log(`${cpus()[0].model}, ${values.threads} threads`);
for (const name of positionals.length > 0 ? positionals : Object.keys(parts))
  await parts[name]({ ...values, threads: Number(values.threads) });
