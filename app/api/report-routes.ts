// The files that a report or a batch has written, and the pictures that the user adds to a report.
import { createReadStream } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { InputError } from '../common/errors';
import { pathFrom } from '../project/linked-files';
import { keepPicture } from '../project/side-folder';
import { imageFile } from '../report/user-pictures';
import { safeFileName } from '../system/files';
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
      const report = workbench.session.report.stateFor(workbench.session.editor.project);
      if (!report) throw new InputError('gone', 'There is no report yet.');
      return fileResponse(join(report.folder, context.req.param('file')));
    })
    .get('/exported', (context) => {
      const [{ session }, file] = [workbench, context.req.query('file') ?? ''];
      const report = session.report.stateFor(session.editor.project);
      if (!report?.exported.includes(file)) throw new InputError('gone', 'That file has not been exported.');
      return fileResponse(join(report.folder, 'exports', file));
    })
    .get('/batch/:file{comparison\\.(?:html|pdf|csv|xlsx)}', async (context) => {
      const { batch, editor } = workbench.session;
      await batch.check(editor.project);
      const state = batch.stateFor(editor.project);
      if (!state) throw new InputError('gone', 'There is no batch yet.');
      if (state.stale || state.running || state.problem !== undefined)
        throw new InputError(
          'out-of-date',
          'The comparison is not that of the project as it is now. Run the batch again.',
        );
      return fileResponse(join(state.folder, context.req.param('file')));
    })
    .put('/pictures', async (context) => {
      const [name, opening] = [context.req.query('name') ?? '', context.req.query('opening')];
      const { type, bytes } = imageFile(name, Buffer.from(await context.req.arrayBuffer()));
      workbench.checkOpening(opening === undefined ? undefined : Number(opening));
      const project = workbench.session.editor.project.path;
      const path = await keepPicture(project, `${safeFileName(name.replace(/\.\w+$/, ''))}.${type}`, bytes);
      return context.json({ path: pathFrom(dirname(project), path) });
    });
}
