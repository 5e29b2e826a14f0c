// Places in a recipe, as lists of keys and positions.
export type InputPath = (string | number)[];

export function valueAt(data: unknown, path: InputPath): unknown {
  return path.reduce((parent, key) => (parent as Record<string, unknown> | null | undefined)?.[key], data);
}

/** Makes the objects on the way. `undefined` leaves the key out of the recipe. */
export function setAt(target: object, [key, ...rest]: InputPath, value: unknown): void {
  const parent = target as Record<string | number, unknown>;
  if (rest.length === 0) parent[key] = value;
  else setAt((parent[key] ??= {}), rest, value);
}
