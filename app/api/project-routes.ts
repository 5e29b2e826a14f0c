import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { InputError } from '../common/errors';
import { exportFormats } from '../common/export-formats';
import { parseInput } from '../common/input-problems';
import { usualFields } from '../exports/source';
import { answersSchema } from '../project/choices';
import { withAnswers } from '../project/choose-again';
import { pathFrom } from '../project/linked-files';
import type { RecipeInput } from '../project/recipe';
import { unusedPath } from '../system/files';
import type { CacheState } from './state';
import type { Workbench } from './workbench';

/** A request for news is answered within this time, in ms, so that nothing between takes it for dead. */
const patience = 20_000;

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
    await session.edit(recipe as RecipeInput);
  });
  command('/choose', { answers: answersSchema.prefault({}) }, ({ answers }) =>
    workbench.session.change((editor) =>
      editor.edit(withAnswers(editor.project.input, editor.project.recipe, answers)),
    ),
  );
  command('/relink', { path }, (body) =>
    workbench.session.change((editor) => {
      const { input, path: project } = editor.project;
      return editor.edit({ ...input, scan: { ...input.scan, path: pathFrom(dirname(project), resolve(body.path)) } });
    }),
  );
  command('/clear-cache', { all: z.boolean() }, ({ all }) => workbench.session.clearCache(all));
  command('/undo', {}, () => workbench.session.change((editor) => editor.undo()));
  command('/redo', {}, () => workbench.session.change((editor) => editor.redo()));
  command('/run', { studies: z.array(z.string()).optional() }, ({ studies }) => workbench.session.run(studies));
  const exports = z.array(z.enum(exportFormats)).prefault([]);
  command('/report', { fields: z.boolean().prefault(false), exports }, (wanted) =>
    workbench.session.run(undefined, {
      report: true,
      exports: wanted.exports,
      fields: wanted.fields ? usualFields : undefined,
    }),
  );
  command('/batch', { exports }, (wanted) =>
    workbench.session.batch.start(workbench.session.editor.project, wanted.exports),
  );
  command('/cluster', {}, () => workbench.session.exportForCluster());
  command('/cancel', {}, () => workbench.session.cancel());
  routes.get('/cache', async (context) => {
    const { cache } = workbench.session;
    return context.json({ folder: cache.folder, bytes: await cache.bytes() } satisfies CacheState);
  });
  return routes.get('/state', async (context) =>
    context.json(await workbench.update(Number(context.req.query('since') ?? 0), AbortSignal.timeout(patience))),
  );
}
