// Places in a recipe, as lists of keys and positions.
export type InputPath = (string | number)[];

export type Revision = (present: unknown) => unknown;

export function valueAt(data: unknown, path: InputPath): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], data);
}

/** Makes the objects on the way. `undefined` leaves the key out of the recipe, and a function revises the value there. */
export function setAt(target: object, [key, ...rest]: InputPath, value: unknown): void {
  const parent = target as Record<string | number, unknown>;
  if (rest.length === 0) parent[key] = typeof value === 'function' ? (value as Revision)(parent[key]) : value;
  else setAt((parent[key] ??= {}), rest, value);
}
