// The cells that a load history is solved on.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { perAxis, voigtNames } from '../../../common/geometry';
import type { CellGrid, Pieces } from '../../../engine/protocol/grid-jobs';
import { carriedLoads } from '../../../mechanics/load-paths';
import { cellGrid } from '../../core/grid';
import type { Specimen, StudyContext } from '../../core/study';
import { loadedEntries } from './path';
import type { LoadPlan } from './plan';

function checkCarried({ spanning, windings }: Pieces, plan: LoadPlan, { size, spacing }: Specimen): void {
  const carried = carriedLoads(
    windings,
    perAxis((axis) => size[axis] * spacing[axis]),
    3,
  );
  const periodic = plan.settings.boundary.kind === 'periodic' && !plan.settings.reflected.some(Boolean);
  const loaded = loadedEntries(plan.path);
  if (spanning > 0 && (!periodic || loaded.length === 0 || loaded.some((entry) => carried[entry][entry] > 0))) return;
  throw new InputError(
    'no-load-path',
    `No piece of solid reaches across the scan to carry the load ${loaded.map((entry) => voigtNames[entry]).join(', ')}. ` +
      'Check the segmentation and the materials, or load another direction.',
  );
}

/** The solids without their loose pieces, on the plan's boxels. */
export async function buildGrid(
  plan: LoadPlan,
  specimen: Specimen,
  solids: Specimen['phases'],
  context: StudyContext,
): Promise<{ grid: CellGrid; volumeKey: string }> {
  const { classes, phases, spacing, blend } = specimen;
  const materialOfClass = phases.map((phase) => solids.indexOf(phase) + 1);
  const boundary = plan.settings.reflected.some(Boolean) ? { kind: 'mirror' as const } : plan.settings.boundary;
  const request = { classes: classes.path, materialOfClass, boundary };
  const { key, folder, value } = await context.solve('load-paths', { ...request, classes: classes.key }, (draft) => {
    context.report({ task: 'Finding the load paths' });
    return context.engine.run('load-paths', { ...request, output: join(draft, 'materials.nrrd') });
  });
  checkCarried(value, plan, specimen);
  // A pore makes no laminate here. A calibration weakens the volume average.
  const poreMixing = specimen.grid.poreMixing === 'majority' ? 'majority' : 'voigt';
  const grid = cellGrid(join(folder, 'materials.nrrd'), spacing, plan.cells, { ...specimen.grid, poreMixing });
  return {
    grid: { ...grid, ...(blend && { blend: blend.path, materialOfClass }) },
    volumeKey: key + (blend?.key ?? ''),
  };
}
