// What `tomomech estimate` says, beside what the run then takes.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProject } from '../../app/project/runner';
import { cement, data, hasData, noData, program, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { memoryOf, round, timed } from './measure.js';
import { sandstone } from './studies.js';

const paste = { law: 'j2', young: 20_000, poisson: 0.2, yieldStress: 50, hardening: 500, conductivity: 1 };
const porous = (size) => ({
  scan: { path: cement, voxelSize: '10 µm' },
  prepare: [{ op: 'crop', size }],
  phases: ['void', { ...paste, crackEnergy: 0.02 }].map((material, label) => ({ label, material })),
});
const rock = (edge, boxel) => ({ ...sandstone, prepare: [{ op: 'crop', size: [edge, edge, edge] }], grid: { boxel } });
const castIron = {
  scan: { path: data('scans/cast-iron-100/ggg40_100.raw'), raw: { size: [100, 100, 100], type: 'uint8' } },
  segment: { method: 'labels' },
  phases: [
    { label: 87, material: { young: 39700, poisson: 0.2225 } },
    { label: 182, material: { young: 210000, poisson: 0.3 } },
  ],
};
const cases = {
  'cement, stiffness': [porous([128, 128, 128]), { type: 'stiffness' }],
  'cement, 127 × 113 × 109': [porous([127, 113, 109]), { type: 'stiffness', errorBudget: false }],
  'cement, conductivity': [porous([128, 128, 128]), { type: 'conductivity', boundary: 'mirror' }],
  'cast iron, to 10⁻⁷': [castIron, { type: 'stiffness', tolerance: 1e-7, errorBudget: false }],
  'sandstone 160³, mirror': [rock(160, 1), { type: 'stiffness', boundary: 'mirror', errorBudget: false }],
  'sandstone 256³, boxels': [rock(256, 2), { type: 'stiffness', errorBudget: false }],
  'cement 80³, plastic': [porous([80, 80, 80]), { type: 'load', path: [{ strain: { zz: 0.004 }, steps: 8 }] }],
  'cement 80³, crack energy': [porous([80, 80, 80]), { type: 'crack-energy', normal: [0, 0, 1] }],
};

/** The window has segmented the scan by the time it shows an estimate, so that is left out. */
async function runStudy(recipe, folder, threads) {
  let [engine, peak] = [undefined, 0];
  const pipeline = pipelineOf(recipe, folder, { threads, onStart: (processId) => (engine = processId) });
  await pipeline.specimen();
  const timer = setInterval(() => (peak = Math.max(peak, memoryOf(engine))), 20);
  const { seconds } = await timed(() => runProject(pipeline)).finally(() => clearInterval(timer));
  return { seconds, peak };
}

export async function benchForecasts({ threads }) {
  if (!hasData) return console.log(noData);
  const rows = {};
  for (const [name, [specimen, study]] of Object.entries(cases)) {
    const [folder, recipe] = [scratch(), { ...specimen, studies: [{ id: 'it', ...study }] }];
    writeFileSync(join(folder, 'project.json'), JSON.stringify(recipe));
    const words = [program, 'estimate', join(folder, 'project.json'), '--json', '--threads', threads];
    const { bytes, likelySeconds } = JSON.parse(execFileSync(process.execPath, words)).it;
    const { seconds, peak } = await runStudy(recipe, folder, threads);
    rows[name] = {
      seconds: round(seconds),
      'its estimate over that': round(likelySeconds / seconds),
      MB: round(peak / 1e6),
      'its estimate over those': round(bytes / peak),
    };
  }
  console.log('\nEstimates of time and memory');
  console.table(rows);
}
