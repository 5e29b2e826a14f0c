// Several files that appear together, or not at all.
import { mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { makeFolder } from './files';

const prefix = '.tomomech-partial-';
/** In ms. A stage this old was left by a process that was killed. */
const abandonedAfter = 24 * 3600 * 1000;

/** Relative to the folder. */
async function filesIn(folder: string, inner = ''): Promise<string[]> {
  const entries = await readdir(join(folder, inner), { withFileTypes: true });
  const found = entries.map(async (entry) =>
    entry.isDirectory() ? filesIn(folder, join(inner, entry.name)) : [join(inner, entry.name)],
  );
  return (await Promise.all(found)).flat().sort();
}

async function removeAbandoned(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter((entry) => entry.startsWith(prefix))) {
    const { mtimeMs } = await stat(join(folder, name));
    if (Date.now() - mtimeMs > abandonedAfter) await rm(join(folder, name), { recursive: true, force: true });
  }
}

/**
 * `write` fills an empty folder, whose files move into `folder` once it has finished. Files there that it did not write
 * stay. Resolves to the paths of the new files.
 */
export async function writeStaged(folder: string, write: (stage: string) => Promise<void>): Promise<string[]> {
  await makeFolder(folder);
  await removeAbandoned(folder).catch(() => undefined);
  const stage = await mkdtemp(join(folder, prefix));
  try {
    await write(stage);
    const files = await filesIn(stage);
    // Whatever can be foreseen to stop a move must stop the first.
    for (const path of files.map((file) => join(folder, file))) {
      await makeFolder(dirname(path));
      if ((await stat(path).catch(() => undefined))?.isDirectory())
        throw Object.assign(new Error(`${path} is a folder.`), { code: 'EISDIR', path });
    }
    for (const file of files) await rename(join(stage, file), join(folder, file));
    return files.map((file) => join(folder, file));
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}
