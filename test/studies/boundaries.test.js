import { describe, expect, test } from 'vitest';
import { cell, layers, randomFrom, speckle } from '../support/cells.js';
import { mismatch, solve } from '../support/solve.js';

const soft = { young: 2000, poisson: 0.35, conductivity: 2 };
const stiff = { young: 70000, poisson: 0.2, conductivity: 90 };

function reflected({ size, values }) {
  const fold = (place, axis) => Math.min(place, 2 * size[axis] - 1 - place);
  return cell(
    size.map((side) => 2 * side),
    (x, y, z) => values[fold(x, 0) + size[0] * (fold(y, 1) + size[1] * fold(z, 2))],
  );
}

describe('a mirror boundary', () => {
  const image = speckle([7, 10, 9], 3, 5);

  test.each([
    ['stiffness', 'hex8'],
    ['stiffness', 'rotated'],
    ['conductivity', 'hex8'],
    ['conductivity', 'face-flux'],
  ])('gives the %s of the reflected image, with %s', async (type, scheme) => {
    const materials = [scheme === 'rotated' ? { ...soft, young: 500 } : 'void', soft, stiff];
    const study = { type, scheme, tolerance: 1e-7 };
    const mirrored = await solve(image, materials, { ...study, boundary: 'mirror' });
    expect(mismatch(mirrored[type], (await solve(reflected(image), materials, study))[type])).toBeLessThan(1e-6);
  });

  test('is recommended where opposite faces differ, and not for a unit cell', async () => {
    const ball = (centre) => cell([20, 20, 20], (x, y, z) => Number(Math.hypot(x - centre, y - 9.5, z - 9.5) < 7));
    const [cut, whole] = [await solve(ball(1), [soft, stiff]), await solve(ball(9.5), [soft, stiff])];
    expect([cut.faces.recommended, whole.faces.recommended]).toEqual(['mirror', 'periodic']);
    expect(cut.faces.reason).toContain('across x differ');
    expect(cut.faces.mismatch[0]).toBeCloseTo((Math.PI * 48) / 400, 1);
  });

  test('warns of tilted fibres, and not of straight ones', async () => {
    const fibres = (slope) =>
      cell([24, 24, 24], (x, y, z) => Number(Math.hypot(((x + slope * z) % 12) - 5.5, (y % 12) - 5.5) < 4));
    const warnings = async (slope) =>
      (await solve(fibres(slope), [soft, stiff], { boundary: 'mirror' })).warnings.join();
    expect(await warnings(0.5)).toContain('tilted in the plane xz');
    expect(await warnings(0)).toBe('');
  });
});

describe('a specimen test', () => {
  const between = (image, materials, study, recipe) =>
    solve(image, materials, { boundary: 'specimen', tolerance: 1e-7, ...study }, recipe);

  test.each(['x', 'y', 'z'])("of a block between sliding platens along %s gives Young's modulus", async (axis) => {
    const block = cell([6, 9, 15], () => 0);
    const found = await between(
      block,
      [stiff],
      { axis, platens: 'sliding', load: { strain: -0.001 } },
      { voxelSize: 0.5 },
    );
    const length = { x: 3, y: 4.5, z: 7.5 }[axis];
    expect(found.apparentModulus / 70000).toBeCloseTo(1, 6);
    expect(found.displacement / (-0.001 * length)).toBeCloseTo(1, 6);
    expect(found.force / ((-70 * 3 * 4.5 * 7.5) / length)).toBeCloseTo(1, 6);
  });

  test('between bonded platens rises from that modulus to the confined one as the block flattens', async () => {
    const modulus = async (size) =>
      (
        await between(
          cell(size, () => 0),
          [soft],
        )
      ).apparentModulus;
    const confined = (2000 * 0.65) / (1.35 * 0.3);
    expect((await modulus([4, 4, 80])) / 2000).toBeCloseTo(1.005, 2);
    expect((await modulus([100, 100, 2])) / confined).toBeCloseTo(0.975, 1);
  });

  test('of a masked rod refers to the section of the rod, with all its voxels', async () => {
    const rod = cell([48, 44, 20], (x, y) => (Math.hypot(x - 22, y - 21) < 15 ? 200 : 10));
    const recipe = { specimen: 'auto', segment: { method: 'threshold', values: [100] } };
    const found = await between(rod, ['void', stiff], { platens: 'sliding' }, recipe);
    expect(found.apparentModulus / 70000).toBeCloseTo(1, 2);
    expect(found.area / (Math.PI * 225)).toBeCloseTo(1, 1);
  });

  test('of layers conducts as resistors in series, or side by side', async () => {
    const image = layers([6, 9, 15], 2);
    const share = image.values.reduce((total, label) => total + label) / image.values.length;
    const [across, along] = await Promise.all(
      ['z', 'x'].map((axis) => between(image, [soft, stiff], { type: 'conductivity', axis })),
    );
    const mean = 2 * (1 - share) + 90 * share;
    expect(across.scheme).toBe('face-flux');
    expect(across.apparentConductivity * ((1 - share) / 2 + share / 90)).toBeCloseTo(1, 6);
    expect([along.apparentConductivity / mean, along.tortuosity]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });

  test('of a staircase channel has the tortuosity of its length', async () => {
    const channel = cell([3, 21, 20], (x, y, z) => Number(x === 1 && (y === z || y === z + 1)));
    const { tortuosity } = await between(channel, ['void', stiff], { type: 'conductivity' });
    // 40 voxels in a row. The flow crosses 38 faces, less what each end shares between its two voxels.
    expect(tortuosity).toBeCloseTo((40 * (37 + 2 * 0.375)) / 400, 4);
  });

  test('that is parted says so, and a load across it is refused', async () => {
    const random = randomFrom(1);
    const parted = cell([8, 8, 8], (x, y, z) => Number(z !== 4 && random() < 0.9));
    const found = await between(parted, ['void', stiff]);
    expect([found.apparentModulus, found.warnings[0]]).toEqual([0, expect.stringContaining('no load path along z:')]);
    await expect(between(parted, ['void', stiff], { load: { direction: 'x' } })).rejects.toThrow(
      'along z has no load along x',
    );
  });
});
