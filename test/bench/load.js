// J2 plasticity around an elastic sphere, beside FANS, and the memory of the default scheme.
import { sphere } from '../support/cells.js';
import { aluminium, ceramic, confined, loadProject, runLoad, stresses } from '../support/loading.js';
import { runFansPlastic } from './fans.js';
import { round, withPeakMemory } from './measure.js';

const materials = [aluminium, ceramic];
/** It keeps the volume, so that the stress is one of flow and not of pressure. */
const stretch = (strain) => [strain, -strain / 2, -strain / 2];
/** The loosest at which its curve is good to about 0.01 %, as that of the default tolerance here is. */
const fansTolerance = 0.03;
const [endStrain, steps] = [0.02, 20];

async function runEngine(labels, threads, { upTo = steps, ...study } = {}) {
  const [xx, yy, zz] = stretch((endStrain * upTo) / steps);
  const path = [confined({ xx, yy, zz }, { steps: upTo })];
  const project = loadProject(labels, materials, { path, savedSteps: 1, ...study });
  const { result, peak } = await withPeakMemory((onStart) => runLoad(project, { threads, onStart }));
  if (result.status !== 'ok') throw new Error(result.warnings.join(' '));
  return { seconds: result.seconds, peak, stresses: stresses(result, 0) };
}

export async function benchLoad({ fans, threads }) {
  const labels = sphere(64, 0.3);
  const rows = {};
  const add = (name, { seconds, peak, stresses: curve }, converged, voxels = labels.values.length) => {
    const error = converged && Math.max(...converged.map((stress, step) => Math.abs(curve[step] / stress - 1)));
    rows[name] = {
      'solution, s': round(seconds),
      'last stress, MPa': Number(curve.at(-1).toPrecision(6)),
      ...(converged && { "solver's error": Number(error.toPrecision(2)) }),
      'bytes a voxel': round(peak / voxels),
    };
  };
  // Each of FANS's elements is the same discretisation as one scheme here, so both share a converged curve.
  const strains = Array.from({ length: steps }, (_, step) => stretch((endStrain * (step + 1)) / steps));
  for (const [scheme, element] of [['hourglass'], ['hex8', 'BBAR'], ['rotated', 'HEX8R']]) {
    const converged = (await runEngine(labels, threads, { scheme, tolerance: 1e-5 })).stresses;
    add(scheme, await runEngine(labels, threads, { scheme }), converged);
    if (!fans || !element) continue;
    add(
      `FANS ${element}`,
      await runFansPlastic(fans, labels, materials, { strains, element, tolerance: fansTolerance, threads }),
      converged,
    );
  }
  add('hourglass, 128³, four steps', await runEngine(sphere(128, 0.3), threads, { upTo: 4 }), undefined, 128 ** 3);
  console.log(`\nJ2 plasticity on the 64³ sphere, to ${100 * endStrain} % in ${steps} steps`);
  console.table(rows);
  if (!fans) console.log('FANS was not measured. Give its executable with: npm run bench -- load --fans PATH');
}
