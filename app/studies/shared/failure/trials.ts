// Quick solves of parts or reduced copies of a specimen beyond elasticity, of which only a few numbers are kept.
import { perAxis, sum, type Region, type Triple } from '../../../common/geometry';
import type { Engine } from '../../../engine/engine';
import type { Boundary, Exponents, PlainGrid } from '../../../engine/protocol/grid-jobs';
import { carriedLoads } from '../../../mechanics/load-paths';
import type { Phase, Specimen, StudyContext } from '../../core/study';
import { cutPiece, solveEach } from '../trial-pieces';

export interface FailureTrial {
  task: string;
  /** Of one size. */
  regions: Region[];
  boundary: Boundary;
  /** Left out, each sampled voxel is a cell. */
  cells?: Triple;
  /** Left out, boxels follow the plain rules of the grid. */
  exponents?: Exponents;
  thresholds?: number[];
  /**
   * The length of a crack is that of the study, unless this says `own`: the one that the study would choose on the
   * trial's cells; or `resolved`: at least two of those cells.
   */
  length?: 'own' | 'resolved';
}

/** One piece, ready to be solved. */
export interface TrialPiece extends Pick<FailureTrial, 'boundary' | 'exponents' | 'length'> {
  grid: PlainGrid;
  size: Triple;
  /** For its files. */
  folder: string;
}

/** How a study loads a piece of its specimen, and what it reads off. */
export interface FailureTest {
  /** Stands for all that the measures depend on, beside the specimen's voxels. */
  identity: unknown;
  specimen: Specimen;
  solids: Phase[];
  /** Of the study itself. */
  boundary: Boundary;
  cells: Triple;
  /** The Voigt entries that a piece must carry. */
  loaded: number[];
  /** The exponents that are calibrated, each on the measure in the same position. */
  fitted: (keyof Exponents)[];
  /** Positive numbers. Null if the solve gives no result. */
  measure(piece: TrialPiece, engine: Engine): Promise<number[] | null>;
}

/** Solves trials, and adds up the time that they took. */
export class FailureTrials {
  /** By the key of the trial, since one is often asked for again. */
  private readonly times = new Map<string, number>();

  constructor(
    readonly test: FailureTest,
    private readonly context: StudyContext,
  ) {}

  get seconds(): number {
    return sum([...this.times.values()]);
  }

  /** Mirrors leave a block the same structure on both sides of its faces, but carry no shear. */
  get blockBoundary(): Boundary {
    return { kind: this.test.loaded.some((entry) => entry > 2) ? 'periodic' : 'mirror' };
  }

  async solve(trial: FailureTrial): Promise<(number[] | null)[]> {
    const { identity, specimen, solids, loaded } = this.test;
    const { task, regions, boundary, thresholds, cells, exponents, length } = trial;
    const materialOfClass = specimen.phases.map((phase) => solids.indexOf(phase) + 1);
    const solveOne = async (region: Region, folder: string, context: StudyContext): Promise<number[] | null> => {
      const { size } = region;
      const request = { region, materialOfClass, boundary, thresholds };
      const { path, spacing, windings } = await cutPiece({ ...specimen, blend: undefined }, request, folder, context);
      const carried = carriedLoads(
        windings,
        perAxis((axis) => size[axis] * spacing[axis]),
        3,
      );
      if (loaded.some((entry) => carried[entry][entry] === 0)) return null;
      const grid = { volume: path, spacing, cells: cells ?? size };
      const found = await this.test.measure({ grid, size, boundary, exponents, length, folder }, context.engine);
      return found?.every((value) => value > 0) ? found : null;
    };
    const inputs = [identity, specimen.classes.key, specimen.spacing, materialOfClass, { ...trial, task: undefined }];
    const { key, value } = await this.context.solve('failure-trials', inputs, (draft) =>
      solveEach({ task, regions }, draft, this.context, solveOne),
    );
    this.times.set(key, value.seconds);
    return value.found;
  }
}
