import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { cell } from '../support/cells.js';
import { pipelineOn, segmented } from '../support/imaging.js';
import { readByDefault } from '../support/reading.js';
import { ball, Phantom, rod } from '../support/solids.js';

/** A solid with a pore of 2³ voxels and one of 4³, in voxels of 0.5 mm. */
const isSmall = (...place) => place.every((index) => index >= 4 && index < 6);
const isLarge = (...place) => place.every((index) => index >= 28 && index < 32);
const block = cell([40, 40, 40], (...place) => Number(!isSmall(...place) && !isLarge(...place)));
const usual = {
  voxelSize: 0.5,
  segment: { method: 'labels' },
  phases: [{ label: 0, material: 'void' }, { label: 1 }],
};
const circle = (radius) =>
  Array.from({ length: 64 }, (_, corner) =>
    [Math.cos, Math.sin].map((wave) => 10 + radius * wave((Math.PI * corner) / 32)),
  );

describe('the volume of a region', () => {
  const regions = [
    { name: 'box', box: { from: [12, 0, 0], to: ['2 mm', 5, '3000 um'] } },
    { name: 'ball', ball: { centre: [10, 10, 10], radius: 7 } },
    { name: 'slanted', cylinder: { from: [6, 6, 6], to: [14, 14, 13], radius: 4 } },
    {
      name: 'cone',
      outline: {
        axis: 'y',
        contours: [
          { at: 2.25, corners: circle(8) },
          { at: 17.75, corners: circle(2) },
        ],
      },
    },
    {
      name: 'prism',
      outline: {
        contours: [
          {
            at: 3,
            corners: [
              [0, 0],
              [16, 0],
              [0.1, 11],
            ],
          },
        ],
      },
    },
    { name: 'pore', piece: { at: [15, 15, 15] } },
    { name: 'half', box: { from: [0, 0, 0], to: [10, 20, 20] } },
    { name: 'either', union: ['half', 'ball'] },
    { name: 'both', intersection: ['half', 'ball'] },
    { name: 'carved', difference: ['half', 'ball'] },
    { name: 'rest', ball: { centre: [10, 10, 10], radius: 7 }, invert: true },
  ];
  const pipeline = pipelineOn(block, { ...usual, regions });
  const ofBall = (4 * Math.PI * 7 ** 3) / 3;

  test.each([
    ['box', 10 * 5 * 3],
    ['ball', ofBall],
    ['slanted', Math.PI * 16 * Math.hypot(8, 8, 7)],
    ['cone', Math.PI * ((15.5 * (8 ** 2 + 8 * 2 + 2 ** 2)) / 3 + 0.25 * (8 ** 2 + 2 ** 2))],
    ['prism', 20 * 8 * 11],
    ['pore', 8],
    ['either', 4000 + ofBall / 2],
    ['both', ofBall / 2],
    ['carved', 4000 - ofBall / 2],
    ['rest', 8000 - ofBall],
  ])('%s', async (name, volume) => {
    expect(Math.abs((await pipeline.region(name)).voxels / 8 / volume - 1)).toBeLessThan(0.025);
  });
});

