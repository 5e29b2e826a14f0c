// The outputs of steps, each in a folder named by a hash of its inputs.
import { createHash, randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, link, mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { sum } from '../common/geometry';
import type { Kept } from '../common/keep';
import { userFolder } from '../system/user-folders';

/** Rises whenever a step's output changes for the same inputs. */
const revision = 1;
const record = 'entry.json';
const entryName = /^[a-z-]+-[0-9a-f]{32}$/;
const draftName = /^draft-[0-9a-f-]{36}$/;
const abandonedAfter = 7 * 24 * 3600 * 1000;

interface Entry {
  value: unknown;
  /** Lengths in bytes, to notice a file that was cut off or deleted. */
  files: Record<string, number>;
}

function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

async function readEntry(folder: string): Promise<Entry> {
  return JSON.parse(await readFile(join(folder, record), 'utf8')) as Entry;
}

export class StepCache {
  constructor(readonly folder: string) {}

  /** Beside the project, or in the user's cache folder where that place is read-only. */
  static async of(projectPath: string): Promise<StepCache> {
    const beside = join(dirname(projectPath), `${parse(projectPath).name}.cache`);
    try {
      await mkdir(beside, { recursive: true });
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
    try {
      const { value, files } = await readEntry(folder);
      for (const [file, bytes] of Object.entries(files))
        if ((await stat(join(folder, file))).size !== bytes) return undefined;
      await utimes(folder, new Date(), new Date());
      return { key, folder, value: value as Value };
    } catch {
      return undefined;
    }
  }

  /** The entry appears whole or not at all. If another process was quicker, its entry is the one returned. */
  async build<Value>(key: string, make: (folder: string) => Promise<Value>): Promise<Kept<Value>> {
    const [draft, folder] = [join(this.folder, `draft-${randomUUID()}`), join(this.folder, key)];
    await mkdir(draft, { recursive: true });
    try {
      const entry: Entry = { value: await make(draft), files: {} };
      for (const file of await readdir(draft)) entry.files[file] = (await stat(join(draft, file))).size;
      await writeFile(join(draft, record), JSON.stringify(entry));
      await rename(draft, folder).catch(async () => {
        if (await this.find(key)) return;
        await rm(folder, { recursive: true, force: true });
        await rename(draft, folder);
      });
      return { key, folder, value: (await readEntry(folder)).value as Value };
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  }

  /** Takes over another cache's entries as hard links, where both lie on one disk. The rest is computed again. */
  async adopt(other: StepCache): Promise<void> {
    for (const key of await readdir(other.folder).catch(() => [])) {
      if (!entryName.test(key) || (await this.find(key))) continue;
      await this.build(key, async (draft) => {
        const { value, files } = await readEntry(join(other.folder, key));
        for (const file of Object.keys(files)) await link(join(other.folder, key, file), join(draft, file));
        return value;
      }).catch(() => undefined);
    }
  }

  /** Removes the entries used longest ago, once those that the recipe does not need exceed `TOMOMECH_CACHE_GB`. */
  async prune(needed: ReadonlySet<string>): Promise<void> {
    const spare: { folder: string; used: number; bytes: number }[] = [];
    for (const name of await readdir(this.folder).catch(() => [])) {
      const folder = join(this.folder, name);
      const used = (await stat(folder).catch(() => undefined))?.mtimeMs ?? Date.now();
      if (draftName.test(name) && Date.now() - used > abandonedAfter)
        await rm(folder, { recursive: true, force: true });
      if (!entryName.test(name) || needed.has(name)) continue;
      const entry = await readEntry(folder).catch(() => undefined);
      spare.push({ folder, used, bytes: 2 ** 16 + sum(Object.values(entry?.files ?? {})) });
    }
    let room = 1e9 * Number(process.env.TOMOMECH_CACHE_GB ?? 5);
    for (const { folder, bytes } of spare.sort((left, right) => right.used - left.used)) {
      if ((room -= bytes) < 0) await rm(folder, { recursive: true, force: true });
    }
  }
}
