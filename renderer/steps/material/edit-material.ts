// What an edit of a material brings with it: its source stays true, and nothing that was typed is lost or locked.
import { setAt, valueAt } from '../../../app/common/input-path';
import type { InputSchema } from '../../../app/common/inputs';
import { joinSource, splitSource } from '../../../app/common/starting-values';
import { parseQuantity, tidy, type QuantityKind } from '../../../app/common/units';
import type { Write } from '../../forms/schema';
import { lawInputsOf, type Values } from './law-form';

type Changes = Parameters<Write>[0];
type Row = [strain: number | string, stress: number | string];

/** NaN for what the application will refuse. */
function sizeOf(kind: QuantityKind, value: unknown): number {
  const parsed = parseQuantity(kind, String(value));
  return typeof parsed === 'number' ? parsed : NaN;
}

/** A hardening table starts at the yield stress, so a change to either moves the other. */
function keepTableInStep(material: Values, changed: unknown[]): void {
  const rows = material.hardeningTable as Row[] | undefined;
  const first = rows?.at(0);
  if (!rows || !first || changed.includes('hardeningTable') === changed.includes('yieldStress')) return;
  const rise = sizeOf('stress', material.yieldStress) - sizeOf('stress', first[1]);
  if (rise === 0 || (rise < 0 && sizeOf('fraction', first[0]) > 0)) return;
  if (changed.includes('hardeningTable')) material.yieldStress = first[1];
  else if (Number.isFinite(rise)) {
    // The later rows are measured, so they move only if the table would fall otherwise.
    const falls = sizeOf('stress', material.yieldStress) > sizeOf('stress', rows.at(1)?.[1]);
    const later = rows
      .slice(1)
      .map(([strain, stress]) => [strain, falls ? tidy(sizeOf('stress', stress) + rise) : stress]);
    material.hardeningTable = [[first[0], material.yieldStress], ...later];
  }
}

/** Whether any constant is still the one that a form entered. */
function hasStarter(value: unknown, starter: unknown): boolean {
  if (Array.isArray(value)) return value.some((item) => hasStarter(item, starter));
  if (typeof starter !== 'object' || starter === null) return starter !== undefined && value === starter;
  return Object.entries(starter).some(([key, part]) => /\d/.test(String(part)) && valueAt(value, [key]) === part);
}

function noteSource(schema: InputSchema, material: Values, before: Values, changes: Changes): void {
  const { origin, started } = splitSource(before.source as string | undefined);
  const isEntered = (key: string): boolean =>
    changes.some(([path]) => path.join() === key) &&
    (Array.isArray(material[key])
      ? material[key].length > ((before[key] ?? []) as unknown[]).length
      : before[key] === undefined);
  const still = lawInputsOf(schema).filter(([key, { title = '', starter, type }]) => {
    // A single number that was typed is the user's, even if it is the one that a form would enter.
    const isTyped = changes.length === 1 && changes[0][0][0] === key && type !== 'object' && type !== 'array';
    return !isTyped && (started.includes(title) || isEntered(key)) && hasStarter(material[key], starter);
  });
  // The library no longer vouches for a changed value.
  const isTypical = origin.startsWith('Typical values');
  if (isTypical) material.name = `${String(material.name)}, changed`;
  const from = isTypical ? `Changed by you, from t${origin.slice(1)}` : origin;
  if (from || started.length + still.length > 0)
    material.source = joinSource(
      from,
      still.map(([, { title = '' }]) => title),
    );
}

/** Changes `material` in place. `kept` are the inputs of its earlier laws. Returns those that are to be kept now. */
export function editMaterial(
  schema: InputSchema,
  material: Values,
  kept: Values,
  changes: Changes,
): Values | undefined {
  const [before, changed] = [structuredClone(material), changes.map(([[key]]) => key)];
  for (const [path, value] of changes) setAt(material, path, value);
  keepTableInStep(material, changed);
  if (!changed.includes('source') && changed.some((key) => key !== 'name'))
    noteSource(schema, material, before, changes);
  const dropped = changed.includes('law') ? changed.map((key) => [key, before[key] ?? kept[key]]) : [];
  const waiting = Object.entries({ ...kept, ...Object.fromEntries(dropped) } as Values).filter(
    ([key, value]) => value !== undefined && material[key] === undefined,
  );
  return waiting.length > 0 ? Object.fromEntries(waiting) : undefined;
}
