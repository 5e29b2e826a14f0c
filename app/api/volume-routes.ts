// Voxels for the views: slices and reduced copies of the scan, its phases and its fields.
import { Hono, type Context } from 'hono';
import { z } from 'zod';
import { InputError } from '../common/errors';
import { axes, perAxis, product, type Region, type Triple } from '../common/geometry';
import { parseInput } from '../common/input-problems';
import { count, index, triple } from '../common/inputs';
import { asBytes } from '../common/voxel-types';
import { Engine } from '../engine/engine';
import type { LinearField } from '../engine/jobs';
import { readSlice, type VolumeData } from '../engine/volume-file';
import { openWorkshop } from '../project/workshop';
import { summariseField } from '../studies/fields';
import { cellGrid } from '../studies/grid';
import type { FieldQuantity, FieldSet } from '../studies/study';
import { ColumnBands } from './column-bands';
import { sampleWithin } from './embed-region';
import type { Session } from './session';
import type { Workbench } from './workbench';

/** One answer holds at most this many voxels; larger copies are fetched in pieces. */
const mostVoxels = 2 ** 26;
const regionSchema = z.object({ from: triple(index), size: triple(count), step: triple(count) });

function gone(): InputError {
  return new InputError('gone', 'The project has changed since this was asked for.');
}

function regionOf(context: Context, within: Triple | undefined): Region {
  if (!within) throw gone();
  const numbers = (key: string): number[] | undefined => context.req.query(key)?.split(',').map(Number);
  const { from, size, step } = parseInput(regionSchema, {
    from: numbers('from'),
    size: numbers('size'),
    step: numbers('step'),
  });
  if (axes.some((axis) => from[axis] + (size[axis] - 1) * step[axis] >= within[axis])) throw gone();
  if (product(size) > mostVoxels)
    throw new InputError('too-many-voxels', `Ask for at most ${mostVoxels} voxels at a time.`);
  return { from, size, step };
}

function answer({ type, values }: VolumeData): Response {
  return new Response(asBytes(values) as Uint8Array<ArrayBuffer>, {
    headers: { 'Content-Type': 'application/octet-stream', 'X-Voxel-Type': type },
  });
}

function fieldOf(
  { findings }: Session,
  context: Context,
): { fields: FieldSet; field: LinearField; quantity?: FieldQuantity } {
  const outcome = findings.studies.get(context.req.query('study') ?? '')?.outcome;
  const fields = outcome?.status === 'ok' ? outcome.fields : undefined;
  const field = fields?.steps.at(Number(context.req.query('load') ?? -1))?.field;
  const name = context.req.query('quantity');
  const quantity = fields?.quantities.find((candidate) => candidate.name === name);
  if (!fields || !field || (name !== undefined && !quantity)) throw gone();
  return { fields, field, quantity };
}

export function volumeRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  const columns = new ColumnBands(engine);
  return new Hono()
    .get('/volumes/:key', async (context) => {
      const { stages, segmentation } = workbench.session.findings;
      const volumes = [...stages, ...(segmentation ? [{ ...segmentation, size: stages[stages.length - 1].size }] : [])];
      const volume = volumes.find(({ key }) => key === context.req.param('key'));
      if (!volume) throw gone();
      const region = regionOf(context, volume.size);
      const slice = (await columns.read(volume.path, volume.size, region)) ?? (await readSlice(volume.path, region));
      return answer(slice ?? (await engine.load('sample', { volume: volume.path, region })));
    })
    .get('/volumes/:key/histogram', (context) => {
      const volume = workbench.session.findings.stages.find(({ key }) => key === context.req.param('key'));
      if (!volume) throw gone();
      return context.json((workbench.session.findings.mask ?? volume).statistics.histogram);
    })
    .get('/field', async (context) => {
      const { field, quantity } = fieldOf(workbench.session, context);
      const { stages, solved } = workbench.session.findings;
      if (!solved) throw gone();
      const load = (region: Region): Promise<VolumeData> =>
        engine.load('field-sample', { field, region, quantity: quantity?.quantity });
      return answer(await sampleWithin(solved, regionOf(context, stages.at(-1)?.size), quantity ? 1 : 3, load));
    })
    .get('/field/summary', async (context) => {
      const { fields, quantity } = fieldOf(workbench.session, context);
      const { scale, min, max } = await summariseField(
        fields,
        quantity ?? fields.quantities[0],
        openWorkshop(workbench.session.cache),
      );
      return context.json({ scale, min, max });
    })
    .get('/boxels', async (context) => {
      const { findings, editor } = workbench.session;
      const [grey, { solved }] = [findings.stages.at(-1), findings];
      if (!grey || !solved) throw gone();
      const cells = parseInput(triple(count), context.req.query('cells')?.split(',').map(Number));
      const { from, size } = regionOf(
        context,
        axes.every((axis) => cells[axis] <= solved.size[axis]) ? cells : undefined,
      );
      // Every pair of phases is given its normal here, whichever law the boxel will get.
      const grid = cellGrid(solved.classes, grey.spacing, cells, {
        ...editor.project.recipe.grid,
        mixing: 'laminate',
        poreMixing: 'laminate',
      });
      return context.json(
        await engine.run('boxels', { grid, first: from, end: perAxis((axis) => from[axis] + size[axis]) }),
      );
    });
}
