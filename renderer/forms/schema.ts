// Reading the JSON Schema that forms are drawn from, and the values that they edit.
import type { InputPath } from '../../app/common/input-path';
import type { InputSchema } from '../../app/common/inputs';

/** Applies changes as one edit, each as `setAt` does. Resolves to the reason if they are refused. */
export type Write = (changes: [path: InputPath, value: unknown][]) => Promise<string | undefined>;

/** The one of a union's objects whose `key` is fixed to the value. */
export function branchWith(schemas: InputSchema[], key: string, value: unknown): InputSchema {
  return schemas.find(({ properties }) => properties?.[key]?.const === value) ?? {};
}

export function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join('; ');
  return typeof value === 'number' || typeof value === 'string' ? String(value) : '';
}

/** Nothing for an empty text, a number where the text is one, and a list where it has semicolons. */
export function valueOf(text: string): unknown {
  if (text.includes(';')) return text.split(';').map(valueOf);
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  return /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}
