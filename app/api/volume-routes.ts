// Voxels for the views: slices and reduced copies of the scan, its phases and its fields.
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { InputError } from '../common/errors';
import { axes, perAxis, product, type Region, type Triple } from '../common/geometry';
import { parseInput } from '../common/input-problems';
import { count, index, triple } from '../common/inputs';
import { asBytes } from '../common/voxel-types';
import { Engine } from '../engine/engine';
import { readSlice, readVolume, type VolumeData } from '../engine/volume-file';
import { openRuntime } from '../project/runtime';
import { sampleWithin } from '../studies/core/embed-region';
import { displacementOf, fieldJob, summariseField, type FieldQuantity, type FieldSet } from '../studies/core/fields';
import { cellGrid } from '../studies/core/grid';
import type { RecordSet } from '../studies/core/records';
import { ColumnBands } from './column-bands';
import type { Session } from './session';
import type { Workbench } from './workbench';

/** One answer holds at most this many voxels; larger copies are fetched in pieces. */
const mostVoxels = 2 ** 26;
const regionSchema = z.object({ from: triple(index), size: triple(count), step: triple(count) });

export function gone(): InputError {
  return new InputError('gone', 'The project has changed since this was asked for.');
}

export function regionOf(context: Context, within: Triple | undefined): Region {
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

export function answer({ type, values, size }: VolumeData): Response {
  return new Response(asBytes(values) as Uint8Array<ArrayBuffer>, {
    headers: { 'Content-Type': 'application/octet-stream', 'X-Voxel-Type': type, 'X-Width': String(size[0]) },
  });
}

export function resultOf({ findings }: Session, context: Context): { fields?: FieldSet; records?: RecordSet } {
  const outcome = findings.studies.get(context.req.query('study') ?? '')?.outcome;
  return outcome?.status === 'ok' ? outcome : {};
}

export function fieldOf(
  session: Session,
  context: Context,
  unnamed: (fields: FieldSet) => FieldQuantity | undefined,
): { fields: FieldSet; quantity: FieldQuantity; step: number } {
  const { fields } = resultOf(session, context);
  const name = context.req.query('quantity');
  const quantity =
    fields && (name === undefined ? unnamed(fields) : fields.quantities.find((candidate) => candidate.name === name));
  const step = Number(context.req.query('load') ?? -1);
  if (fields?.steps.at(step) === undefined || !quantity) throw gone();
  return { fields, quantity, step };
}

/** The grey values or the classes that the address names. */
export function volumeOf(
  { findings: { stages, segmentation } }: Session,
  context: Context,
): { path: string; size: Triple } {
  const volumes = [...stages, ...(segmentation ? [{ ...segmentation, size: stages[stages.length - 1].size }] : [])];
  const volume = volumes.find(({ key }) => key === context.req.param('key'));
  if (!volume) throw gone();
  return volume;
}

export function volumeRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  const columns = new ColumnBands(engine);
  return new Hono()
    .get('/volumes/:key', async (context) => {
      const volume = volumeOf(workbench.session, context);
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
      const { quantity, step } = fieldOf(workbench.session, context, displacementOf);
      const vectors = context.req.query('quantity') === undefined;
      const load = (region: Region): Promise<VolumeData> =>
        engine.load(...fieldJob(quantity, region, { step, vectors }));
      return answer(
        await sampleWithin(
          quantity.box,
          regionOf(context, workbench.session.findings.stages.at(-1)?.size),
          vectors ? 3 : 1,
          load,
        ),
      );
    })
    .get('/field/summary', async (context) => {
      const { fields, quantity } = fieldOf(workbench.session, context, ({ quantities }) => quantities[0]);
      return context.json(await summariseField(fields, quantity, openRuntime(workbench.session.cache)));
    })
    .get('/records', async (context) => {
      const { records } = resultOf(workbench.session, context);
      if (!records) throw gone();
      return answer(await readVolume(records.table));
    })
    .get('/records/numbers', async (context) => {
      const { records } = resultOf(workbench.session, context);
      if (!records) throw gone();
      return answer(
        await engine.load('sample', {
          volume: records.numbers,
          region: regionOf(context, workbench.session.findings.stages.at(-1)?.size),
        }),
      );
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
      const grid = cellGrid(solved.classes.path, grey.spacing, cells, {
        ...editor.project.recipe.grid,
        mixing: 'laminate',
        poreMixing: 'laminate',
      });
      return context.json(
        await engine.run('boxels', { grid, first: from, end: perAxis((axis) => from[axis] + size[axis]) }),
      );
    });
}