describe('a study of a region', () => {
  const regions = [
    { name: 'corner', box: { from: [0, 0, 0], to: [5, 5, 5] } },
    { name: 'beyond', ball: { centre: [90, 0, 0], radius: 2 } },
  ];
  const studyOf = async (study, scan = block) =>
    (await runProject(pipelineOn(scan, { ...usual, regions, studies: [{ id: 'it', ...study }] }))).results.studies.it;

  test('counts only its pores, which its edge does not open', async () => {
    expect(await studyOf({ type: 'pores', region: 'corner' })).toMatchObject({
      count: 1,
      porosity: { total: 8 / 1000, open: 0 },
    });
  });

  test('gives a wall that its edge cuts its whole thickness', async () => {
    const walls = cell([40, 12, 12], (x) => Number((x >= 6 && x < 15) || (x >= 30 && x < 33)));
    const { mean, fraction } = await studyOf({ type: 'thickness', region: 'corner' }, walls);
    expect([mean, fraction]).toEqual([expect.closeTo(4.5, 0), 0.4]);
  });

  test('takes the directions of its own fibres alone', async () => {
    const isNear = (one, other) => Math.hypot((one % 10) - 4.5, (other % 10) - 4.5) < 2.5;
    const plies = cell([40, 40, 40], (x, y, z) => Number(z < 20 ? isNear(y, z) : isNear(x, z)));
    const phases = [{ label: 0 }, { label: 1, orientation: { source: 'fibres', radius: 2.5 } }];
    const studies = [undefined, 'corner'].map((region) => ({ id: region ?? 'all', type: 'orientations', region }));
    const { all, corner } = (await runProject(pipelineOn(plies, { ...usual, phases, regions, studies }))).results
      .studies;
    expect([all, corner].map((found) => found.phases[0].tensor[0][0])).toEqual([
      expect.closeTo(0.5, 1),
      expect.closeTo(1, 1),
    ]);
  });

  test.each([
    ['cornr', /no region "cornr"\. Did you mean "corner"\?/],
    ['beyond', /"beyond" holds nothing of the specimen.* 20 × 20 × 20 mm/],
  ])('of "%s" is refused with the cause', async (region, cause) => {
    expect(await studyOf({ type: 'pores', region })).toMatchObject({
      status: 'failed',
      warnings: [expect.stringMatching(cause)],
    });
  });
});

describe('edits by hand', () => {
  const regions = [{ name: 'low', box: { from: [0, 0, 0], to: [20, 20, 10] } }];
  const countsAfter = async (...clean) => (await segmented(block, { ...usual, regions, clean })).counts;

  test('that lie outside the scan are warned of', async () => {
    const clean = [
      { op: 'paint', into: 0, points: [[5, 5, 5]], radius: 1 },
      { op: 'paint', into: 0, points: [[35, 35, 35]], radius: 1 },
      { op: 'fill', into: 1, at: [30, 30, 30] },
    ];
    const { warnings } = (await runProject(pipelineOn(block, { ...usual, clean }))).results;
    expect(warnings).toEqual([expect.stringMatching(/^Step 2.*20 × 20 × 20/), expect.stringMatching(/^Step 3.*fill/)]);
  });
  const flat = { axis: 'z', thickness: 0.5 };

  test('a stroke paints a capsule, or on one slice its section', async () => {
    const stroke = {
      op: 'paint',
      into: 0,
      radius: 3,
      points: [
        [5, 12, 8.25],
        [13, 12, 8.25],
      ],
    };
    expect(((await countsAfter(stroke))[0] - 72) / 8 / (Math.PI * 9 * 8 + 36 * Math.PI)).toBeCloseTo(1, 1);
    expect(((await countsAfter({ ...stroke, flat }))[0] - 72) / 4 / (6 * 8 + 9 * Math.PI)).toBeCloseTo(1, 1);
  });

  test('a fill changes one piece, a relabel one region, and what is left out is in no phase', async () => {
    expect(await countsAfter({ op: 'fill', at: [15, 15, 15], into: 1 })).toEqual([8, 64_000 - 8]);
    expect(await countsAfter({ op: 'relabel', region: 'low', label: 0, into: 1 })).toEqual([64, 64_000 - 64]);
    expect(await countsAfter({ op: 'exclude', region: 'low' })).toEqual([64, 32_000 - 64]);
    expect((await countsAfter({ op: 'erase', radius: 2, points: [[2.5, 2.5, 2.5]] }))[0]).toBe(64);
  });

  test('filling a pore of a grey scan takes its partial volumes with it', async () => {
    const phantom = new Phantom([48, 48, 32], rod(20));
    phantom.paint([-8, 0, 0], 4, ball(4), 0);
    phantom.paint([9, 0, 0], 3, ball(3), 0);
    const { pores, results } = await readByDefault(await phantom.scan(), {
      clean: [{ op: 'fill', at: [16, 24, 16], into: 1 }],
    });
    expect(pores.count).toBe(1);
    expect((results.phases[0].fraction * results.specimen.volume) / (36 * Math.PI)).toBeCloseTo(1, 0.7);
  });
});
