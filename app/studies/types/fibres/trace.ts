// Traces the fibres of a phase, with a cylinder as thick as they are. See native/image/fibres.
import { join } from 'node:path';
import { perAxis, product, type Triple } from '../../../common/geometry';
import type { Selection } from '../../../engine/protocol/morphology-jobs';
import { fibreMeasures } from '../../../engine/protocol/particle-jobs';
import { readColumns } from '../../../engine/volume-file';
import { checkDiskSpace } from '../../../scans/limits';
import { withScratchFolder } from '../../../system/files';
import type { StudyContext } from '../../core/study';
import { Distribution } from '../../shared/particles/distribution';
import { timed } from '../../shared/timed';

export interface Fibre {
  length: number;
  diameter: number;
  curvature: number;
  cutEnds: number;
  /** Those at which the trace ran into another fibre or a lump. */
  blockedEnds: number;
  /** What of it lies clear of the scan's faces. */
  inner: { length: number; ends: number };
  chord: Triple;
  /** The mean of a ⊗ a along it, in the order xx, yy, zz, yz, xz, xy. */
  tensor: number[];
  voxel: Triple;
}

export interface Traced {
  key: string;
  /** The path of the volume of fibre numbers. */
  numbers: string;
  fibres: Fibre[];
  /** From the faces of the scan to the window that the fibres' `inner` parts lie in. */
  margin: number;
  /** Those that belong to a fibre. */
  voxels: number;
  seconds: number;
}

export function medianByLength(fibres: Fibre[], key: 'diameter' | 'curvature'): number | null {
  return new Distribution(fibres.map((fibre) => ({ value: fibre[key], weight: fibre.length }))).at(0.5);
}

async function traceWith(diameter: number, selection: Selection, context: StudyContext): Promise<Traced> {
  const { classes, size } = context.image;
  const filesIn = (folder: string): Record<'numbers' | 'table', string> => ({
    numbers: join(folder, 'numbers.nrrd'),
    table: join(folder, 'table.nrrd'),
  });
  const radius = Number((diameter / 2).toPrecision(3));
  const margin = Math.min(1.2 * radius, ...perAxis((axis) => (size[axis] * selection.spacing[axis]) / 8));
  const request = { ...selection, radius, margin };
  const { key, folder, value } = await context.solve('fibres', { ...request, classes: classes.key }, async (draft) => {
    const task = 'Tracing the fibres';
    context.report({ task });
    await checkDiskSpace(draft, 17 * product(size), task);
    const report = ({ fraction }: { fraction: number }): void => context.report({ task, fraction });
    return withScratchFolder(
      (scratch) => timed(context.engine.run('fibres', { ...request, ...filesIn(draft), scratch }, report)),
      draft,
    );
  });
  const { numbers, table } = filesIn(folder);
  const measures = await readColumns(table, fibreMeasures, value.count);
  const fibres = Array.from(measures.length, (length, row): Fibre => {
    const tripleOf = (name: 'chord' | 'voxel'): Triple =>
      perAxis((axis) => measures[`${name}${(['X', 'Y', 'Z'] as const)[axis]}`][row]);
    return {
      ...{
        length,
        diameter: measures.diameter[row],
        curvature: measures.curvature[row],
        cutEnds: measures.cutEnds[row],
      },
      ...{ chord: tripleOf('chord'), voxel: tripleOf('voxel') },
      blockedEnds: measures.blockedEnds[row],
      inner: { length: measures.innerLength[row], ends: measures.innerEnds[row] },
      tensor: (['xx', 'yy', 'zz', 'yz', 'xz', 'xy'] as const).map((entry) => measures[entry][row]),
    };
  });
  return { key, numbers, fibres, margin, voxels: value.voxels, seconds: value.seconds };
}

/** A long cylinder is four times as thick as its volume over its surface. */
async function guessDiameter(selection: Selection, voxels: number, context: StudyContext): Promise<number> {
  const { classes, spacing, size } = context.image;
  const { value } = await context.solve('configurations', { ...selection, classes: classes.key }, () =>
    context.engine.run('configurations', selection),
  );
  const widest = Math.max(...perAxis((axis) => size[axis] * spacing[axis])) / 4;
  return Math.max(1.5 * Math.min(...spacing), Math.min(widest, (4 * voxels * product(spacing)) / value.area));
}

/** Without a diameter, it starts from a guess, and traces again if the fibres turn out otherwise. */
export async function traceFibres(
  selection: Selection,
  { diameter, voxels }: { diameter?: number; voxels: number },
  context: StudyContext,
): Promise<Traced> {
  if (diameter !== undefined) return traceWith(diameter, selection, context);
  const guess = await guessDiameter(selection, voxels, context);
  const first = await traceWith(guess, selection, context);
  const found = medianByLength(first.fibres, 'diameter') ?? guess;
  if (Math.abs(found / guess - 1) < 0.08) return first;
  const second = await traceWith(found, selection, context);
  return { ...second, seconds: first.seconds + second.seconds };
}
