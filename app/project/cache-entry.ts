// One folder of the cache: a value, the files that go with it, and the record that vouches for both.
import { createCipheriv, createHash } from 'node:crypto';
import { lstat, readdir, readFile, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { allEnded } from '../common/all-ended';
import { readPieces } from '../system/files';

const record = 'entry.json';

export interface Entry {
  value: unknown;
  /** Lengths in bytes. */
  files: Record<string, number>;
  /** Entries of earlier releases lack these, and are checked by their lengths alone. */
  seals?: { value: string; files: Record<string, { checksum: string; modified: number }> };
}

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

/** What entries of the first release have. */
const sha256Digits = 64;

/**
 * The tag of AES-GCM over a file (Dworkin 2007), with a key of zeros. It finds damage as surely as a hash, and is several
 * times faster than any that Node has. With `like`, the kind is that of this checksum.
 */
async function checksumOf(path: string, like?: string): Promise<string> {
  if (like?.length === sha256Digits) {
    const hash = createHash('sha256');
    await readPieces(path, (bytes) => hash.update(bytes));
    return hash.digest('hex');
  }
  const cipher = createCipheriv('aes-128-gcm', Buffer.alloc(16), Buffer.alloc(12));
  await readPieces(path, (bytes) => cipher.setAAD(bytes));
  cipher.final();
  return cipher.getAuthTag().toString('hex');
}

/** Records the folder's files as they are. Resolves to the value as it will be read back. */
export async function writeEntry(folder: string, made: unknown): Promise<unknown> {
  const { value } = JSON.parse(JSON.stringify({ value: made })) as Pick<Entry, 'value'>;
  const entry: Required<Entry> = { value, files: {}, seals: { value: hashOf([value]), files: {} } };
  const waiting = await readdir(folder);
  const sealNext = async (): Promise<void> => {
    for (let file = waiting.shift(); file !== undefined; file = waiting.shift()) {
      const { size, mtimeMs } = await stat(join(folder, file));
      entry.files[file] = size;
      entry.seals.files[file] = { checksum: await checksumOf(join(folder, file)), modified: Math.round(mtimeMs) };
    }
  };
  // One file is read while another is summed.
  await allEnded([sealNext(), sealNext(), sealNext()]);
  await writeFile(join(folder, record), JSON.stringify(entry));
  return value;
}

/** A file is read through only if it has been written or copied since it was last found sound. */
async function isSound(folder: string, file: string, { files, seals }: Entry): Promise<boolean> {
  const [path, seal] = [join(folder, file), seals?.files[file]];
  const { size, mtimeMs } = await stat(path);
  if (size !== files[file]) return false;
  if (!seal || Math.round(mtimeMs) === seal.modified) return true;
  if ((await checksumOf(path, seal.checksum)) !== seal.checksum) return false;
  await utimes(path, new Date(), new Date(seal.modified)).catch(() => undefined);
  return true;
}

async function readChecked(folder: string): Promise<Entry | undefined> {
  // A cache may come from someone else, so nothing in it may lead out of it.
  const present = await readdir(folder, { withFileTypes: true });
  if (!(await lstat(folder)).isDirectory() || !present.every((file) => file.isFile())) return undefined;
  const entry = JSON.parse(await readFile(join(folder, record), 'utf8')) as Entry;
  if (entry.seals && entry.seals.value !== hashOf([entry.value])) return undefined;
  for (const file of Object.keys(entry.files))
    if (!present.some(({ name }) => name === file) || !(await isSound(folder, file, entry))) return undefined;
  return entry;
}

/** Resolves to nothing for an entry that is missing or damaged. */
export function readEntry(folder: string): Promise<Entry | undefined> {
  return readChecked(folder).catch(() => undefined);
}
