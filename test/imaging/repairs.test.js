// What is in a scan but is no measurement, and scans that are segmented already.
import { describe, expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { pipelineOn } from '../support/imaging.js';
import { normalFrom } from '../support/phantoms.js';
import { readByDefault, smallScan as size, withPores } from '../support/reading.js';
import { box, rod, total } from '../support/solids.js';

describe('what is no measurement changes nothing', async () => {
  const truth = await withPores(rod(20), 0.02);
  const changed = (greyAt, Values = Uint16Array) =>
    cell(size, (x, y, z) => greyAt(truth.scan.values[(z * 56 + y) * 56 + x], x, y, z), Values);
  const isOutside = (x, y) => Math.hypot(x - 27.5, y - 27.5) > 27;
  const { porosity } = await readByDefault(truth.scan);

  test.each([
    ['padding', changed((grey, x, y) => (isOutside(x, y) ? -32_768 : grey - 30_000), Int16Array)],
    ['padding', changed((grey, x, y) => (isOutside(x, y) ? NaN : grey / 1e5), Float32Array)],
    [
      'outliers',
      changed((grey, x, y, z) => (x % 17 === 3 && y % 19 === 9 && z % 11 === 5 ? 1e6 * (x - 25) : grey), Float32Array),
    ],
    ['invert', changed((grey) => 60_000 - grey)],
  ])('it is mended by %s', async (op, scan) => {
    const read = await readByDefault(scan);
    expect(read.recipe.prepare).toMatchObject([{ op }]);
    expect(read.porosity / porosity).toBeCloseTo(1, 1);
    expect(read.doubts).toEqual(op === 'invert' ? ['inverted'] : []);
  });

  test('blank slices are cropped', async () => {
    const read = await readByDefault(changed((grey, _, __, z) => (z < 3 || z > 37 ? 0 : grey)));
    expect(read.recipe.prepare).toEqual([{ op: 'crop', from: [0, 0, 3], size: [56, 56, 35] }]);
  });

  test.each([0.02, 0])(
    'the blurred rim of a block that fills the scan is cropped, at a porosity of %d',
    async (share) => {
      const block = await withPores(box(28, 28, 30), share);
      const read = await readByDefault(block.scan);
      expect(read.recipe.prepare).toMatchObject([{ op: 'crop', size: [expect.any(Number), expect.any(Number), 40] }]);
      expect(read.doubts).toContain('cropped-rim');
      const [inner] = read.recipe.prepare;
      const porosity = total(block.pores) / inner.size.reduce((count, side) => count * side);
      expect(Math.abs(read.porosity - porosity)).toBeLessThan(Math.max(0.12 * porosity, 0.0005));
    },
  );

  test("a cone beam's shadow is cropped, and is no defect", async () => {
    const normal = normalFrom(2);
    const shaded = (x, y, z) => (z > 94 - Math.hypot(x - 20, y - 20) / 3 ? 0.55 : 1);
    const scan = cell(
      [40, 40, 100],
      (x, y, z) => 5000 + 20_000 * (Math.hypot(x - 20, y - 20) < 16) * shaded(x, y, z) + 500 * normal(),
      Uint16Array,
    );
    const read = await readByDefault(scan);
    expect([read.pores.count, read.solids.length]).toEqual([0, 1]);
    expect(read.recipe.prepare[0].size[2]).toBeGreaterThan(75);
  });
});

describe('a label map', () => {
  const isPore = (x, y, z) => Math.hypot((x % 12) - 5.5, (y % 12) - 5.5, (z % 12) - 5.5) < 3.3;
  const porosity = total(cell([12, 12, 12], isPore).values) / 12 ** 3;

  test('of 300 grains has its zero as the pores', async () => {
    const grainOf = (...place) =>
      1 + ((37 * place.reduce((number, index) => 7 * number + Math.floor(index / 7), 0)) % 300);
    const read = await readByDefault(
      cell([48, 48, 48], (...place) => (isPore(...place) ? 0 : grainOf(...place)), Uint16Array),
    );
    expect([read.porosity, read.doubts]).toEqual([porosity, []]);
  });

  test('with 1 for pore is swapped, with a doubt that offers to swap it back', async () => {
    const scan = cell([36, 36, 36], isPore);
    const read = await readByDefault(scan);
    expect([read.porosity, read.doubts]).toEqual([porosity, ['inverted']]);
    const answers = { ...read.results.doubts[0].alternatives[0].answers, specimen: 'none' };
    expect((await readByDefault(scan, { answers })).porosity).toBe(1 - porosity);
  });

  test('is binned by the majority, on reading or after, and gains no label', async () => {
    // Each block of 2³ has five voxels of one label and three of the other.
    const scan = cell([8, 4, 4], (x, y, z) => ((x % 2) + 2 * (y % 2) + 4 * (z % 2) < 3 === x < 2 ? 10 : 200));
    const first = pipelineOn(scan);
    const { input } = first;
    const labels = { segment: { method: 'labels' } };
    for (const recipe of [{ scan: { ...input.scan, bin: 2 } }, { prepare: [{ op: 'bin' }] }]) {
      const binned = await first.with({ ...input, ...labels, ...recipe }).segmented();
      expect([binned.labels, binned.counts]).toEqual([
        [10, 200],
        [12, 4],
      ]);
    }
  });
});
