import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../common/errors';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

const causes: Record<string, string> = {
  ENOENT: 'does not exist. Check the name and the folder.',
  ENOTDIR: 'cannot be reached, since part of its path is a file. Check the path.',
  EEXIST: 'is a file, where a folder is needed. Choose another name.',
  EISDIR: 'is a folder, where a file is needed. Name the file.',
  EACCES: 'is closed to this user. Change its permissions or choose another place.',
  EPERM: 'is closed to this user. Change its permissions or choose another place.',
  EROFS: 'is on a read-only disk. Choose another place.',
  ENOSPC: 'cannot be written, since the disk is full. Free some space and try again.',
  EDQUOT: 'cannot be written, since your share of the disk is full. Free some space and try again.',
  ENAMETOOLONG: 'is too long a name. Shorten it.',
  ELOOP: 'is a link that leads back to itself. Name the real file.',
};

/** A refusal of the file system as an InputError in the user's words. Anything else comes back unchanged. */
export function explainFileError(error: unknown): unknown {
  const code = errorCode(error) ?? '';
  if (!Object.hasOwn(causes, code)) return error;
  const { path } = error as NodeJS.ErrnoException;
  return new InputError('file', `${path === undefined ? 'A file' : `"${path}"`} ${causes[code]}`);
}

/** A path as file managers and terminals hand it over: in quotes, as a file: address, or from "~". */
export function unwrapPath(given: string): string {
  if (existsSync(given)) return given;
  const path = given.trim().replace(/^(["'“‘])(.+)["'”’]$/s, '$2');
  if (/^file:\/\/(localhost)?\//i.test(path)) return fileURLToPath(path);
  return path.replace(/^~(?=$|[\\/])/, homedir);
}

/** A path that was written on Windows works elsewhere too. */
export function resolveFrom(folder: string, path: string): string {
  const [exact, slashed] = [resolve(folder, path), resolve(folder, path.replaceAll('\\', '/'))];
  return !existsSync(exact) && existsSync(slashed) ? slashed : exact;
}

export async function readWholeFile(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw explainFileError(Object.assign(error as Error, { path }));
  }
}

/** With its parents. Node's own way reports a full or read-only disk as a missing folder. */
export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || dirname(path) === path) throw error;
    await makeFolder(dirname(path));
    await mkdir(path);
  }
}

/** Readers see the old file or the new one, never a part, also after a power cut. Links and permissions stay. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  await makeFolder(dirname(path));
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.${randomUUID()}.partial`);
  try {
    const [earlier, file] = [await stat(target).catch(() => undefined), await open(partial, 'wx')];
    try {
      await file.writeFile(content);
      // Some file systems know neither.
      if (earlier) await file.chmod(earlier.mode).catch(() => undefined);
      await file.sync().catch((error: unknown) => {
        if (!['EINVAL', 'ENOTSUP'].includes(errorCode(error) ?? '')) throw error;
      });
    } finally {
      await file.close();
    }
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw Object.assign(error as Error, { path });
  }
}

/** Fewer bytes come back where the file ends first. */
export async function readBytes(path: string, offset: number, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, (await file.stat()).size - offset)));
    if (buffer.length === 0) return buffer;
    return buffer.subarray(0, (await file.read(buffer, 0, buffer.length, offset)).bytesRead);
  } finally {
    await file.close();
  }
}

/** Hands over a whole file in pieces, each of which is overwritten by the next. */
export async function readPieces(path: string, take: (bytes: Buffer) => unknown): Promise<void> {
  const [file, buffer] = [await open(path), Buffer.allocUnsafeSlow(2 ** 20)];
  try {
    for (let length; (length = (await file.read(buffer, 0, buffer.length)).bytesRead) > 0;)
      take(buffer.subarray(0, length));
  } finally {
    await file.close();
  }
}

export async function withScratchFolder<Result>(
  use: (folder: string) => Promise<Result>,
  parent = tmpdir(),
): Promise<Result> {
  const folder = await mkdtemp(join(parent, 'tomomech-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** A name that every file system accepts, from the user's words. */
export function safeFileName(text: string): string {
  return (
    text
      .replace(/[^\p{L}\p{N} ._+-]+/gu, '_')
      .replace(/^[. ]+|[. ]+$/g, '')
      .slice(0, 80) || 'unnamed'
  );
}

/** The path itself, or else the first free one of "name 2.ext", "name 3.ext" and so on. */
export function unusedPath(path: string): string {
  const { dir, name, ext } = parse(path);
  let candidate = path;
  for (let number = 2; existsSync(candidate); number++) candidate = join(dir, `${name} ${number}${ext}`);
  return candidate;
}

/** A safe file name for each text. They differ even where letter case does not count. */
export function distinctFileNames(texts: string[]): string[] {
  const taken = new Set<string>();
  return texts.map(safeFileName).map((plain, position) => {
    const name = taken.has(plain.toLowerCase()) ? `${plain}-${position + 1}` : plain;
    taken.add(name.toLowerCase());
    return name;
  });
}
