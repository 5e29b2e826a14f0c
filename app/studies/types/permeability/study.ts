// Slow flow of a fluid through the pores.
import { formatLength, formatNumber, listOf } from '../../../common/format';
import { axes, axisNames, perAxis, product, type Axis } from '../../../common/geometry';
import { squareMatrix, type Rows } from '../../../mechanics/tensors';
import type { SegmentedImage, Study } from '../../core/study';
import { budgetOfFlows } from './budget';
import { permeabilityDigest } from './digest';
import { flowFields } from './fields';
import { flowBoxOf, type FlowBox } from './flow-box';
import { permeabilityInputs } from './inputs';
import { presentPermeability } from './present';
import type { DirectionalFlow, PermeabilityResult } from './result';
import { solveFlow, type SolvedFlow } from './solve';
import { inDarcy, inSquareMetres } from './units';

/** Kozeny's constant, as Carman found it for packed beds. */
const kozenyConstant = 5;
const leastThroatVoxels = 4;

function describeFlow(
  flow: SolvedFlow,
  { from, size, spacing, fill }: FlowBox,
  { lengthUnit }: SegmentedImage,
): DirectionalFlow {
  const { axis, column, paths } = flow;
  const [permeability, volume] = [column[axis] / fill, fill * product(size)];
  const [connectedPorosity, surface] = [paths.voxels / volume, paths.area / volume / product(spacing)];
  const isOpen = paths.voxels > 0;
  const voxel = perAxis((along) => from[along] + flow.fastest.voxel[along]);
  return {
    ...{
      axis: axisNames[axis],
      permeability,
      connectedPorosity,
      iterations: flow.iteration,
      residual: flow.residual ?? 0,
    },
    squareMetres: lengthUnit === 'mm' ? inSquareMetres(permeability) : null,
    darcy: lengthUnit === 'mm' ? inDarcy(permeability) : null,
    tortuosity: isOpen ? flow.tortuosity : null,
    throat: isOpen ? paths.throat : null,
    fastest: isOpen
      ? { voxel, position: perAxis((along) => (voxel[along] + 0.5) * spacing[along]), speed: flow.fastest.speed }
      : null,
    kozenyCarman: surface > 0 ? connectedPorosity ** 3 / (kozenyConstant * surface ** 2) : null,
  };
}

/** The two terms across the diagonal differ only by the solver's error. Reflection cancels them. */
function tensorOf(flows: SolvedFlow[], { sides }: FlowBox): Rows {
  return squareMatrix(3, (row, column) => {
    const isCoupled =
      row === column || (sides === 'periodic' && flows[row].paths.voxels * flows[column].paths.voxels > 0);
    return isCoupled ? (flows[row].column[column] + flows[column].column[row]) / 2 : 0;
  });
}

function warningsOf(
  flows: DirectionalFlow[],
  { spacing, size, sides }: FlowBox,
  { lengthUnit }: SegmentedImage,
): string[] {
  const voxel = Math.max(...spacing.filter((_, axis) => size[axis] > 1));
  const along = (some: DirectionalFlow[]): string => listOf(some.map(({ axis }) => axis));
  const closed = flows.filter(({ throat }) => throat === null);
  const narrow = flows.filter(({ throat }) => throat !== null && throat < leastThroatVoxels * voxel);
  const narrowest = Math.min(...narrow.map(({ throat }) => throat ?? Infinity));
  const shortest = Math.min(...axes.flatMap((axis) => (size[axis] > 1 ? size[axis] * spacing[axis] : [])));
  return [
    closed.length > 0 &&
      `No path of pores leads through along ${along(closed)}, so the permeability there is zero. The real material may still let a fluid through pores that are finer than the voxels.`,
    narrow.length > 0 &&
      `Every path along ${along(narrow)} passes a throat under ${leastThroatVoxels} voxels wide: ${formatNumber(narrowest / voxel, 2)} voxels${lengthUnit === 'mm' ? `, or ${formatLength(narrowest, lengthUnit, 2)}` : ''}. The permeability may then be off by half or more. Scan at a finer voxel size.`,
    sides !== 'periodic' &&
      flows.some(({ throat, tortuosity }) => (throat ?? 0) > shortest / 4 && (tortuosity ?? 1) > 1.001) &&
      'A channel wider than a quarter of the box leads through it, so the result is that of this channel and not of a material.',
  ].filter((warning) => warning !== false);
}

export const permeability: Study<typeof permeabilityInputs, PermeabilityResult> = {
  type: 'permeability',
  title: 'Permeability',
  question: 'How well does it conduct?',
  summary: 'How easily a fluid flows through the pores, in m² and darcy, with its speed, pressure and streamlines.',
  inputs: permeabilityInputs,
  plan: () => undefined,

  async run(settings, context) {
    const [{ image }, box] = [context, await flowBoxOf(settings, context)];
    const [first, isTest] = [axisNames.indexOf(settings.axis) as Axis, box.sides === 'sealed'];
    const solved: SolvedFlow[] = [];
    let seconds = 0;
    for (const axis of isTest ? [first] : axes) {
      const flow = await solveFlow(box, axis, settings, context);
      solved.push(flow);
      seconds += flow.seconds;
      if (flow.status === 'converged') continue;
      const advice = flow.status === 'iteration-limit' ? 'Raise "maxIterations".' : 'Raise "tolerance".';
      return {
        ...{ status: 'not-converged', seconds },
        warnings: [
          `The flow along ${axisNames[axis]} did not converge in ${flow.iteration} iterations, so there is no result. ${advice}`,
        ],
        ...{ iterations: solved.map(({ iteration }) => iteration), residuals: solved.map(({ residual }) => residual) },
      };
    }
    const flows = solved.map((flow) => describeFlow(flow, box, image));
    const { budget, seconds: more } = await budgetOfFlows(box, solved, settings, context);
    const { fields, pictures } = await flowFields(box, solved, first, context);
    const length = box.size[first] * box.spacing[first];
    const result: PermeabilityResult = {
      ...(isTest
        ? {
            apparentPermeability: flows[0].permeability,
            length,
            area: (box.fill * product(box.size) * product(box.spacing)) / length,
          }
        : { permeability: tensorOf(solved, box) }),
      boundary: box.sides === 'sealed' ? 'specimen' : box.sides,
      ...{
        lengthUnit: image.lengthUnit,
        voxels: box.size,
        porosity: box.porosity,
        flows,
        errorBudget: budget,
        pictures,
      },
    };
    return {
      status: 'ok',
      seconds: seconds + more,
      warnings: [...box.warnings, ...warningsOf(flows, box, image)],
      result,
      fields,
    };
  },

  present: presentPermeability,
  digest: permeabilityDigest,
};
