// A study's crack: its mesh for the views, what it crosses, and its files.
import { readFile } from 'node:fs/promises';
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { InputError } from '../common/errors';
import { parseInput } from '../common/input-problems';
import { Engine } from '../engine/engine';
import { crackFormats, exportCrack } from '../report/crack-files';
import type { StoredCrack } from '../studies/fracture/crack';
import { findCrossings } from '../studies/fracture/crossings';
import type { Workbench } from './workbench';

export function crackRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  function crackOf(context: Context): StoredCrack {
    const outcome = workbench.session.findings.studies.get(context.req.query('study') ?? '')?.outcome;
    if (outcome?.status === 'ok' && outcome.fields?.crack) return outcome.fields.crack;
    throw new InputError('gone', 'This study has no crack now.');
  }
  const answer = (bytes: Buffer): Response =>
    new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { 'Content-Type': 'application/octet-stream' } });
  return new Hono()
    .get('/crack', async (context) => answer(await readFile(crackOf(context).mesh)))
    .get('/crack/crossings', async (context) => {
      const studies = Array.from(workbench.session.findings.studies, ([id, { outcome }]) => ({ id, outcome }));
      return context.json(await findCrossings(crackOf(context), studies, engine));
    })
    .get('/crack/file', async (context) => {
      const format = parseInput(z.enum(crackFormats), context.req.query('format'));
      return answer(await exportCrack(crackOf(context), format, engine));
    });
}
