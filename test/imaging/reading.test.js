// Scans of known shapes, projected and reconstructed, and read with nothing told.
import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { randomFrom } from '../support/cells.js';
import { drawSpecimen } from '../support/families.js';
import { pipelineOn } from '../support/imaging.js';
import { isRight, readByDefault, smallScan as size, withPores } from '../support/reading.js';
import { alongX, ball, box, cropped, moved, Phantom, rod, total, turned, union, without } from '../support/solids.js';

const phases = [
  { label: 0, name: 'pore', material: 'void' },
  { label: 1, name: 'solid', material: { young: 1000, poisson: 0.3 } },
];

describe('the simulated scanner', () => {
  const greysOf = ({ values }, holds) =>
    values.filter((_, voxel) => holds(Math.hypot((voxel % 56) - 27.5, (Math.floor(voxel / 56) % 56) - 27.5)));
  const mean = (values) => total(values) / values.length;
  const spread = (values, middle = mean(values)) =>
    Math.sqrt(mean(Array.from(values, (value) => (value - middle) ** 2)));
  const disc = new Phantom(size, rod(22));

  test('gives a thin object the mean attenuation of its spectrum, and cups a thick one', async () => {
    const [thin, thick] = [
      await disc.scan({ attenuation: 1e-4, photons: 1e12 }),
      await disc.scan({ attenuation: 0.05 }),
    ];
    // Three energies, with 30, 40 and 30 % of the photons.
    const expected = 10_000 + 30_000 * (0.3 * 1.9 + 0.4 * 0.9 + 0.3 * 0.55);
    expect(mean(greysOf(thin, (radius) => radius < 18)) / expected).toBeCloseTo(1, 2);
    expect(mean(greysOf(thin, (radius) => radius > 25 && radius < 28)) / 10_000).toBeCloseTo(1, 2);
    expect(mean(greysOf(thick, (radius) => radius < 5))).toBeLessThan(
      0.96 * mean(greysOf(thick, (radius) => radius > 17 && radius < 19)),
    );
  });

  test('halves its noise with four times the photons', async () => {
    const noise = async (photons) =>
      spread(greysOf(await new Phantom(size, () => 1).scan({ photons }), (radius) => radius < 20));
    expect((await noise(5e3)) / (await noise(2e4))).toBeCloseTo(2, 1);
  });
});

