// What the engine refuses, by the types that are generated from app/engine/protocol.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { sphere } from '../support/cells.js';
import { hooke } from '../support/closed-forms.js';
import { scratch } from '../support/files.js';

const engine = new Engine({ threads: 1 });
const rubber = { kind: 'neo-hooke', young: 1, poisson: 0.3 };
const timing = { size: [4, 4, 4], repeats: 1 };

test.each([
  ['an unknown key', 'transforms', { ...timing, repeat: 3 }, /repeat\b/],
  ['a missing key', 'transforms', { size: timing.size }, /repeats/],
  ['a fraction for a count', 'transforms', { ...timing, repeats: 1.5 }, /repeats/],
  ['text for a number', 'transforms', { ...timing, repeats: '1' }, /repeats/],
  ['a list of another length', 'transforms', { ...timing, size: [4, 4] }, /size/],
  ['an unknown choice', 'check-fft', { volume: 'none', precision: 'half' }, /precision/],
  ['an unknown key within a key', 'material-point', { law: { ...rubber, yung: 1 } }, /yung/],
  ['an unknown job', 'transform', timing, /transform\b/],
])('%s is an error that names it', async (_, job, request, named) => {
  await expect(engine.run(job, request)).rejects.toThrow(named);
});

test('a request with just its own keys is answered', async () => {
  expect((await engine.run('transforms', { ...timing, repeats: 3 })).seconds).toHaveLength(3);
});

test('a solve that overflows says so', async () => {
  const folder = scratch();
  const volume = join(folder, 'materials.nrrd');
  await writeVolume(volume, { ...sphere(8, 0.3), type: 'uint8' });
  const rules = { mixing: 'laminate', poreMixing: 'voigt', normals: 'plane-fit', padding: 1 };
  const grid = { volume, spacing: [1, 1, 1], cells: [8, 8, 8], ...rules };
  const { loads } = await engine.run('homogenise', {
    model: { grid, components: 3, moduli: [hooke({ young: 1e308, poisson: 0.3 })] },
    ...{ hourglass: 1, precision: 'single', tolerance: 1e-4, accuracy: 1e-4, negligibleEnergy: 1e-6 },
    maxIterations: 10,
    loads: [{ strain: 0, path: join(folder, 'xx.nrrd') }],
  });
  expect(loads).toMatchObject([{ status: 'not-finite' }]);
});
