// A study's growing surface, such as a crack: its mesh for the views, what it crosses, and its files.
import { readFile } from 'node:fs/promises';
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { InputError } from '../common/errors';
import { parseInput } from '../common/input-problems';
import { Engine } from '../engine/engine';
import { surfaceFormats, exportSurface } from '../report/surface-files';
import { findCrossings } from '../studies/core/crossings';
import type { StoredSurface } from '../studies/core/stored-surface';
import type { Workbench } from './workbench';

export function surfaceRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  function surfaceOf(context: Context): StoredSurface {
    const outcome = workbench.session.findings.studies.get(context.req.query('study') ?? '')?.outcome;
    if (outcome?.status === 'ok' && outcome.fields?.surface) return outcome.fields.surface;
    throw new InputError('gone', 'This study has no crack now.');
  }
  const answer = (bytes: Buffer): Response =>
    new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'Content-Type': 'application/octet-stream' } });
  return new Hono()
    .get('/crack', async (context) => answer(await readFile(surfaceOf(context).mesh)))
    .get('/crack/crossings', async (context) => {
      const studies = Array.from(workbench.session.findings.studies, ([id, { outcome }]) => ({ id, outcome }));
      return context.json(await findCrossings(surfaceOf(context), studies, engine));
    })
    .get('/crack/file', async (context) => {
      const format = parseInput(z.enum(surfaceFormats), context.req.query('format'));
      return answer(await exportSurface(surfaceOf(context), format, engine));
    });
}