describe('a dense part', () => {
  const pipe = turned(without(rod(23, 15), rod(9), alongX(rod(4))), 0.4, 0.05);

  test('has its bores outside, and its pores measured within their range', async () => {
    const truth = await withPores(pipe, 0.012);
    const read = await readByDefault(truth.scan, { voxelSize: 0.1 });
    expect([read.recipe.specimen, read.doubts, isRight(read, truth)]).toEqual(['part', [], true]);
    expect(Math.abs(read.results.specimen.volume / (1e-3 * truth.volume) - 1)).toBeLessThan(0.01);
    expect(read.range.low).toBeLessThan(truth.porosity);
    expect(read.range.high).toBeGreaterThan(truth.porosity);
    expect(read.porosity).toBeCloseTo(read.results.phases[0].fraction, 5);
  });

  test('with no pore has none, and still has a range', async () => {
    const read = await readByDefault(await new Phantom(size, pipe).scan({ attenuation: 0.04 }));
    expect([read.pores.count, read.solids.length, read.doubts]).toEqual([0, 1, []]);
    expect(read.range.high).toBeGreaterThan(0);
  });

  test('in a convex mask is doubted, since its bore counts as pore', async () => {
    const { results } = await runProject(
      pipelineOn(await new Phantom(size, pipe).scan(), { specimen: 'auto', phases }),
    );
    expect(results.doubts.map(({ code }) => code)).toEqual(['outside-air']);
  });

  test.each([
    [12, 0],
    [12, 0.5],
    [20, 0.3],
  ])(
    'shows a disc one voxel thick and %i across, %d off the grid, with its √area and volume',
    async (across, shift) => {
      const phantom = new Phantom(size, rod(24));
      phantom.paint([2, -1, shift], across, rod(across / 2, 0.5), 0);
      const { pores } = await readByDefault(await phantom.scan());
      expect(pores.count).toBe(1);
      expect(Math.abs(pores.pores[0].rootArea / ((across / 2) * Math.sqrt(Math.PI)) - 1)).toBeLessThan(0.15);
      expect(Math.abs(pores.pores[0].volume / ((Math.PI * across ** 2) / 4) - 1)).toBeLessThan(0.15);
      expect(pores.pores[0]).toMatchObject({
        shape: 'lack of fusion',
        open: 'closed',
        confidence: expect.closeTo(1, 3),
      });
    },
  );

  test('has no false defects in its middle, where noise and cupping are worst', async () => {
    const disc = union(moved(rod(26, 5), [0, 0, -12]), rod(9, 17));
    const { pores } = await readByDefault(await new Phantom(size, disc).scan({ attenuation: 0.05, photons: 2500 }));
    expect(pores.count).toBe(0);
  });

  test('with two dozen holes is still a part, and asks whether they are pores', async () => {
    const holes = (x, y) => Math.hypot(((x + 125) % 10) - 5, ((y + 125) % 10) - 5) - 2.8;
    const read = await readByDefault(await new Phantom([76, 76, 24], without(box(25, 25, 6), holes)).scan());
    expect([read.recipe.specimen, read.porosity, read.doubts]).toEqual(['part', 0, ['specimen']]);
  });

  test('doubts a porosity of few pores, most of which are near the limit', async () => {
    const truth = await drawSpecimen('impeller', 150_060);
    const read = await readByDefault(truth.scan);
    expect(read.doubts).toEqual(['faint-pores']);
    expect(read.range.high).toBeGreaterThan(truth.porosity);
  });

  test('says when a limit lies within the range of its porosity', async () => {
    const { scan, porosity } = await withPores(rod(20), 0.02);
    const verdictAt = async (limit) =>
      (await readByDefault(scan, { studies: [{ type: 'pores', limits: { porosity: limit } }] })).pores.verdicts[0]
        .verdict;
    expect([await verdictAt(porosity), await verdictAt(2 * porosity)]).toEqual(['close', 'pass']);
  });

  test('asks about a channel that is as narrow as a crack', async () => {
    const scan = await new Phantom(size, without(box(20, 18, 16), alongX(rod(1.9)))).scan();
    const { results } = await readByDefault(scan);
    expect(results.doubts[0]).toMatchObject({ code: 'cavity', message: expect.stringContaining('channel') });
    const marked = await readByDefault(scan, { surface: { designed: [results.doubts[0].alternatives[0].designed] } });
    expect([marked.porosity, marked.doubts]).toEqual([0, []]);
  });

  test('has a narrow crack in its surface as an open defect, and a wide notch outside', async () => {
    const cuts = union(moved(box(8, 30, 0.5), [20, 0, 0.5]), moved(box(8, 30, 3), [-20, 0, 0]));
    const read = await readByDefault(await new Phantom(size, without(box(22, 15, 16), cuts)).scan());
    expect(read.pores.pores).toMatchObject([{ open: 'open', x: expect.closeTo(28 + 17, -0.5) }]);
    expect(Math.abs(read.pores.pores[0].volume / (10 * 30) - 1)).toBeLessThan(0.25);
  });

  test('asks about a large sealed cavity, which one point marks as designed', async () => {
    const scan = await new Phantom(size, without(box(22, 20, 16), ball(8))).scan();
    const { results } = await readByDefault(scan);
    expect(results.doubts).toMatchObject([{ code: 'cavity' }]);
    const marked = await readByDefault(scan, { surface: { designed: [results.doubts[0].alternatives[0].designed] } });
    expect([marked.porosity, marked.doubts]).toEqual([0, []]);
  });

  test('has its dense inclusions counted, though they pass the top of the grey scale', async () => {
    const phantom = new Phantom(size, rod(24));
    for (const centre of [
      [-9, 5, -9],
      [8, -7, 8],
    ])
      phantom.paint(centre, 3, ball(3), 5);
    const read = await readByDefault(await phantom.scan(), {
      studies: [{ type: 'pores' }, { id: 'dense', type: 'pores', phase: 'solid 2' }],
    });
    expect([read.pores.count, read.results.studies.dense.count]).toEqual([0, 2]);
    expect(Math.abs(read.results.studies.dense.pores[0].diameter / 6 - 1)).toBeLessThan(0.12);
  });

  test('loses its tube, unless the user keeps it', async () => {
    const core = new Phantom(size, rod(18));
    const pores = core.scatter(randomFrom(3), rod(18), { wanted: 500, radii: [2, 3.2], skin: 2 });
    const porosity = total(pores) / total(core.values);
    const scan = await core
      .replace(pores, 0)
      .replace(core.sample(without(rod(26), rod(20))), 0.35)
      .scan();
    const read = await readByDefault(scan);
    expect([read.solids.length, isRight(read, { porosity }), read.doubts]).toEqual([1, true, []]);
    expect((await readByDefault(scan, { answers: { holder: 'keep' } })).solids).toHaveLength(2);
  });

  test.each([
    ['round', rod(24), rod(20)],
    ['square', box(19, 19, Infinity), box(15, 15, Infinity)],
  ])('keeps a dense coating that is %s, and asks whether it is a sleeve', async (_, whole, core) => {
    const phantom = new Phantom(size, whole);
    const coat = phantom.sample(without(whole, core));
    const second = total(coat) / total(phantom.values);
    const read = await readByDefault(await phantom.replace(coat, 1.7).scan({ attenuation: 0.03 }));
    expect([read.doubts, isRight(read, { porosity: 0, second })]).toEqual([['holder'], true]);
  });

  test('is doubted where its export has clipped the air and the solid', async () => {
    const { values } = (await withPores(rod(23), 0.012)).scan;
    const narrow = Uint8Array.from(values, (grey) => Math.max(0, Math.min(255, (grey - 12_000) / 95)));
    expect((await readByDefault({ size, values: narrow })).doubts).toContain('clipped');
  });

  test.each(['otsu', 'local', 'iso50'])('with 0.1 %% of pores is not split in two by %s', async (method) => {
    const { scan, porosity } = await withPores(rod(23), 0.001, { radii: [2.6, 3], scanner: { attenuation: 0.05 } });
    for (const specimen of ['auto', 'part']) {
      const [pores] = await pipelineOn(scan, { specimen, segment: { method } }).phases();
      expect(pores.fraction / porosity).toBeGreaterThan(0.4);
      expect(pores.fraction / porosity).toBeLessThan(1.6);
    }
  });
});

