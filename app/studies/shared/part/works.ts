// The elastic answer of a part to its given loads, which sets the scale of a load history.
import type { Triple } from '../../../common/geometry';
import type { LoadModel, PartWorks } from '../../../engine/protocol/load-jobs';
import type { StudyContext } from '../../core/study';
import type { HeldPart } from './held-part';
import { partOnCells, partSegment } from './history';
import type { Conditions } from './inputs';

export async function elasticWorks(
  held: HeldPart,
  conditions: Conditions,
  cells: Triple,
  context: StudyContext,
  grading?: LoadModel['grading'],
): Promise<PartWorks> {
  const { part, identity } = partOnCells(held, conditions);
  const settings = {
    laws: held.model.moduli.map((stiffness) => ({ kind: 'elastic' as const, stiffness })),
    ...{ grading, finite: false, temperature: 293.15, tolerance: 1e3, maxIterations: 1, mostCuts: 0 },
    ...({ boundary: { kind: 'bonded' }, scheme: 'hourglass', solver: 'newton', precision: 'single' } as const),
    reflected: [false, false, false] as Triple<boolean>,
    path: [partSegment(1, 1, 1)],
  };
  const { value } = await context.solve('part-works', [identity, cells, settings], async () => {
    context.report({ task: 'Solving the elastic part' });
    const { works } = await context.engine.run('load', {
      ...settings,
      grid: { ...held.model.grid, cells },
      part,
      snapshots: {},
    });
    return works as PartWorks;
  });
  return value;
}
