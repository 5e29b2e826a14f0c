// Scans that the reading was not tuned on. After any tuning, draw another first seed, and add families.
import { expect, test } from 'vitest';
import { drawSpecimen, families } from '../support/families.js';
import { isRight, readByDefault } from '../support/reading.js';
import { validateRange } from '../support/validation.js';

const [firstSeed, scansOfEach] = [Number(process.env.TOMOMECH_SEED ?? 190_001), 5];

async function judge(family, seed) {
  const truth = await drawSpecimen(family, seed);
  const read = await readByDefault(truth.scan);
  return {
    ...{ family, seed, truth: truth.porosity, porosity: read.porosity, doubts: read.doubts.join() },
    right: isRight(read, truth),
    held: read.range.low <= truth.porosity && truth.porosity <= read.range.high,
  };
}

test('a blind trial of simulated scans', async () => {
  const trials = [];
  for (let item = 0; item < scansOfEach * families.length; item++)
    trials.push(await judge(families[item % families.length], firstSeed + item));
  console.table(trials.filter(({ right, held, doubts }) => !right || !held || doubts));
  expect(trials.length).toBeGreaterThanOrEqual(40);

  const source = `${trials.length} simulated scans of ${families.length} families`;
  const percentOf = (some, holds) => (100 * some.filter(holds).length) / some.length;
  const rightOnes = trials.filter(({ right }) => right);
  const silent = trials.filter(({ right, doubts }) => !right && !doubts).length;
  validateRange(
    'Right (%): porosity within 12 % of itself or 0.05 points, or 2 points for a porous body; a second solid within 15 %',
    { source, ours: (100 * rightOnes.length) / trials.length, least: 90 },
  );
  validateRange('Wrong without a doubt', { source, ours: silent, most: 0 });
  validateRange('Doubted among the right ones (%)', {
    source,
    ours: percentOf(rightOnes, ({ doubts }) => doubts),
    most: 25,
  });
  validateRange('Ranges that hold the true porosity (%)', {
    source,
    ours: percentOf(trials, ({ held }) => held),
    least: 85,
  });
});