describe('a crop with no air', () => {
  const inner = (scan) => cropped(scan, [11, 11, 0], [34, 34, 40]);

  test('of one material is not made porous, and a method that splits its peak is doubted', async () => {
    const scan = inner(await new Phantom(size, rod(27)).scan({ attenuation: 0.05 }));
    const read = await readByDefault(scan);
    expect([read.porosity, read.solids.length, read.doubts]).toEqual([0, 1, []]);
    expect((await runProject(pipelineOn(scan, { segment: { method: 'otsu' } }))).results.doubts).toMatchObject([
      { code: 'split-peak' },
    ]);
  });

  test('with one round void in its middle is not inverted, but asks', async () => {
    const phantom = new Phantom(size, without(rod(27), ball(9)));
    const read = await readByDefault(inner(await phantom.scan()));
    expect([read.doubts, isRight(read, { porosity: (4.189 * 9 ** 3) / (34 * 34 * 40) })]).toEqual([['inverted'], true]);
  });

  test('of particles in a polymer is taken for two solids and doubted, until the user says which it is', async () => {
    const phantom = new Phantom(size, rod(27), 0.35);
    const particles = phantom.scatter(randomFrom(5), rod(27), { wanted: 9000, radii: [2.5, 4], skin: 0, gap: 2 });
    const second = total(inner({ size, values: particles }).values) / (34 * 34 * 40);
    const scan = inner(await phantom.replace(particles, 1).scan());
    const read = await readByDefault(scan);
    expect([read.doubts, isRight(read, { porosity: 0, second })]).toEqual([['dark-phase'], true]);
    const range = await (await read.pipeline.image()).thresholdRange();
    expect([range.low[1] < range.used[1], range.high[1] > range.used[1]]).toEqual([true, true]);
    const told = await readByDefault(scan, { answers: { empty: 'darkest' } });
    expect(told.porosity).toBeCloseTo(1 - second, 1);
    expect(told.doubts).toEqual([]);
  });
});

test('a masked specimen gives its partial volumes to the solver', async () => {
  const scan = await new Phantom(size, box(15.3, 10.2, Infinity)).scan();
  const studies = [
    { type: 'stiffness', boundary: 'specimen', platens: 'sliding', errorBudget: false, refinePeaks: false },
  ];
  const recipe = { specimen: 'part', segment: { method: 'contrast' }, partialVolume: true, phases, studies };
  const { force, displacement } = (await runProject(pipelineOn(scan, recipe))).results.studies.stiffness;
  expect(Math.abs(force / displacement / ((1000 * 30.6 * 20.4) / 40) - 1)).toBeLessThan(0.02);
});

test('a porous body that a recipe reads as a part is doubted', async () => {
  const waves = (x, y, z) => 2 * (Math.cos(x / 2) + Math.cos(y / 2) + Math.cos(z / 2));
  const scan = await new Phantom(size, without(rod(25), waves)).scan();
  const recipe = { specimen: 'part', segment: { method: 'contrast' }, phases };
  expect((await runProject(pipelineOn(scan, recipe))).results.doubts).toMatchObject([{ code: 'outside-air' }]);
});

test('no mask cuts solid from a test of the whole specimen', async () => {
  const legs = [-1, 1].flatMap((x) => [-1, 1].map((y) => moved(rod(4), [13 * x, 13 * y, 0])));
  const table = union(without(box(18, 18, Infinity), box(30, 30, 14)), ...legs);
  const scan = await new Phantom(size, table).scan();
  const studies = [{ type: 'stiffness', boundary: 'specimen', errorBudget: false, refinePeaks: false }];
  const stiffnessIn = async (specimen) => {
    const recipe = { specimen, segment: { method: 'threshold', values: [25_000] }, phases, studies };
    const { force, displacement } = (await runProject(pipelineOn(scan, recipe))).results.studies.stiffness;
    return force / displacement;
  };
  const plain = await stiffnessIn('none');
  for (const specimen of ['auto', 'box', 'part'])
    expect((await stiffnessIn(specimen)) / plain, specimen).toBeCloseTo(1, 2);
});

test('a thin, tight sleeve of half the contrast is left out, although its noise reaches the specimen', async () => {
  const truth = await drawSpecimen('sleeve', 90_017);
  const read = await readByDefault(truth.scan);
  expect([isRight(read, truth), read.doubts]).toEqual([true, ['holder']]);
});

test('a few small pores in thin vanes are doubted', async () => {
  const read = await readByDefault((await drawSpecimen('impeller', 110_024)).scan);
  expect(read.doubts).toEqual(['faint-pores']);
});
