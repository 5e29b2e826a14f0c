// Reading the JSON Schema of a recipe beside its values.
import { valueAt, type InputPath } from './input-path';
import type { InputSchema } from './inputs';
import type { QuantityKind } from './units';

/** The schema and all its alternatives. */
export function branchesOf(schema: InputSchema): InputSchema[] {
  return [schema, ...(schema.anyOf ?? schema.oneOf ?? []).flatMap(branchesOf)];
}

export function objectsIn(schema: InputSchema): InputSchema[] {
  return branchesOf(schema).flatMap((branch) =>
    branch.properties ? [branch] : branch.items ? objectsIn(branch.items) : [],
  );
}

/** Of an input that is a quantity, or a list of them. */
export function kindOf(schema: InputSchema): QuantityKind | undefined {
  const kinds = branchesOf(schema).map(({ quantity, prefixItems, items }) => {
    const item = prefixItems?.[0] ?? items;
    return quantity ?? (item && kindOf(item));
  });
  return kinds.find(Boolean);
}

/** False for an object of a union whose tag, such as its type, is another than the data's. */
export function hasTagsOf(schema: InputSchema, data: unknown): boolean {
  return Object.entries(schema.properties ?? {}).every(
    ([key, { const: tag }]) => typeof tag !== 'string' || [tag, undefined].includes(valueAt(data, [key]) as string),
  );
}

export interface GivenQuantity {
  path: InputPath;
  value: number | string;
  kind: QuantityKind;
  /** Of its field. */
  title: string;
}

/** Every quantity that the data gives. */
export function quantitiesIn(schema: InputSchema, data: unknown, path: InputPath = [], outer = ''): GivenQuantity[] {
  const branches = branchesOf(schema);
  // A tensor's components have no fields of their own.
  const title = /^[xyz]{2}$/.test(schema.title ?? '') ? outer : (schema.title ?? outer);
  if (typeof data === 'number' || typeof data === 'string') {
    const kind = branches.find(({ quantity }) => quantity)?.quantity;
    return kind ? [{ path, value: data, kind, title }] : [];
  }
  return Object.entries(data ?? {}).flatMap(([name, inner]) => {
    const key = Array.isArray(data) ? Number(name) : name;
    const children = branches.map((branch) =>
      typeof key === 'number'
        ? (branch.prefixItems?.[key] ?? branch.items)
        : hasTagsOf(branch, data) && branch.properties?.[key],
    );
    const found = children.map((child) => (child ? quantitiesIn(child, inner, [...path, key], title) : []));
    return found.find(({ length }) => length > 0) ?? [];
  });
}
