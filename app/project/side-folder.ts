// The folders that the window fills beside a project.
import { lstat, readdir, readFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { InputError } from '../common/errors';
import { unusedPath, writeWhole } from '../system/files';

type Purpose = 'report' | 'batch' | 'pictures';

export function sideFolder(projectPath: string, purpose: Purpose): string {
  return join(dirname(projectPath), `${parse(projectPath).name}.${purpose}`);
}

/** A project may come from someone else, with links that would lead our writing to the user's other files. */
export async function refuseLinks(path: string): Promise<void> {
  const entry = await lstat(path).catch(() => undefined);
  if (entry?.isSymbolicLink())
    throw new InputError('file', `"${path}" is a link to another place, so nothing is written there. Remove it.`);
  if (entry?.isDirectory()) for (const name of await readdir(path)) await refuseLinks(join(path, name));
}

/** Keeps a picture beside the project, under a name that no other has. Resolves to its path. */
export async function keepPicture(projectPath: string, name: string, bytes: Uint8Array): Promise<string> {
  const folder = sideFolder(projectPath, 'pictures');
  await refuseLinks(folder);
  const wanted = join(folder, name);
  if ((await readFile(wanted).catch(() => undefined))?.equals(bytes)) return wanted;
  const path = unusedPath(wanted);
  await writeWhole(path, bytes);
  return path;
}
