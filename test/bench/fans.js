// The same solves by FANS, through its documented input files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import h5wasm from 'h5wasm/node';
import { scratch } from '../support/files.js';
import { median, withPeakMemory } from './measure.js';

/** Label 1 is the solid, and 0 is empty. */
export async function runFans(executable, { size, values }, { young, poisson }, { loads, tolerance, threads }) {
  const folder = scratch();
  await h5wasm.ready;
  const file = new h5wasm.File(join(folder, 'labels.h5'), 'w');
  file
    .create_group('cell')
    .create_dataset({ name: 'labels', data: Uint16Array.from(values), shape: [...size].reverse() });
  file.close();
  const properties = { bulk_modulus: [0, young / (3 - 6 * poisson)], shear_modulus: [0, young / (2 + 2 * poisson)] };
  const input = {
    microstructure: { filepath: 'labels.h5', datasetname: '/cell/labels', L: [1, 1, 1] },
    problem_type: 'mechanical',
    strain_type: 'small',
    materials: [{ phases: [0, 1], matmodel: 'LinearElasticIsotropic', material_properties: properties }],
    FE_type: 'HEX8',
    method: 'cg',
    error_parameters: { measure: 'L2', type: 'relative', tolerance },
    n_it: 5000,
    macroscale_loading: Array.from({ length: loads }, (_, load) => [
      [0, 1, 2, 3, 4, 5].map((entry) => Number(entry === load)),
    ]),
    results: ['stress_average'],
  };
  writeFileSync(join(folder, 'input.json'), JSON.stringify(input));

  const [ticks, lines] = [[], []];
  const env = {
    ...process.env,
    OMP_NUM_THREADS: '1',
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  };
  const { seconds, peak, result } = await withPeakMemory((watch) => {
    const child = spawn('mpirun', ['--oversubscribe', '-n', threads, resolve(executable), 'input.json', 'out.h5'], {
      cwd: folder,
      env,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    watch(child.pid);
    createInterface({ input: child.stdout }).on('line', (line) =>
      /^it +\d+/.test(line) ? ticks.push(performance.now() / 1000) : lines.push(line),
    );
    return once(child, 'close');
  });
  if (result[0] !== 0) throw new Error(`FANS failed:\n${lines.join('\n')}`);
  return {
    seconds,
    peak,
    iterations: ticks.length - loads,
    perIteration: median(ticks.slice(1).map((tick, position) => tick - ticks[position])),
    c11: Number(/Effective Stress[^(]*\(\s*(\S+)/.exec(lines.join('\n'))?.[1]),
  };
}
