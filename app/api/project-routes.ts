import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Hono, type Context } from 'hono';
import { z } from 'zod';
import { InputError } from '../common/errors';
import { parseInput } from '../common/input-problems';
import type { RecipeInput } from '../project/recipe';
import { unusedPath } from '../system/files';
import type { Workbench } from './workbench';

/** A request for news is answered within this time, in ms, so that nothing between takes it for dead. */
const patience = 20_000;

const reportTypes: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  pdf: 'application/pdf',
  json: 'application/json',
};
const reportPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";

export async function bodyOf<Schema extends z.ZodType>(context: Context, schema: Schema): Promise<z.output<Schema>> {
  const body: unknown = await context.req
    .json()
    .catch(() => Promise.reject(new InputError('invalid-input', 'The request is not JSON.')));
  return parseInput(schema, body);
}

/** Each command answers with the whole new state. */
export function projectRoutes(workbench: Workbench): Hono {
  const routes = new Hono();
  const command = <Shape extends z.ZodRawShape>(
    path: string,
    shape: Shape,
    act: (body: z.output<z.ZodObject<Shape>>) => unknown,
  ): void => {
    routes.post(path, async (context) => {
      await act(await bodyOf(context, z.object(shape)));
      return context.json(await workbench.update(0));
    });
  };
  const path = z.string().min(1);
  command('/open', { path }, (body) => workbench.open(resolve(body.path)));
  command('/example', { id: z.string() }, ({ id }) => workbench.openExample(id));
  command('/save-as', { path, replace: z.boolean().optional() }, (body) => {
    const target = /\.\w+$/.test(body.path) ? body.path : `${body.path}.yaml`;
    if (!body.replace && existsSync(target))
      throw new InputError('file', `"${target}" exists already. "${unusedPath(target)}" is free.`);
    return workbench.saveAs(target);
  });
  command('/close', {}, () => workbench.closeProject());
  command('/recipe', { recipe: z.unknown(), opening: z.number().optional() }, async ({ recipe, opening }) => {
    const { session } = workbench;
    if (opening !== undefined && opening !== workbench.opening)
      throw new InputError('gone', 'Another project has been opened.');
    await session.change((editor) => editor.edit(recipe as RecipeInput));
  });
  command('/undo', {}, () => workbench.session.change((editor) => editor.undo()));
  command('/redo', {}, () => workbench.session.change((editor) => editor.redo()));
  command('/run', { studies: z.array(z.string()).optional() }, ({ studies }) => workbench.session.run(studies));
  command('/report', { fields: z.boolean().prefault(false) }, (wanted) => workbench.session.run(undefined, wanted));
  command('/cancel', {}, () => workbench.session.cancel());
  return routes
    .get('/state', async (context) =>
      context.json(await workbench.update(Number(context.req.query('since') ?? 0), AbortSignal.timeout(patience))),
    )
    .get('/report/:file{(?:report\\.html|report\\.pdf|results\\.json)}', async (context) => {
      const [{ report }, file] = [workbench.session, context.req.param('file')];
      if (!report) throw new InputError('gone', 'There is no report yet.');
      const headers = { 'Content-Type': reportTypes[file.split('.')[1]], 'Content-Security-Policy': reportPolicy };
      return new Response(await readFile(join(report.folder, file)), { headers });
    });
}
