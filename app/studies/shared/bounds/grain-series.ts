// Bounds on the moduli of any number of grains, from Fourier series of rising order.
import { perAxis } from '../../../common/geometry';
import type { GrainGeometry } from '../../../engine/protocol/orientation-jobs';
import { rotated } from '../../../materials/properties';
import { laguerreCells } from '../../../mechanics/laguerre-cells';
import type { Phase, Specimen, StudyContext } from '../../core/study';
import type { Physics } from '../linear/physics';
import { lengthsOf } from '../linear/problem';
import { boundsOfEnergies, seriesProblems, type Bounds } from './series-problems';

export interface Grains {
  /** One for each class or polyhedron. */
  phases: Phase[];
  geometry: () => GrainGeometry;
  /** Stands for the geometry. */
  identity: unknown;
}

function boxOf(specimen: Specimen): Pick<GrainGeometry, 'lengths' | 'flat'> {
  return { lengths: lengthsOf(specimen), flat: perAxis((axis) => specimen.size[axis] === 1) };
}

/** A pore that the scan does not hold must not count as one, so such phases take the commonest material. */
export function withoutAbsentPores(specimen: Specimen): Specimen {
  const { phases } = specimen;
  const commonest = phases.reduce((most, phase) => (phase.voxels > most.voxels ? phase : most));
  return {
    ...specimen,
    phases: phases.map((phase) => (phase.voxels > 0 ? phase : { ...phase, material: commonest.material })),
  };
}

export function imageGrains(specimen: Specimen): Grains {
  const { phases, classes, spacing } = withoutAbsentPores(specimen);
  return {
    phases,
    geometry: () => ({ ...boxOf(specimen), classes: classes.path }),
    identity: [classes.key, spacing],
  };
}

/** Nothing, unless generated grains of one phase fill the whole box. */
export async function polyhedralGrains(specimen: Specimen, context: StudyContext): Promise<Grains | undefined> {
  const filled = context.image.phases.flatMap(({ voxels }, position) => (voxels > 0 ? [position] : []));
  const generated = (await context.oriented())?.maps[filled[0]]?.generated;
  if (!generated || filled.length > 1 || context.image.masked || !specimen.split) return undefined;
  const [phase, { seeds, rotations }] = [specimen.split.plain.phases[filled[0]], generated];
  return {
    phases: rotations.map((rotation) => ({ ...phase, material: rotated(phase.material, rotation) })),
    geometry: () => ({ ...boxOf(specimen), polyhedra: laguerreCells(seeds, lengthsOf(specimen)) }),
    identity: [seeds, boxOf(specimen)],
  };
}

/** One pair for each order. */
export async function boundGrains(
  physics: Physics,
  grains: Grains,
  orders: number[],
  context: StudyContext,
): Promise<Bounds[]> {
  const { components } = physics;
  const problems = seriesProblems(grains.phases.map((phase) => physics.moduliOf(phase))).map((problem) => ({
    ...problem,
    components,
  }));
  // The bulk modulus mixes three unit loads, so its two bounds meet only as closely as those are solved.
  const job = { problems, orders, accuracy: 1e-9, maxIterations: 300 };
  const { value } = await context.solve('grain-bounds', [grains.identity, job], () => {
    const task = 'Summing the Fourier series';
    context.report({ task, fraction: 0 });
    return context.engine.run('grain-bounds', { ...job, geometry: grains.geometry() }, ({ fraction }) =>
      context.report({ task, fraction }),
    );
  });
  return orders.map((_, order) =>
    boundsOfEnergies(
      value.map((energies) => energies[order]),
      components,
    ),
  );
}
