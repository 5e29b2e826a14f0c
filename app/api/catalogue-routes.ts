// What does not depend on the open project.
import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Hono } from 'hono';
import * as z from 'zod';
import { unusedName } from '../common/format';
import { parseInput } from '../common/input-problems';
import { describeInputs, name } from '../common/inputs';
import { library } from '../materials/library';
import type { MaterialInput } from '../materials/property-inputs';
import { propertiesSchema } from '../materials/schema';
import { examples } from '../project/examples';
import { recipeSchema } from '../project/recipe';
import { changeSetting, readSetting } from '../project/user-settings';
import { studies } from '../studies/registry';
import { version } from '../system/installation';
import { memoryBudget } from '../system/memory';
import { examplePicture } from './example-picture';
import { bodyOf } from './project-routes';
import type { Catalogue, Settings } from './state';

function catalogue(): Catalogue {
  const offered = studies.map(({ type, title, question, summary, starter, isResearch }) => ({
    type,
    title,
    question,
    summary,
    starter,
    isResearch,
  }));
  return { version, recipe: describeInputs(recipeSchema), studies: offered, library, examples, memory: memoryBudget() };
}

async function settings(): Promise<Settings> {
  const [recent, materials, layout, templates] = await Promise.all([
    readSetting('recent'),
    readSetting('materials'),
    readSetting('layout'),
    readSetting('templates'),
  ]);
  return {
    recent: recent.filter(({ path }) => existsSync(path)),
    materials,
    layout,
    templates: templates.map((template) => template.name),
  };
}

export function catalogueRoutes(): Hono {
  const record = z.record(z.string(), z.unknown());
  return new Hono()
    .get('/catalogue', (context) => context.json(catalogue()))
    .get('/examples/:id/picture', async (context) => {
      return new Response(await examplePicture(context.req.param('id')), { headers: { 'Content-Type': 'image/png' } });
    })
    .get('/settings', async (context) => context.json(await settings()))
    .post('/settings/layout', async (context) => {
      const layout = await bodyOf(context, record);
      await changeSetting('layout', () => layout);
      return context.json({});
    })
    .post('/settings/recent', async (context) => {
      const { forget } = await bodyOf(context, z.object({ forget: z.string() }));
      await changeSetting('recent', (recent) => recent.filter(({ path }) => path !== forget));
      return context.json(await settings());
    })
    .post('/settings/templates', async (context) => {
      const { forget } = await bodyOf(context, z.object({ forget: z.string() }));
      await changeSetting('templates', (templates) => templates.filter((template) => template.name !== forget));
      return context.json(await settings());
    })
    .post('/settings/materials', async (context) => {
      const body = await bodyOf(
        context,
        z.object({ name, material: record.nullable(), replace: z.boolean().optional() }),
      );
      const added = body.material ? [{ ...body.material, name: body.name } as MaterialInput] : [];
      for (const material of added) parseInput(propertiesSchema, material);
      await changeSetting('materials', (own) => {
        const namesakes = own.filter((material) => String(material.name) === body.name);
        const others = own.filter((material) => !namesakes.includes(material));
        // Unless its owner has agreed to lose it, a material of that name only makes way.
        const displaced =
          body.replace || added.length === 0 ? [] : namesakes.filter((old) => !isDeepStrictEqual(old, added[0]));
        const renamed = unusedName(
          `${body.name} (earlier)`,
          others.map((material) => String(material.name)),
        );
        return [...added, ...displaced.map((old) => ({ ...old, name: renamed })), ...others];
      });
      return context.json(await settings());
    });
}
