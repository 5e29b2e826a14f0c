// The Stokes flow along one axis. See native/physics/flow.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { formatBytes } from '../../../common/format';
import { axisNames, clamp, perAxis, product, type Axis, type Triple } from '../../../common/geometry';
import type { Jobs } from '../../../engine/jobs';
import { checkDiskSpace } from '../../../scans/limits';
import { withScratchFolder } from '../../../system/files';
import { memoryBudget } from '../../../system/memory';
import type { StudyContext } from '../../core/study';
import { timed, type Timed } from '../../shared/timed';
import type { FlowBox } from './flow-box';
import type { PermeabilityInputs } from './inputs';

export type FieldFiles = Record<'speed' | 'pressure' | 'streamlines', string>;

export interface SolvedFlow extends Timed<Jobs['flow']['result']> {
  key: string;
  axis: Axis;
  paths: Jobs['flow-paths']['result'];
  files: FieldFiles;
}

/** The engine's peak, for each voxel that the fluid flows through. */
const bytesOfPore = 300;
/** Streamlines are drawn on at most this many cells a side, so that they stay whole in a reduced 3D view. */
const mostLineCells = 128;

function filesIn(folder: string): FieldFiles {
  const file = (name: string): string => join(folder, `${name}.nrrd`);
  return { speed: file('speed'), pressure: file('pressure'), streamlines: file('streamlines') };
}

function lineCells(size: Triple): Triple {
  const edge = Math.ceil(Math.max(...size) / mostLineCells);
  return perAxis((axis) => Math.ceil(size[axis] / edge));
}

function checkMemory(pores: number, { size }: FlowBox): void {
  const bytes = Math.max(bytesOfPore * pores, 4 * product(size) + 32 * pores);
  if (bytes <= memoryBudget()) return;
  throw new InputError(
    'too-large',
    `The flow through ${pores} voxels of pores needs ${formatBytes(bytes)}, but ${formatBytes(memoryBudget())} can be used. Crop the scan, or bin it if its throats are over eight voxels wide.`,
  );
}

export async function solveFlow(
  box: FlowBox,
  axis: Axis,
  { tolerance, maxIterations }: PermeabilityInputs,
  context: StudyContext,
): Promise<SolvedFlow> {
  const { classes, wanted, spacing, sides, size } = box;
  const pores = { classes: classes.path, wanted, spacing, sides, axis };
  const [identity, series] = [{ ...pores, classes: classes.key }, axisNames[axis]];
  const { value: paths } = await context.solve('flow-paths', identity, async (draft) => {
    const task = `Finding the paths along ${series}`;
    context.report({ task });
    await checkDiskSpace(draft, 10 * product(size), task);
    return withScratchFolder((scratch) => timed(context.engine.run('flow-paths', { ...pores, scratch })), draft);
  });
  const { key, folder, value } = await context.solve(
    'flow',
    { ...identity, tolerance, maxIterations },
    async (draft) => {
      const task = `Solving the flow along ${series}`;
      context.report({ task, fraction: 0 });
      checkMemory(paths.voxels, box);
      await checkDiskSpace(draft, 8 * product(size), task);
      const request = { ...pores, tolerance, maxIterations, fields: { ...filesIn(draft), cells: lineCells(size) } };
      return timed(
        context.engine.run('flow', request, ({ iteration: number, residual }) => {
          if (!residual) return;
          const fraction = clamp(Math.log(residual) / Math.log(tolerance), 0, 1);
          context.report({ task, fraction, iteration: { series, number, residual } });
        }),
      );
    },
  );
  return { ...value, key, axis, paths, files: filesIn(folder), seconds: value.seconds + paths.seconds };
}
