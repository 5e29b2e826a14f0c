// The cases of Moulinec and Suquet 1998, and their recomputation on the same pixels. Finer grids are in validation/.
import { describe, expect, test } from 'vitest';
import { invertModuli } from '../../app/mechanics/tensors';
import { cell, layers, speckle } from '../support/cells.js';
import { hooke, laminate } from '../support/closed-forms.js';
import { expectClose } from '../support/laws.js';
import {
  confined,
  fibreMaterials,
  hexagonalArray,
  load,
  original,
  squareArray,
  stresses,
  transverse,
} from '../support/loading.js';
import { mismatch, solve } from '../support/solve.js';

test('layers in shear act in series, with no ripple', async () => {
  const study = { ...original, path: [confined({ xy: 1e-3 }, { steps: 1 })], tolerance: 1e-10 };
  const { last, field } = await load(
    cell([32, 32, 1], (x) => Number(x < 16)),
    fibreMaterials(),
    study,
  );
  expectClose(last.stress[5] / 2e-3 / 44_113.857, 1, 1e-6);
  const row = [...(await field('strain-xy')).slice(0, 32)].map((strain) => 1000 * strain);
  expectClose(row, [...Array(16).fill(0.2713), ...Array(16).fill(1.7287)], 1e-6);
});

test.each([original, { scheme: 'spectral' }, {}])(
  'a square array flows at 79.56 MPa at 45°, with %j',
  async (method) => {
    const study = { ...method, ...transverse(45), tolerance: 1e-4 };
    const { last } = await load(squareArray(32), fibreMaterials({ yieldStress: 68.9 }), study);
    expectClose((2 * last.stress[5]) / 79.56, 1, 1e-3);
    expectClose(
      last.stress,
      [1, 1, 0, 0, 0, 1].map((part) => part * last.stress[5]),
      0.02,
    );
  },
);

test.each([
  ['square', 0, 152_978],
  ['square', 45, 128_102],
  ['hexagonal', 0, 139_959],
  ['hexagonal', 45, 139_876],
])('the %s array at %i° has a modulus of %i MPa', async (array, degrees, expected) => {
  const [pixels, width] = array === 'square' ? [squareArray(32), 1] : [hexagonalArray(32), Math.sqrt(3) / 2];
  const study = { ...original, ...transverse(degrees, 1), tolerance: 1e-8 };
  const { peakStress } = await load(pixels, fibreMaterials(), study, { voxelSize: [width, 1, 1] });
  expectClose(peakStress / 0.01 / expected, 1, 1e-4);
});

test.each([
  [0, 221.5],
  [45, 111.9],
])('with hardening, the square array at %i° ends at %d MPa', async (degrees, expected) => {
  const materials = fibreMaterials({ yieldStress: 68.9, hardening: 1171 });
  const { peakStress } = await load(squareArray(32), materials, { ...original, ...transverse(degrees) });
  expectClose(peakStress / expected, 1, 0.01);
});

test('a uniform solid needs no iteration, and has the plastic slope EH / (E + H)', async () => {
  const [matrix] = fibreMaterials({ yieldStress: 68.9, hardening: 1171 });
  const block = cell([4, 4, 1], () => 0);
  const held = await load(block, [matrix], { ...original, path: [confined({ xx: 1e-4 }, { steps: 1 })] });
  expect(held.iterations).toEqual([0]);
  const pulled = stresses(await load(block, [matrix], { ...original, ...transverse(0, 2), tolerance: 1e-10 }), 0);
  expect((pulled[1] - pulled[0]) / 0.005).toBeCloseTo(1151.43, 2);
});

// One iteration solves a thermal misfit in a uniform solid exactly if Γ C Γ = Γ.
test.each(['spectral', 'staggered', 'rotated', 'hourglass'])(
  'the Green operator of the %s scheme is a projector',
  async (scheme) => {
    const materials = [1e-5, 3e-5].map((expansion) => ({ young: 1000, poisson: 0.3, expansion }));
    const study = { scheme, solver: 'basic', path: [confined({}, { temperature: 400, steps: 1 })], tolerance: 1e-12 };
    const { iterations } = await load(speckle([6, 5, 4], 2), materials, study, { voxelSize: [1, 2, 3] });
    expect(iterations).toEqual([1]);
  },
);

describe('the linear studies', () => {
  const bare = { errorBudget: false, tolerance: 1e-8 };
  const pair = [1, 10].map((young) => ({ young, poisson: 0.3, conductivity: young, expansion: young * 1e-6 }));

  test.each(['basic', 'cg'])(
    'give the square array its modulus in the spectral scheme, with the solver %s',
    async (solver) => {
      const { engineering } = await solve(squareArray(32), fibreMaterials(), { ...bare, scheme: 'spectral', solver });
      expectClose(engineering.young[0] / 152_978, 1, 1e-4);
    },
  );

  test.each([original, { solver: 'basic' }])('give layers their closed forms and fields, with %j', async (method) => {
    const [stack, study] = [layers([15, 3, 3], 0), { ...bare, ...method }];
    const { stiffness, field } = await solve(stack, pair, { ...study, load: { direction: 'xy', strain: 1e-3 } });
    expect(mismatch(stiffness, laminate(pair.map(hooke), [2 / 3, 1 / 3], 0))).toBeLessThan(1e-6);
    const strains = Array.from({ length: 15 }, (_, x) => (x < 5 ? 1e-4 : 1e-3) / 0.7);
    expectClose([...(await field('strain-xy')).slice(0, 15)], strains, 1e-9);
    // Along x, the displacement y rises by twice the strain, less the mean rotation.
    const moved = await field('displacement-y');
    expectClose((moved[10] - moved[9]) / (2e-3 / 0.7 - 1e-3), 1, 0.05);
    const { conductivity } = await solve(stack, pair, { ...study, type: 'conductivity' });
    expectClose([conductivity[0][0], conductivity[1][1]], [1 / 0.7, 4], 1e-6);
  });

  test("give a mixture the expansion of Levin's formula", async () => {
    const mixture = speckle([6, 5, 4], 2);
    const { stiffness } = await solve(mixture, pair, { ...bare, ...original });
    const { expansion } = await solve(mixture, pair, { ...original, type: 'expansion', tolerance: 1e-8 });
    const compliances = invertModuli(stiffness)
      .inverse.slice(0, 3)
      .flatMap((row) => row.slice(0, 3));
    const compressibility = compliances.reduce((total, part) => total + part);
    const expected = 1 + (9 * (compressibility - 1.2)) / (0.12 - 1.2);
    expectClose((1e6 * (expansion[0] + expansion[1] + expansion[2])) / 3, expected, 1e-5);
  });

  test('keep the basic scheme from diverging on carbon fibres, and refuse faces in the spectral one', async () => {
    const fibres = [squareArray(8), ['Epoxy', 'Carbon fibre along z']];
    const [basic, usual] = [await solve(...fibres, { ...bare, solver: 'basic' }), await solve(...fibres, bare)];
    expect(mismatch(basic.stiffness, usual.stiffness)).toBeLessThan(1e-6);
    await expect(solve(...fibres, { scheme: 'spectral', boundary: 'mirror' })).rejects.toThrow('is periodic');
  });
});
