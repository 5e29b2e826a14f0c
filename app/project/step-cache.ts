// The outputs of steps, each in a folder named by a hash of its inputs.
import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, link, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { sum } from '../common/geometry';
import type { Kept } from '../common/keep';
import { makeFolder } from '../system/files';
import { userFolder } from '../system/user-folders';
import { hashOf, readEntry, writeEntry } from './cache-entry';

/** Part of every key. A new value would hide all the results that users have stored. */
const revision = 1;
const entryName = /^[a-z-]+-[0-9a-f]{32}$/;
const draftName = /^draft-[0-9a-f-]{36}$/;
const abandonedAfter = 7 * 24 * 3600 * 1000;

/** Measured, since a checkpoint's folder grows after its entry is written. A folder that has just gone counts as empty. */
function bytesIn(folder: string): Promise<number> {
  return readdir(folder)
    .then((files) => Promise.all(files.map(async (file) => (await stat(join(folder, file))).size)))
    .then(sum, () => 0);
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

export class StepCache {
  constructor(readonly folder: string) {}

  /** Beside the project, or in the user's cache folder where that place is read-only. */
  static async of(projectPath: string): Promise<StepCache> {
    const beside = join(dirname(projectPath), `${parse(projectPath).name}.cache`);
    try {
      await makeFolder(beside);
      await access(beside, constants.W_OK);
      return new StepCache(beside);
    } catch {
      return new StepCache(join(userFolder('cache'), `${basename(beside)}-${hashOf(projectPath)}`));
    }
  }

  static keyOf(step: string, inputs: unknown): string {
    return `${step}-${hashOf([revision, inputs])}`;
  }

  async find<Value>(key: string): Promise<Kept<Value> | undefined> {
    const folder = join(this.folder, key);
    const entry = await readEntry(folder);
    if (!entry) return undefined;
    // Only its owner may mark it as used, and a project may be shared.
    await utimes(folder, new Date(), new Date()).catch(() => undefined);
    return { key, folder, value: entry.value as Value };
  }

  /** The entry appears whole or not at all. If another process was quicker, its entry is the one returned. */
  async build<Value>(key: string, make: (folder: string) => Promise<Value>): Promise<Kept<Value>> {
    const [draft, folder] = [join(this.folder, `draft-${randomUUID()}`), join(this.folder, key)];
    await makeFolder(draft);
    try {
      const own = { key, folder, value: (await writeEntry(draft, await make(draft))) as Value };
      const settle = (): Promise<Kept<Value>> => rename(draft, folder).then(() => own);
      return await settle().catch(async () => (await this.find<Value>(key)) ?? remove(folder).then(settle));
    } finally {
      await remove(draft);
    }
  }

  /** Takes over another cache's entries as hard links, where both lie on one disk. The rest is computed again. */
  async adopt(other: StepCache): Promise<void> {
    for (const key of await other.names(entryName)) {
      const entry = (await this.find(key)) ? undefined : await readEntry(join(other.folder, key));
      if (!entry) continue;
      await this.build(key, async (draft) => {
        for (const file of Object.keys(entry.files)) await link(join(other.folder, key, file), join(draft, file));
        return entry.value;
      }).catch(() => undefined);
    }
  }

  async bytes(): Promise<number> {
    const names = await this.names(entryName, draftName);
    return sum(await Promise.all(names.map((name) => bytesIn(join(this.folder, name)))));
  }

  /** Removes every entry but the `kept` ones, and what killed runs have left. */
  async clear(kept: ReadonlySet<string> = new Set()): Promise<void> {
    for (const name of await this.names(entryName, draftName))
      if (!kept.has(name)) await remove(join(this.folder, name));
  }

  /** Removes the entries used longest ago, once those that the recipe does not need exceed `TOMOMECH_CACHE_GB`. */
  async prune(needed: ReadonlySet<string>): Promise<void> {
    const spare: { folder: string; used: number; bytes: number }[] = [];
    for (const name of await this.names(entryName, draftName)) {
      const folder = join(this.folder, name);
      const used = (await stat(folder).catch(() => undefined))?.mtimeMs ?? Date.now();
      if (draftName.test(name) && Date.now() - used > abandonedAfter) await remove(folder);
      if (entryName.test(name) && !needed.has(name))
        spare.push({ folder, used, bytes: 2 ** 16 + (await bytesIn(folder)) });
    }
    let room = 1e9 * Number(process.env.TOMOMECH_CACHE_GB ?? 5);
    for (const { folder, bytes } of spare.sort((left, right) => right.used - left.used)) {
      if ((room -= bytes) < 0) await remove(folder);
    }
  }

  /** Whatever else lies in the folder is the user's, and is left alone. */
  private async names(...patterns: RegExp[]): Promise<string[]> {
    return (await readdir(this.folder).catch(() => [])).filter((name) => patterns.some((known) => known.test(name)));
  }
}
