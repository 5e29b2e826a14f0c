// What the image says about the choice of a boundary.
import { formatPercent, listOf } from '../../../common/format';
import { axes, axisNames, voigtNames, type Triple } from '../../../common/geometry';
import type { StepRuntime } from '../../../engine/step-runtime';
import { fabricOf } from '../../../imaging/stereology';
import type { StoredVolume } from '../../../imaging/stored-volume';
import type { StudyContext } from '../../core/study';
import type { Problem } from './problem';

export interface Faces {
  /** For each axis, the share of voxels that differ between the opposite faces. */
  mismatch: Triple;
  recommended: 'periodic' | 'mirror';
  reason: string;
}

/** Opposite faces match if they differ little more than any two neighbouring layers do. */
export async function inspectFaces({ classes }: { classes: StoredVolume }, runtime: StepRuntime): Promise<Faces> {
  const { value } = await runtime.keep('faces', classes.key, () =>
    runtime.engine.run('faces', { classes: classes.path }),
  );
  const mismatch = value.map(({ faces }) => faces) as Triple;
  const apart = axes.filter((axis) => value[axis].faces > 1.5 * value[axis].neighbours + 0.002);
  if (apart.length === 0)
    return { mismatch, recommended: 'periodic', reason: 'Opposite faces match as well as neighbouring slices do.' };
  const most = (share: 'faces' | 'neighbours'): string =>
    formatPercent(Math.max(...apart.map((axis) => value[axis][share])), 2);
  return {
    mismatch,
    recommended: 'mirror',
    reason: `The faces across ${listOf(apart.map((axis) => axisNames[axis]))} differ in up to ${most('faces')} of their voxels, and neighbouring slices in ${most('neighbours')}.`,
  };
}

/** Of the mean diagonal term of the fabric. Parallel fibres reach it at a tilt of four degrees. */
const mostTilt = 0.1;

/** Reflection turns whatever is tilted into a herringbone, which is orthotropic. */
export async function tiltWarnings(problem: Problem, context: StudyContext): Promise<string[]> {
  const { boundary, specimen, solids, moduli, physics } = problem;
  if (boundary.kind !== 'mirror' || solids.length === 0) return [];
  const { classes, phases, spacing } = specimen.split?.plain ?? specimen;
  const commonest = phases
    .filter((phase) => physics.moduliOf(phase))
    .reduce((most, phase) => (phase.voxels > most.voxels ? phase : most));
  const selection = { wanted: [phases.indexOf(commonest)], outside: phases.length, spacing };
  const { value } = await context.solve('configurations', { classes: classes.key, ...selection }, () =>
    context.engine.run('configurations', { classes: classes.path, ...selection }),
  );
  const fabric = fabricOf(value.counts, spacing);
  const mean = (fabric[0][0] + fabric[1][1] + fabric[2][2]) / 3;
  const planes = axes.filter((axis) => Math.abs(fabric[(axis + 1) % 3][(axis + 2) % 3]) > mostTilt * mean);
  const firstShear = physics.components === 3 ? 3 : 0;
  const turned = solids.filter((_, solid) =>
    moduli[solid].some((row, entry) =>
      row.some((term, other) => entry >= firstShear && other !== entry && Math.abs(term) > 0.01 * row[entry]),
    ),
  );
  const causes = [
    ...(planes.length > 0
      ? [`the structure is tilted in the plane ${listOf(planes.map((axis) => voigtNames[3 + axis]))}`]
      : []),
    ...new Set(turned.map(({ name }) => `the material of "${name}" is tilted`)),
  ];
  if (causes.length === 0) return [];
  return [
    `A mirror boundary makes any material orthotropic along x, y and z, but ${listOf(causes)}. The coupling between directions is lost, and the moduli can be too high. Rotate the scan so that fibres or struts follow an axis, or compare with a periodic boundary.`,
  ];
}
