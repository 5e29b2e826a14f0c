import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { suggestRecipe } from '../../app/project/suggest';
import { cell, writeNrrd } from '../support/cells.js';
import { cement, data, hasData, isThorough, scratch } from '../support/files.js';
import { pipelineOn, segmented } from '../support/imaging.js';
import { cylinderScan, normalFrom } from '../support/phantoms.js';
import { slowTest } from '../support/slow.js';
import { pipelineOf, solve } from '../support/solve.js';

async function byDefault(pipeline, input) {
  const recipe = await suggestRecipe(input, pipeline);
  return { recipe, fractions: (await pipeline.with(recipe).phases()).map(({ fraction }) => fraction) };
}

describe.runIf(isThorough)('the default path, on a tilted cylinder in air with noise, blur and cupping', () => {
  test.each([
    [1, 0.08],
    [2, 0.12],
    [3, 0.22],
  ])('finds a porosity of five percent to within 0.25 points (seed %i, noise %d)', async (seed, noise) => {
    const scan = cylinderScan({
      size: [176, 176, 128],
      radius: 76,
      balls: [{ grey: 0, share: 0.05, radii: [3, 7] }],
      seed,
      noise,
    });
    const pipeline = pipelineOn(scan);
    const { recipe, fractions } = await byDefault(pipeline, pipeline.input);
    expect(recipe.specimen).not.toBe('none');
    expect(Math.abs(fractions[0] - scan.fractions[0])).toBeLessThan(0.0025);
  });

  test.each([1, 2])('finds each of three phases to within one point (seed %i)', async (seed) => {
    const scan = cylinderScan({
      balls: [
        { grey: 2, share: 0.15, radii: [5, 9] },
        { grey: 0, share: 0.06, radii: [3, 7] },
      ],
      seed,
    });
    const pipeline = pipelineOn(scan);
    const { fractions } = await byDefault(pipeline, pipeline.input);
    const [bright, pores] = scan.fractions;
    expect(fractions).toHaveLength(3);
    [pores, 1 - pores - bright, bright].forEach((truth, phase) =>
      expect(Math.abs(fractions[phase] - truth)).toBeLessThan(0.01),
    );
  });
});

describe.skipIf(!hasData)('the default path, on real scans', () => {
  slowTest('masks the bone core, whose fraction is then 19 to 22 %', async () => {
    const input = { scan: { path: data('scans/trabecular-core-495') } };
    const pipeline = pipelineOf(input);
    const { recipe, fractions } = await byDefault(pipeline, input);
    const plain = (await pipeline.with({ ...input, specimen: 'auto' }).phases())[1].fraction;
    expect(recipe.specimen).toBe('auto');
    for (const bone of [fractions[1], plain]) expect(Math.abs(bone - 0.205)).toBeLessThan(0.015);
  });

  slowTest.each([cement, data('scans/trabecular-bone-200'), data('scans/fiberform-100')])(
    'leaves %s unmasked, in two phases',
    async (path) => {
      const { recipe } = await byDefault(pipelineOf({ scan: { path } }), { scan: { path } });
      expect([recipe.specimen, recipe.phases.length]).toEqual(['none', 2]);
    },
  );
});

describe('masks', () => {
  const rod = cylinderScan({ size: [100, 100, 40], radius: 40, tilt: 0.1, balls: [], cupping: 0 });
  const threshold = { method: 'threshold', values: [18000] };

  test.each(['auto', 'cylinder'])('%s counts no air as pore, and holds the inscribed square', async (specimen) => {
    const pipeline = pipelineOn(rod, { specimen, segment: threshold });
    const { voxels, innerBox } = await pipeline.mask();
    expect((await pipeline.phases())[0].voxels).toBe(0);
    expect(voxels / rod.volume).toBeGreaterThan(0.9);
    expect(innerBox.size[0] * innerBox.size[1] * innerBox.size[2]).toBeGreaterThan(0.85 * 2 * 40 ** 2 * 40);
  });

  test.each([1, 2, 3, 5])(
    'a lattice of %i cells that fills the scan is not masked, though it misses the corners',
    async (cells) => {
      const onStrut = (place) => Math.abs(((place + 0.5) % (60 / cells)) - 30 / cells) < 8 / cells;
      const pipeline = pipelineOn(cell([60, 60, 60], (...place) => Number(place.filter(onStrut).length >= 2)));
      expect((await suggestRecipe(pipeline.input, pipeline)).specimen).toBe('none');
    },
  );

  test('a turned box is fitted, and a study solves only what lies inside', async () => {
    const [cosine, sine] = [Math.cos(0.35), Math.sin(0.35)];
    const block = cell(
      [80, 80, 12],
      (x, y) =>
        100 *
        (Math.abs((x - 40) * cosine + (y - 40) * sine) < 28 && Math.abs((y - 40) * cosine - (x - 40) * sine) < 20),
    );
    const phases = [
      { label: 0, material: 'void' },
      { label: 1, material: { young: 500, poisson: 0.3 } },
    ];
    const { results } = await runProject(
      pipelineOn(block, { specimen: 'box', phases, studies: [{ type: 'stiffness' }] }),
    );
    expect(results.phases[0].fraction).toBe(0);
    expect(results.specimen.voxels / (56 * 40 * 12)).toBeGreaterThan(0.85);
    expect(results.studies.stiffness.engineering.young[0]).toBeCloseTo(500, 1);
    expect(results.studies.stiffness.warnings.join()).toMatch(/largest box inside the specimen/);
  });
});

