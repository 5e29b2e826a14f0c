// A figure has no more digits than its range bears out: 945.9 MPa within ±12 % is 950 MPa.
import type { Block, Figure } from './blocks';
import { formatNumber } from './format';

const number = String.raw`-?\d+(?:\.\d+)?(?:e-?\d+)?`;
const rangePattern = new RegExp(String.raw`range (${number})(?: ([^\s;,]+))? to (${number})(?: ([^\s;,]+))?`);
const valuePattern = new RegExp(`^(${number})( .+)?$`);

/** It reads the range as `rangeNote` writes it. An end in another unit than the value lies one prefix away, as 899 N from 1.1 kN. */
function withinRange(figure: Figure): Figure {
  const [value, range] = [valuePattern.exec(figure.value), rangePattern.exec(figure.note ?? '')];
  if (!value || !range || figure.verdict) return figure;
  const [unit, highUnit] = [value.at(2)?.trim(), range.at(4)];
  const own = Number(value[1]);
  const low = Number(range[1]) * ((range.at(2) ?? highUnit ?? unit) === unit ? 1 : 1e-3);
  const high = Number(range[3]) * ((highUnit ?? unit) === unit ? 1 : 1e3);
  const slack = 0.01 * Math.abs(own);
  if (own < low - slack || own > high + slack || high <= low) return figure;
  // The last digit is worth between a fortieth and a quarter of the range.
  const digits = Math.floor(Math.log10(Math.abs(own))) - Math.floor(Math.log10((high - low) / 4)) + 1;
  return own === 0
    ? figure
    : { ...figure, value: figure.value.replace(value[1], formatNumber(own, Math.min(8, Math.max(2, digits)))) };
}

/** A figure that repeats another, as the closed porosity may the whole, is rounded with it. */
function roundedTogether(figures: Figure[]): Figure[] {
  const rounded = figures.map(withinRange);
  return rounded.map((figure, own) => {
    const twin = figures.findIndex(
      ({ value }, other) => value === figures[own].value && rounded[other].value !== value,
    );
    return twin < 0 || figure.note ? figure : { ...figure, value: rounded[twin].value };
  });
}

export function withSignificantDigits(blocks: Block[]): Block[] {
  return blocks.map((block) =>
    block.kind === 'figures' ? { ...block, figures: roundedTogether(block.figures) } : block,
  );
}
