// Which fast models fit the open scan, and their curves for the window's material slider.
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { InputError } from '../common/errors';
import { parseInput } from '../common/input-problems';
import { Engine } from '../engine/engine';
import { openRuntime } from '../project/runtime';
import type { LiveModel } from '../studies/core/live-model';
import { measureMicrostructure } from '../studies/shared/fast/microstructure';
import { judgeAll } from '../studies/shared/fast/suitability';
import type { Workbench } from './workbench';

const previewQuery = z.object({
  slider: z.coerce.number().int().min(0),
  factor: z.coerce.number().min(0.01).max(100),
});

export function fastModelRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  function liveOf(context: Context): LiveModel {
    const outcome = workbench.session.findings.studies.get(context.req.query('study') ?? '')?.outcome;
    if (outcome?.status === 'ok' && outcome.live) return outcome.live;
    throw new InputError('gone', 'This study has no fast model now.');
  }
  return new Hono()
    .get('/fast-models', async (context) => {
      const { findings, cache } = workbench.session;
      const { solved, segmentation, stages } = findings;
      if (!solved || !segmentation) throw new InputError('gone', 'The scan is not segmented yet.');
      const phases = segmentation.phases.map((phase) => ({ ...phase, material: phase.material ?? ('void' as const) }));
      // The folder of a stored volume is named by its key.
      const image = { classes: solved.classes, phases, size: solved.size, spacing: stages[stages.length - 1].spacing };
      const matrix = phases.find(({ name, material }) => name === context.req.query('matrix') && material !== 'void');
      return context.json(judgeAll(await measureMicrostructure(image, matrix?.name, openRuntime(cache))));
    })
    .get('/fast-models/sliders', (context) => context.json(liveOf(context).sliders))
    .get('/fast-models/preview', async (context) => {
      const [live, { slider, factor }] = [liveOf(context), parseInput(previewQuery, context.req.query())];
      if (slider >= live.sliders.length) throw new InputError('gone', 'The materials have changed.');
      return context.json(await live.preview(live.sliders[slider], factor, engine));
    });
}
