// What the user keeps between projects. Each kind has its own file, so that a damaged one costs nothing else.
import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import type { MaterialInput } from '../materials/property-inputs';
import { unusedPath, writeWhole } from '../system/files';
import { decodeText } from '../system/text';
import { userFolder } from '../system/user-folders';
import type { Template } from './templates';

export interface UserSettings {
  recent: { path: string; name: string }[];
  materials: MaterialInput[];
  templates: Template[];
  /** The renderer's layout and theme. */
  layout: Record<string, unknown>;
  window: { width?: number; height?: number; maximised?: boolean };
}

const empty: UserSettings = { recent: [], materials: [], templates: [], layout: {}, window: {} };

function pathOf(kind: keyof UserSettings): string {
  return join(userFolder('settings'), `${kind}.json`);
}

export async function readSetting<Kind extends keyof UserSettings>(kind: Kind): Promise<UserSettings[Kind]> {
  const bytes = await readFile(pathOf(kind)).catch(() => undefined);
  if (!bytes) return empty[kind];
  try {
    const value: unknown = JSON.parse(decodeText(bytes));
    const isObject = (item: unknown): boolean => typeof item === 'object' && item !== null && !Array.isArray(item);
    if (Array.isArray(empty[kind]) ? Array.isArray(value) && value.every(isObject) : isObject(value))
      return value as UserSettings[Kind];
  } catch {
    // Handled below, like a file of the wrong shape.
  }
  // The next save would overwrite it, and its owner may still mend it.
  await rename(pathOf(kind), unusedPath(`${pathOf(kind)}.damaged`)).catch(() => undefined);
  return empty[kind];
}

let writing: Promise<unknown> = Promise.resolve();

/** Changes take turns, so that none overwrites another. */
export function changeSetting<Kind extends keyof UserSettings>(
  kind: Kind,
  change: (value: UserSettings[Kind]) => UserSettings[Kind],
): Promise<void> {
  const done = writing.then(async () =>
    writeWhole(pathOf(kind), `${JSON.stringify(change(await readSetting(kind)), null, 2)}\n`),
  );
  writing = done.catch(() => undefined);
  return done;
}
