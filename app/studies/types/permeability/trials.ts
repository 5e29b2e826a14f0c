// Rough solves of pieces of the box, whose ratios make the error budget.
import { join } from 'node:path';
import { perAxis, type Axis, type Region } from '../../../common/geometry';
import type { FlowPores } from '../../../engine/protocol/flow-jobs';
import { InputError } from '../../../common/errors';
import type { StudyContext } from '../../core/study';
import { solveEach } from '../../shared/trial-pieces';
import type { FlowBox } from './flow-box';

export interface FlowTrial {
  task: string;
  /** Within the box. */
  regions: Region[];
  sides: FlowPores['sides'];
  /** Segments the grey values anew, with these. */
  thresholds?: number[];
}

export class FlowTrials {
  seconds = 0;

  constructor(
    readonly box: FlowBox,
    private readonly axes: Axis[],
    private readonly context: StudyContext,
  ) {}

  /** For each region, the permeability along each axis. It is null where the piece gave none. */
  async solve({ task, ...trial }: FlowTrial): Promise<(number | null)[][]> {
    const { box, axes, context } = this;
    const source = trial.thresholds ? [context.image.grey.key, box.from] : box.classes.key;
    const { value } = await context.solve('flow-trials', [source, box.wanted, box.spacing, axes, trial], (draft) =>
      solveEach({ task, regions: trial.regions }, draft, context, (region, folder, own) =>
        this.solvePiece({ ...trial, region }, folder, own),
      ),
    );
    this.seconds += value.seconds;
    return value.found;
  }

  private async solvePiece(
    { region, sides, thresholds }: Pick<FlowTrial, 'sides' | 'thresholds'> & { region: Region },
    folder: string,
    { engine, image }: StudyContext,
  ): Promise<(number | null)[]> {
    const [{ box }, classes, greys] = [this, join(folder, 'classes.nrrd'), join(folder, 'greys.nrrd')];
    if (thresholds) {
      const from = perAxis((axis) => box.from[axis] + region.from[axis]);
      await engine.run('sample', { volume: image.grey.path, region: { ...region, from }, output: greys });
      await engine.run('segment', { volume: greys, thresholds, output: classes });
    } else {
      await engine.run('sample', { volume: box.classes.path, region, output: classes });
    }
    const spacing = perAxis((axis) => box.spacing[axis] * region.step[axis]);
    const found: (number | null)[] = [];
    for (const axis of this.axes) {
      const request = { classes, wanted: box.wanted, spacing, sides, axis, tolerance: 0.02, maxIterations: 1000 };
      const solved = await engine.run('flow', request).catch((error: unknown) => {
        // A piece may hold no solid at all.
        if (error instanceof InputError) return undefined;
        throw error;
      });
      found.push(solved?.status === 'converged' ? solved.column[axis] : null);
    }
    return found;
  }
}
