// Compares a value with its source, and records the case for docs/validation.md.
import { expect, TestRunner } from 'vitest';

const significant = (value, digits) => String(Number(value.toPrecision(digits))).replace('e+', 'e');

function record(entry) {
  const { meta } = TestRunner.getCurrentTest();
  (meta.cases ??= []).push(entry);
  expect
    .soft(entry.holds, `${entry.name}: ${entry.ours} against ${entry.expected}, within ${entry.tolerance}`)
    .toBe(true);
}

function describeShare(share) {
  return share >= 1e-3 ? `${significant(100 * share, 3)} %` : `${share.toExponential(1).replace('.0', '')} relative`;
}

/**
 * Expects `ours` to match `expected`, within a `relative` or an `absolute` tolerance. Of two lists, every pair must
 * match, and the page shows the worst. A miss fails the test, but lets it go on to its other cases.
 */
export function validate(name, { source, expected, ours, relative, absolute }) {
  const [wanted, found] = [[expected].flat(Infinity), [ours].flat(Infinity)];
  expect(found).toHaveLength(wanted.length);
  const allowed = (value) => absolute ?? relative * Math.abs(value);
  const misses = wanted.map((value, at) =>
    Number.isFinite(found[at]) ? Math.abs(found[at] - value) / allowed(value) : Infinity,
  );
  const worst = misses.indexOf(Math.max(...misses));
  // Two digits more than the tolerance needs.
  const digits = Math.min(
    12,
    Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(found[worst]) / allowed(wanted[worst]))) || 3),
  );
  record({
    name: wanted.length > 1 ? `${name} (worst of ${wanted.length})` : name,
    source,
    expected: significant(wanted[worst], Math.max(digits, 10)),
    ours: significant(found[worst] ?? NaN, digits),
    tolerance: absolute === undefined ? describeShare(relative) : `± ${significant(absolute, 3)}`,
    holds: misses[worst] <= 1,
  });
}

/** Expects `ours` to lie from `least` to `most`, of which one may be left out. */
export function validateRange(name, { source, ours, least = -Infinity, most = Infinity }) {
  const ends = [
    least > -Infinity && `at least ${significant(least, 6)}`,
    most < Infinity && `at most ${significant(most, 6)}`,
  ];
  const expected = ends.filter(Boolean).join(', ');
  record({
    name,
    source,
    expected,
    ours: significant(ours, 6),
    tolerance: 'none',
    holds: ours >= least && ours <= most,
  });
}

/** Of a fast model's curve. `error` and `most` are shares of the full field's largest stress. */
export function validateGap(name, error, most) {
  validateRange(`${name}: largest gap (%)`, { source: 'The full field', ours: 100 * error, most: 100 * most });
}
