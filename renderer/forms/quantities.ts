// In the window, a bare number has the unit that its field shows. In a file it has the base unit, so it is stored with its own.
import { baseUnit, splitQuantity, tidy, type QuantityKind } from '../../app/common/units';
import { textOf, valueOf } from './schema';

function unitIn(value: unknown): string | undefined {
  return typeof value === 'string' ? splitQuantity(value)?.unit : undefined;
}

/** That of the last of the values which has one. People give a share in per cent, where a file holds a fraction. */
export function unitShown(kind: QuantityKind | undefined, ...values: unknown[]): string | undefined {
  if (kind === undefined) return undefined;
  return kind === 'fraction' ? '%' : (values.flat(2).map(unitIn).filter(Boolean).at(-1) ?? baseUnit(kind));
}

/** A value of the recipe as a text that reads back the same, in a field that shows `unit`. */
export function quantityText(kind: QuantityKind | undefined, value: unknown, unit = unitShown(kind, value)): string {
  if (Array.isArray(value)) return value.map((part) => quantityText(kind, part, unit)).join('; ');
  const parts = splitQuantity(textOf(value));
  if (kind === undefined || !parts || parts.unit !== undefined || unit === baseUnit(kind)) return textOf(value);
  const number = Number(parts.digits.replace(',', '.'));
  if (number === 0) return '0';
  return kind === 'fraction' ? `${tidy(100 * number)} %` : `${parts.digits} ${baseUnit(kind)}`;
}

/** What the recipe is to hold for a text. In a list, a unit at its end holds for all. */
export function typedQuantity(kind: QuantityKind | undefined, text: string, shown: string | undefined): unknown {
  const parts = text.split(';');
  const unit = unitIn(parts.at(-1)) ?? shown;
  const values = parts.map((part) => {
    const [value, typed] = [valueOf(part), splitQuantity(part)];
    const isPlain = kind === undefined || !unit || unit === baseUnit(kind) || (value === 0 && kind !== 'temperature');
    return isPlain || !typed || typed.unit !== undefined ? value : `${part.trim()} ${unit}`;
  });
  return values.length > 1 ? values : values[0];
}
