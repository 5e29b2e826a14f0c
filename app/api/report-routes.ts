// The files that a report or a batch has written, and the pictures that the user adds to a report.
import { createReadStream } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { InputError } from '../common/errors';
import { pathFrom } from '../project/linked-files';
import { refuseLinks, sideFolder } from '../project/side-folder';
import { imageFile } from '../report/user-pictures';
import { safeFileName, unusedPath, writeWhole } from '../system/files';
import type { Workbench } from './workbench';

const policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'self'";

async function fileResponse(path: string): Promise<Response> {
  await access(path);
  const headers = {
    'Content-Type': getMimeType(path) ?? 'application/octet-stream',
    'Content-Security-Policy': policy,
  };
  return new Response(Readable.toWeb(createReadStream(path)) as ReadableStream, { headers });
}

export function reportRoutes(workbench: Workbench): Hono {
  return new Hono()
    .get('/report/:file{(?:report\\.html|report\\.pdf|results\\.json)}', (context) => {
      const { report } = workbench.session;
      if (!report) throw new InputError('gone', 'There is no report yet.');
      return fileResponse(join(report.folder, context.req.param('file')));
    })
    .get('/exported', (context) => {
      const [{ report }, file] = [workbench.session, context.req.query('file') ?? ''];
      if (!report?.exported.includes(file)) throw new InputError('gone', 'That file has not been exported.');
      return fileResponse(join(report.folder, 'exports', file));
    })
    .get('/batch/:file{comparison\\.(?:html|pdf|csv|xlsx)}', (context) => {
      const { state } = workbench.session.batch;
      if (!state) throw new InputError('gone', 'There is no batch yet.');
      return fileResponse(join(state.folder, context.req.param('file')));
    })
    .put('/pictures', async (context) => {
      const [project, name] = [workbench.session.editor.project.path, context.req.query('name') ?? ''];
      const { type, bytes } = imageFile(name, Buffer.from(await context.req.arrayBuffer()));
      const folder = sideFolder(project, 'pictures');
      await refuseLinks(folder);
      const path = unusedPath(join(folder, `${safeFileName(name.replace(/\.\w+$/, ''))}.${type}`));
      await writeWhole(path, bytes);
      return context.json({ path: pathFrom(dirname(project), path) });
    });
}