describe('methods', () => {
  const normal = normalFrom(5);
  const edge = (x, place) => 1 / (1 + Math.exp(-1.6 * (x + 0.5 - place)));

  test('ISO-50 lies halfway between the peaks, however unequal; a known density is met', async () => {
    const scan = cell([60, 40, 40], (x) => (x < 6 ? 1000 : 3000) + 150 * normal(), Uint16Array);
    expect(Math.abs((await segmented(scan, { segment: { method: 'iso50' } })).thresholds[0] - 2000)).toBeLessThan(25);
    const { counts } = await segmented(scan, { segment: { method: 'density', density: 2.16, solidDensity: 2.7 } });
    expect(counts[1] / scan.values.length).toBeCloseTo(0.8, 2);
  });

  test('the watershed grows no shell of the middle phase between the dark and the bright one', async () => {
    const scan = cell([60, 20, 150], (x) => 20 + 200 * edge(x, 20) - 100 * edge(x, 40) + 4 * normal());
    const row = async (method) =>
      [...(await segmented(scan, { segment: { method, classes: 3 } })).values.subarray(64 * 1200, 64 * 1200 + 60)].join(
        '',
      );
    expect(await row('otsu')).toMatch(/^0+1+2+1+$/);
    expect(await row('watershed')).toBe('0'.repeat(20) + '2'.repeat(20) + '1'.repeat(20));
  });

  test('a local threshold follows a drift that no single one can', async () => {
    const truth = cell([192, 32, 32], (x, y, z) => Number(((x >> 2) + (y >> 2) + (z >> 2)) % 2));
    const scan = cell(truth.size, (x, y, z) => 30 + 0.6 * x + 70 * truth.values[(z * 32 + y) * 192 + x] + 4 * normal());
    const wrong = async (segment) =>
      (await segmented(scan, { segment })).values.filter((label, voxel) => label !== truth.values[voxel]).length /
      truth.values.length;
    expect(await wrong({ method: 'otsu' })).toBeGreaterThan(0.1);
    expect(await wrong({ method: 'local' })).toBeLessThan(0.002);
  });

  test('three strokes tell apart two phases that differ only in texture, and a third', async () => {
    const scan = cell(
      [90, 30, 30],
      (x) => (x < 60 ? 1000 : 1400) + (x < 30 ? 10 : 200) * (x < 60) * normal(),
      Uint16Array,
    );
    const strokes = [0, 1, 2].map((label) => ({
      label,
      points: Array.from({ length: 30 }, (_, y) => [15 + 30 * label, y, 15]),
    }));
    const { values } = await segmented(scan, { segment: { method: 'classifier', strokes } });
    expect(
      values.filter((label, voxel) => label === Math.floor((voxel % 90) / 30)).length / values.length,
    ).toBeGreaterThan(0.93);
  });

  test('labels made elsewhere are used if they have the size of the scan', async () => {
    const scan = cell([6, 5, 4], (x) => x);
    const labelsOf = (size) => ({
      segment: {
        method: 'labels',
        path: writeNrrd(
          join(scratch(), 'labels.nrrd'),
          cell(size, (x, y) => (y < 1 ? 7 : 9)),
        ),
      },
    });
    expect(await pipelineOn(scan, labelsOf([6, 5, 4])).segmented()).toMatchObject({ labels: [7, 9], counts: [24, 96] });
    await expect(pipelineOn(scan, labelsOf([6, 5, 5])).segmented()).rejects.toThrow(
      /are 6 × 5 × 5 voxels, but the prepared scan is 6 × 5 × 4/,
    );
  });

  test('partial volumes give a layer of 7.3 voxels its true share, in the fractions and in the boxels', async () => {
    const scan = cell([20, 4, 4], (x) => (x < 7 ? 150 : x === 7 ? 80 : 50));
    const recipe = { segment: { method: 'threshold', values: [100] }, partialVolume: true };
    expect((await pipelineOn(scan, recipe).phases())[1].fraction).toBeCloseTo(0.365, 3);
    for (const boxel of [1, 4]) {
      const { conductivity } = await solve(
        scan,
        [{ conductivity: 1 }, { conductivity: 10 }],
        { type: 'conductivity' },
        { ...recipe, grid: { boxel } },
      );
      expect(conductivity[0][0]).toBeCloseTo(1 / (0.635 + 0.0365), 2);
      expect(conductivity[1][1]).toBeCloseTo(0.635 + 3.65, 2);
    }
  });
});

describe('clean-up of a slab with a hole, a slit, a speck and a whisker', () => {
  const inSlab = (x, y, z) => z < 8 && String([x, y, z]) !== '3,3,3' && x !== 10;
  const labels = cell([16, 8, 16], (x, y, z) =>
    Number(inSlab(x, y, z) || String([x, y, z]) === '5,5,13' || (x === 14 && y === 4)),
  );
  const probes = [
    [3, 3, 3],
    [10, 4, 3],
    [5, 5, 13],
    [14, 4, 12],
    [6, 4, 4],
  ];

  test.each([
    [{ op: 'islands', smallerThan: 2 }, [0, 0, 0, 1, 1]],
    [{ op: 'holes', smallerThan: 1000 }, [1, 0, 1, 1, 1]],
    [{ op: 'open' }, [0, 0, 0, 0, 1]],
    [{ op: 'close' }, [1, 1, 1, 1, 1]],
    [{ op: 'merge' }, [0, 0, 0, 0, 0]],
  ])('%j', async (step, expected) => {
    const { at, counts, values } = await segmented(labels, { segment: { method: 'labels' }, clean: [step] });
    expect(probes.map((place) => at(...place))).toEqual(expected);
    expect(counts[1]).toBe(values.filter(Boolean).length);
  });
});
