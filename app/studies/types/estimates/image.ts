// What the engine finds in the Fourier coefficients of the phases.
import { InputError } from '../../../common/errors';
import { perAxis, product, type Triple } from '../../../common/geometry';
import type { Correlations, Geometry, SeriesProblem } from '../../../engine/protocol/estimate-jobs';
import type { Rows } from '../../../mechanics/tensors';
import { cellsOf, chooseBoxel } from '../../core/grid';
import type { Cost, SpecimenSpec, Specimen, StudyContext } from '../../core/study';
import { boundGrains, imageGrains } from '../../shared/bounds/grain-series';
import { boundsOfEnergies, seriesProblems, type Bounds } from '../../shared/bounds/series-problems';
import type { Mixture } from '../../shared/linear/bounds';
import type { Physics } from '../../shared/linear/physics';
import { regularArray } from './arrays';
import type { EstimateInputs } from './inputs';

/** The grid on which To et al. 2017 sum the waves of an array. */
const arrayCells: Triple = [128, 128, 128];

/** No mixing rule keeps a bound, so the cells are the voxels whenever those fit. */
export function planImage({ size, grid, phases }: SpecimenSpec): Cost {
  const bytesFor = (cells: Triple): number => product(cells) * (96 + 8 * phases.length);
  const cells = cellsOf(size, chooseBoxel(size, { ...grid, boxel: 'auto' }, bytesFor));
  return { cells, bytes: bytesFor(cells), passes: [20, 60] };
}

/** Of the phases after the first. The identity stands for it among the inputs of a stored step. */
function geometryOf(
  { arrangement }: EstimateInputs,
  mixture: Mixture,
  specimen: Specimen,
): { geometry: Geometry; identity: unknown } {
  if (arrangement === 'scan') {
    const { classes, spacing, phases: plain } = specimen.split?.plain ?? specimen;
    const { cells } = planImage(specimen);
    const phases = mixture.slice(1).map(({ name }) => plain.findIndex((phase) => phase.name === name));
    return {
      geometry: { grid: { volume: classes.path, spacing, cells }, phases },
      identity: [classes.key, spacing, cells, phases],
    };
  }
  if (mixture.length > 2)
    throw new InputError(
      'bad-arrangement',
      `An array has two phases, but the scan has ${mixture.length}. Leave the arrangement out.`,
    );
  const geometry = { array: regularArray(arrangement, mixture[1].fraction), cells: arrayCells };
  return { geometry, identity: geometry };
}

/** For each phase after the first. They hold for any materials. */
export async function correlationsOf(
  inputs: EstimateInputs,
  mixture: Mixture,
  context: StudyContext,
): Promise<Correlations[]> {
  const { geometry, identity } = geometryOf(inputs, mixture, await context.specimen());
  const { value } = await context.solve('correlations', identity, () => {
    context.report({ task: 'Measuring the correlations' });
    return context.engine.run('correlations', { geometry });
  });
  return value;
}

/** The edge of a cell of `alongAxes`, in the scan's unit. */
export function cellEdges(specimen: Specimen): Triple {
  const { cells } = planImage(specimen);
  return perAxis((axis) => (specimen.spacing[axis] * specimen.size[axis]) / cells[axis]);
}

/** Bounds on the whole tensor. A pore, which has the moduli null, makes the lower one zero. */
export async function fourierBounds(
  phases: (Rows | null)[],
  { components, order, accuracy }: Pick<SeriesProblem, 'components' | 'order'> & { accuracy: number },
  run: (job: { problems: SeriesProblem[]; accuracy: number; maxIterations: number }) => Promise<Rows[]>,
): Promise<Bounds> {
  const problems = seriesProblems(phases).map((problem) => ({ components, order, ...problem }));
  return boundsOfEnergies(await run({ problems, accuracy, maxIterations: 300 }), components);
}

export async function fourierBoundsOf(
  physics: Physics,
  inputs: EstimateInputs,
  mixture: Mixture,
  context: StudyContext,
): ReturnType<typeof fourierBounds> {
  const specimen = await context.specimen();
  if (specimen.split && inputs.arrangement === 'scan')
    return (await boundGrains(physics, imageGrains(specimen), [inputs.order], context))[0];
  const { geometry, identity } = geometryOf(inputs, mixture, specimen);
  const phases = mixture.flatMap(({ name }) =>
    (specimen.split?.plain ?? specimen).phases.filter((phase) => phase.name === name),
  );
  const settings = { components: physics.components, order: inputs.order, accuracy: 1e-4 };
  return fourierBounds(
    phases.map((phase) => physics.moduliOf(phase)),
    settings,
    async (job) => {
      const task = 'Summing the Fourier series';
      const { value } = await context.solve('fourier-bounds', [identity, job], () => {
        context.report({ task, fraction: 0 });
        return context.engine.run('fourier-bounds', { ...job, geometry }, ({ fraction }) =>
          context.report({ task, fraction }),
        );
      });
      return value;
    },
  );
}
