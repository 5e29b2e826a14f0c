// Solves each load case of a part.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { clamp, product } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Jobs } from '../../../engine/jobs';
import { checkDiskSpace } from '../../../scans/limits';
import type { StudyContext } from '../../core/study';
import { loadCasesOf } from '../../shared/part/conditions';
import type { HeldPart } from '../../shared/part/held-part';
import type { PartInputs } from './inputs';

export type SolvedCase = Kept<Jobs['solve-part']['result'] & { seconds: number }>;

/** Of the strain energy, which is the square of that of the stresses. */
const accuracy = 1e-10;

export const displacementFile = 'displacements.nrrd';

export async function solveCase(
  { model, solid, settings }: HeldPart,
  inputs: PartInputs,
  position: number,
  context: StudyContext,
): Promise<SolvedCase> {
  const [cases, keyed] = [loadCasesOf(inputs, settings.live), loadCasesOf(inputs, settings.keyed)];
  const { hourglass = 1, tolerance, maxIterations, fixtures } = inputs;
  const job = { hourglass, tolerance, maxIterations, accuracy };
  const pathless = { ...model, grid: { ...model.grid, volume: solid.key, blend: undefined } };
  const solved = await context.solve('solve-part', [pathless, keyed[position].conditions, job], async (draft) => {
    const [started, { name, conditions }] = [performance.now(), cases[position]];
    const task = cases.length > 1 ? `Solving load case ${position + 1} of ${cases.length}` : 'Solving the part';
    context.report({ task, fraction: position / cases.length });
    await checkDiskSpace(draft, 12 * product(model.grid.cells), 'The solution');
    const request = { ...job, model, conditions, output: join(draft, displacementFile) };
    const result = await context.engine.run('solve-part', request, ({ iteration: number, residual, error }) => {
      const fraction = (position + clamp(Math.log(error ?? 1) / Math.log(accuracy), 0, 1)) / cases.length;
      context.report({
        task,
        fraction,
        iteration: residual ? { series: name || 'part', number, residual } : undefined,
      });
    });
    return { ...result, seconds: (performance.now() - started) / 1000 };
  });
  const [first, second] = solved.value.conflict?.map((fixture) => fixtures[fixture].region) ?? [];
  if (!solved.value.conflict) return solved;
  throw new InputError(
    'fixtures-conflict',
    `The fixtures on the regions "${first}" and "${second}" move the same solid in different ways. Keep their regions apart.`,
  );
}
