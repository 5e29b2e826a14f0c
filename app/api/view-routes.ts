// What the views need beyond plain samples: copies that average, slabs, slices at any angle, and a first look at a scan.
import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { perAxis, type Triple } from '../common/geometry';
import { parseInput } from '../common/input-problems';
import { count, triple } from '../common/inputs';
import { Engine } from '../engine/engine';
import { principalDirections, squareMatrix } from '../mechanics/tensors';
import { firstLook } from '../scans/import';
import { reduceField } from '../studies/core/reduced-field';
import { answer, fieldOf, gone, regionOf, resultOf, volumeOf } from './volume-routes';
import type { Workbench } from './workbench';

const place = triple(z.number());
const planeSchema = z.object({
  origin: place,
  across: place,
  down: place,
  size: z.tuple([count.max(2048), count.max(2048)]),
});

function numbersOf(context: Context, key: string): number[] | undefined {
  return context.req.query(key)?.split(',').filter(Boolean).map(Number);
}

/** The direction in which the voxels that equal the middle one spread least. */
function flattestDirection(values: ArrayLike<number>, size: Triple, middle: Triple, spacing: Triple): Triple {
  const own = values[(middle[2] * size[1] + middle[1]) * size[0] + middle[0]];
  const [first, second] = [[0, 0, 0], squareMatrix(3, () => 0)];
  let voxels = 0;
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (values[voxel] !== own) continue;
    const steps = [voxel % size[0], Math.floor(voxel / size[0]) % size[1], Math.floor(voxel / size[0] / size[1])];
    voxels++;
    for (let row = 0; row < 3; row++) {
      first[row] += steps[row];
      for (let column = 0; column < 3; column++) second[row][column] += steps[row] * steps[column];
    }
  }
  const spread = squareMatrix(
    3,
    (row, column) => (second[row][column] - (first[row] * first[column]) / voxels) * spacing[row] * spacing[column],
  );
  return principalDirections(spread)[2].direction;
}

export function viewRoutes(workbench: Workbench): Hono {
  const engine = new Engine({ residents: workbench.residents });
  return new Hono()
    .get('/volumes/:key/reduced', async (context) => {
      const { path, size } = volumeOf(workbench.session, context);
      const by = parseInput(z.enum(['mean', 'min', 'max']), context.req.query('by'));
      return answer(await engine.load('reduce', { volume: path, region: regionOf(context, size), by }));
    })
    .get('/volumes/:key/shares', async (context) => {
      const { path, size } = volumeOf(workbench.session, context);
      const shown = parseInput(z.array(z.int().min(0).max(65_535)), numbersOf(context, 'shown'));
      return answer(await engine.load('reduce-classes', { classes: path, shown, region: regionOf(context, size) }));
    })
    .get('/volumes/:key/plane', async (context) => {
      const [{ session }, keys] = [workbench, Object.keys(planeSchema.shape)];
      const { size, ...plane } = parseInput(
        planeSchema,
        Object.fromEntries(keys.map((key) => [key, numbersOf(context, key)])),
      );
      const interpolates = context.req.param('key') !== session.findings.segmentation?.key;
      const request = { volume: volumeOf(session, context).path, interpolates };
      return answer(
        await engine.load('sample-plane', { ...request, plane: { ...plane, width: size[0], height: size[1] } }),
      );
    })
    .get('/field/peaks', async (context) => {
      const { quantity, step } = fieldOf(workbench.session, context, ({ quantities }) => quantities[0]);
      return answer(
        await reduceField(engine, quantity, regionOf(context, workbench.session.findings.stages.at(-1)?.size), step),
      );
    })
    .get('/flattest', async (context) => {
      const { stages, segmentation } = workbench.session.findings;
      const [grey, numbers] = [stages.at(-1), resultOf(workbench.session, context).records?.numbers];
      if (!grey || !segmentation) throw gone();
      const { from: voxel, step } = regionOf(context, grey.size);
      const isNumbered =
        numbers &&
        (await engine.load('sample', { volume: numbers, region: { from: voxel, size: [1, 1, 1], step } })).values[0] >
          0;
      // A phase has no end of its own, so only its nearest voxels count.
      const reach = isNumbered ? 40 : 8;
      const from = perAxis((axis) => Math.max(0, voxel[axis] - reach));
      const size = perAxis((axis) => Math.min(grey.size[axis], voxel[axis] + reach + 1) - from[axis]);
      const { values } = await engine.load('sample', {
        volume: isNumbered ? numbers : segmentation.path,
        region: { from, size, step: [1, 1, 1] },
      });
      return context.json(
        flattestDirection(
          values,
          size,
          perAxis((axis) => voxel[axis] - from[axis]),
          grey.spacing,
        ),
      );
    })
    .get('/first-look', async () => {
      const { source } = workbench.session;
      if (!source) throw gone();
      return answer(await firstLook(source));
    });
}
