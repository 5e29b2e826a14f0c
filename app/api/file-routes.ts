// The file picker and the drop zone of a browser, which cannot name paths itself.
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { Hono } from 'hono';
import { InputError } from '../common/errors';
import { isProjectPath } from '../project/project-file';
import { naturalOrder } from '../scans/series';
import { unwrapPath } from '../system/files';
import { userFolder } from '../system/user-folders';
import type { Listing } from './state';

const mostEntries = 500;

async function list(folder: string): Promise<Listing> {
  const found = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !/^\.|\.cache$/.test(name));
  const entries = await Promise.all(
    found.map(async (entry): Promise<Listing['entries'][number]> => {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
      return {
        name: entry.name,
        path,
        kind: target.isDirectory() ? 'folder' : isProjectPath(path) ? 'project' : 'file',
      };
    }),
  );
  const rank = { folder: 0, project: 1, file: 2 };
  entries.sort((left, right) => rank[left.kind] - rank[right.kind] || naturalOrder(left.name, right.name));
  const parent = dirname(folder) === folder ? null : dirname(folder);
  return { folder, parent, entries: entries.slice(0, mostEntries), more: Math.max(0, entries.length - mostEntries) };
}

/** Always inside the folder of dropped scans. */
function uploadPath(name: string): string {
  const parts = name.split('/');
  if (parts.some((part) => /^\.{0,2}$|[\\\0]/.test(part) || (process.platform === 'win32' && part.includes(':')))) {
    throw new InputError('file', `"${name}" cannot be used as the name of a file.`);
  }
  return join(userFolder('projects'), 'Dropped scans', ...parts);
}

export function fileRoutes(): Hono {
  return new Hono()
    .get('/files', async (context) => context.json(await list(resolve(unwrapPath(context.req.query('folder') ?? '')))))
    .put('/uploads', async (context) => {
      const path = uploadPath(context.req.query('name') ?? '');
      await mkdir(dirname(path), { recursive: true });
      const { body } = context.req.raw;
      const output = createWriteStream(path, { flags: 'wx' });
      await pipeline(body ? Readable.fromWeb(body as ReadableStream) : Readable.from([]), output).catch(
        async (error: unknown) => {
          if (output.bytesWritten > 0) await rm(path, { force: true });
          throw error;
        },
      );
      return context.json({ path });
    })
    .get('/uploads', (context) => context.json({ path: uploadPath(context.req.query('name') ?? '') }));
}
