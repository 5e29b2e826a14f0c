import { join } from 'node:path';
import { test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { readVolume, writeVolume } from '../../app/engine/volume-file';
import { cell } from '../support/cells.js';
import { hooke } from '../support/closed-forms.js';
import { scratch } from '../support/files.js';
import { block } from '../support/grains.js';
import { equalLame, layeredBar, localLoad } from '../support/local-loads.js';
import { validate } from '../support/validation.js';

const recomputed = 'Buryachenko 2026, recomputed';
const size = [243, 243, 1];
/** The compact shape is scaled by the square of the radius, which these stresses undo. */
const loads = { swelling: { stress: 1 }, compact: { stress: 1 / 256 } };
const bump = (shape) => ({ shape, ...loads[shape], radius: 16, scheme: 'spectral', tolerance: 1e-8 });
const dilation = ({ channel }) => channel('strain xx')() + channel('strain yy')();

test('a sine wave in a uniform solid', async () => {
  const folder = scratch();
  const [volume, output, cells] = [join(folder, 'materials.nrrd'), join(folder, 'average.nrrd'), [16, 1, 1]];
  await writeVolume(volume, { ...cell(cells, () => 1), type: 'uint8' });
  // The study's own sine wave is longitudinal. This moment pushes along x and y at once.
  const moment = [[8, 8, 0], [8, 0, 0], [0, 0, 0]]; // prettier-ignore
  await new Engine().run('local-load', {
    ...{
      grid: { volume, spacing: [1, 1, 1], cells },
      moduli: [hooke(equalLame(1))],
      phases: [0],
      window: cells,
      output,
    },
    ...{ scheme: 'spectral', solver: 'displacements', tolerance: 1e-9, maxIterations: 10, centres: [[8, 0, 0]] },
    load: { shape: 'sine', radius: 8, moment, normal: [1, 0, 0] },
  });
  const { values } = await readVolume(output);
  const crest = (12 * values.length) / 16;
  validate('Sine wave: displacement along it and across it', {
    ...{ source: 'Closed form', absolute: 1e-12, ours: [values[crest + 3], values[crest + 4]] },
    expected: [3, 1].map((modulus) => 1 / (modulus * (Math.PI / 8) ** 2)),
  });
});

test('a bump in a uniform plane', async () => {
  for (const [shape, expected] of [
    ['swelling', 0.332425],
    ['compact', -0.0208333],
  ]) {
    const ours = dilation(await localLoad(block(size), [equalLame(1)], bump(shape)));
    validate(`Uniform plane, ${shape}: tr ε at the centre`, { source: 'Closed form', expected, ours, absolute: 1e-5 });
  }
});

test('a bump among stiff discs', async () => {
  const within = (place, offset) => ((place - 121 + offset + 243) % 9) - 4;
  const discs = cell(size, (x, y) => Number(within(x, 2) ** 2 + within(y, 1) ** 2 < 9));
  const cases = {
    swelling: [0.296093, [0.066, 0.029, 0.0083, 0.0044]],
    compact: [-0.0184749, [0.0073, 0.0015, 0.00034, 0.0002]],
  };
  for (const [shape, [centre, shells]] of Object.entries(cases)) {
    const results = [];
    for (const solver of ['displacements', 'strains', 'basic'])
      results.push(await localLoad(discs, [equalLame(1), equalLame(10)], { ...bump(shape), solver }));
    validate(`Discs, ${shape}: tr ε at the centre, by the three solvers`, {
      ...{ source: recomputed, relative: 1e-3 },
      ...{ expected: results.map(() => centre), ours: results.map(dilation) },
    });
    const meanOver = (first) => {
      const own = results[0].decay.filter(({ radius }) => radius >= first && radius < first + 9);
      const total = (value) => own.reduce((sum, shell) => sum + shell.cells * value(shell), 0);
      return Math.sqrt(total(({ strain }) => strain ** 2) / total(() => 1));
    };
    validate(`Discs, ${shape}: strain in the shells from 20 to 96`, {
      source: recomputed,
      expected: shells,
      ours: [20, 32, 64, 96].map(meanOver),
      relative: 0.1,
    });
  }
});

test('a layered bar gives its harmonic mean to the kernel', async () => {
  const { channel, kernel } = await layeredBar(32, { kernel: true });
  const closed = { source: 'Closed form', relative: 1e-3 };
  validate('Layered bar: mean strain at the centre and outside', {
    ...{ ...closed, expected: [0.612747, -0.087535] },
    ours: [0, 100].map((step) => channel('strain xx')(step)),
  });
  validate('Layered bar: stress of each phase at the centre', {
    ...{ ...closed, expected: [0, 1].map(() => 3.5 / Math.PI) },
    ours: [0, 1].map((phase) => channel(`phase ${phase}: stress xx`)()),
  });
  validate('Layered bar: E* from the kernel', {
    source: 'Closed form',
    expected: 1.81818,
    ours: kernel.modulus,
    relative: 0.02,
  });
});

test('the kernel of a uniform solid has its moduli', async () => {
  const { kernel } = await localLoad(block([32, 32, 32]), [equalLame(1)], { radius: 8, kernel: true });
  validate('Uniform solid, load of radius 8: λ + 2μ and μ from the kernel', {
    ...{ source: 'Closed form', expected: [3, 1], relative: 0.05 },
    ours: [kernel.modulus, kernel.shearModulus],
  });
});
