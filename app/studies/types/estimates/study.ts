// Bounds and estimates of the stiffness and the conductivity, beside the solved value.
import { InputError } from '../../../common/errors';
import { formatPercent, formatSize, listOf } from '../../../common/format';
import { perAxis, product } from '../../../common/geometry';
import { conductivityOf } from '../../../materials/properties';
import { diluteFactors } from '../../../mechanics/green';
import { youngOf, type Isotropic } from '../../../mechanics/mixtures';
import { strongContrast } from '../../../mechanics/strong-contrast';
import type { Rows } from '../../../mechanics/tensors';
import { phaseNamed } from '../../core/selection';
import type { Outcome, SpecimenSpec, Study, StudyContext } from '../../core/study';
import {
  averagesOf,
  carriesLoad,
  closedForms,
  isAnisotropic,
  middleOf,
  mixtureOf,
  type Mixture,
} from '../../shared/linear/bounds';
import { homogenise } from '../../shared/linear/homogenise';
import { conduction, elasticity, type Physics } from '../../shared/linear/physics';
import { planLinear } from '../../shared/linear/plan';
import { estimatesDigest } from './digest';
import { cellEdges, correlationsOf, fourierBoundsOf, planImage } from './image';
import { estimateInputs, type EstimateInputs } from './inputs';
import { presentEstimates } from './present';
import type { TensorName, Estimates, PropertyEstimates, Property, EstimatesResult } from './result';
import { measureShapes } from './shapes';

/** The properties that every phase has, and that the matrix carries. */
function propertiesOf({ matrix }: EstimateInputs, { phases }: SpecimenSpec): Physics[] {
  const hosts = matrix === undefined ? phases : [phaseNamed(phases, matrix)];
  const conducts = phases.every(({ material }) => conductivityOf(material) !== undefined);
  const properties = [elasticity, ...(conducts ? [conduction] : [])].filter((physics) =>
    hosts.some((phase) => physics.moduliOf(phase)),
  );
  if (properties.length > 0 || phases.length === 0) return properties;
  throw new InputError(
    'empty-matrix',
    matrix === undefined
      ? 'No phase carries load, so there is nothing to estimate. Give one a material.'
      : `The matrix "${matrix}" is empty, so it cannot hold the other phases. Name a solid phase as the matrix.`,
  );
}

function solveInputs({
  boundary,
  tolerance,
  maxIterations,
  coarseStart,
}: EstimateInputs): Parameters<typeof planLinear>[1] {
  return { boundary, tolerance, maxIterations, coarseStart, solver: 'cg' };
}

async function addImage(
  found: PropertyEstimates,
  physics: Physics,
  inputs: EstimateInputs,
  context: StudyContext,
): Promise<void> {
  const { mixture, tensors, shapes } = found;
  const matrix = middleOf(mixture[0]);
  mixture[0].factors = matrix.map(() => 1);
  for (const phase of mixture.slice(1)) {
    const { classes, summary } = await measureShapes(phase.name, context);
    phase.factors = diluteFactors(matrix, middleOf(phase), classes);
    shapes.push(summary);
  }
  if (mixture.length === 2) {
    const [correlations] = await correlationsOf(inputs, mixture, context);
    [tensors.strongContrastFirst, tensors.strongContrastSecond] = strongContrast(
      matrix,
      middleOf(mixture[1]),
      correlations,
      inputs.weighting,
    );
  }
  ({ upper: tensors.fourierUpper, lower: tensors.fourierLower } = await fourierBoundsOf(
    physics,
    inputs,
    mixture,
    context,
  ));
}

async function estimate(
  physics: Physics,
  inputs: EstimateInputs,
  context: StudyContext,
): Promise<Outcome<PropertyEstimates>> {
  const specimen = await context.specimen();
  const mixture = mixtureOf(physics, specimen, context.image, inputs.matrix);
  const found: PropertyEstimates = { mixture, estimates: closedForms(mixture), tensors: {}, shapes: [] };
  const started = performance.now();
  if (inputs.fromImage && mixture.length > 1 && carriesLoad(mixture[0]))
    await addImage(found, physics, inputs, context);
  const seconds = (performance.now() - started) / 1000;
  const solved = inputs.solved ? await homogenise(physics, solveInputs(inputs), specimen, context) : undefined;
  if (solved && solved.status !== 'ok') return solved;
  if (solved) found.tensors.solved = solved.result.moduli;
  found.estimates = closedForms(mixture);
  for (const [name, tensor] of Object.entries(found.tensors) as [TensorName, Rows][]) {
    const averages = averagesOf(tensor);
    // Each bound takes the average on its own side, and so stays a bound on the average between them.
    found.estimates[name] =
      name === 'fourierUpper' ? averages.upper : name === 'fourierLower' ? averages.lower : middleOf(averages);
  }
  return { status: 'ok', seconds: seconds + (solved?.seconds ?? 0), warnings: solved?.warnings ?? [], result: found };
}

function warningsOf({ mixture, shapes }: PropertyEstimates): string[] {
  const directed = mixture.filter(isAnisotropic).map(({ name }) => `"${name}"`);
  const warnings = shapes
    .filter(({ network }) => network > 0.5)
    .map(
      ({ phase, network }) =>
        `One piece holds ${formatPercent(network, 2)} of "${phase}" and reaches the faces of the scan. An ellipsoid describes it poorly, so do not count on Mori–Tanaka.`,
    );
  if (directed.length > 0)
    warnings.push(
      `The material of ${listOf(directed)} is anisotropic. All but the Fourier bounds and the solve take its average over all orientations.`,
    );
  return warnings;
}

async function twoPointOf(
  inputs: EstimateInputs,
  mixture: Mixture,
  context: StudyContext,
): Promise<EstimatesResult['twoPoint']> {
  if (!inputs.fromImage || mixture.length === 1) return [];
  const edges = cellEdges(await context.specimen());
  return (await correlationsOf({ ...inputs, arrangement: 'scan' }, mixture, context)).map(
    ({ fraction, alongAxes }, position) => ({
      phase: mixture[position + 1].name,
      fraction,
      alongAxes: perAxis((axis) =>
        alongAxes[axis].map((chance, apart): [number, number] => [apart * edges[axis], chance]),
      ),
    }),
  );
}

function eachEstimate({ estimates }: PropertyEstimates, value: (moduli: Isotropic) => number): Estimates {
  return Object.fromEntries(
    Object.entries(estimates).map(([name, moduli]) => [name, value(moduli as Isotropic)]),
  ) as unknown as Estimates;
}

function keysOf(property: Property, found: PropertyEstimates): Partial<EstimatesResult> {
  const modulus = (entry: number): Estimates => eachEstimate(found, (moduli) => moduli[entry]);
  return property === 'conductivity'
    ? { conductivity: modulus(0) }
    : { bulk: modulus(0), shear: modulus(1), young: eachEstimate(found, youngOf) };
}

export const estimates: Study<typeof estimateInputs, EstimatesResult> = {
  type: 'estimates',
  title: 'Bounds and estimates',
  question: 'Is the result plausible?',
  isResearch: true,
  summary: 'The classical bounds and estimates of stiffness and conductivity, at once, and closer ones from the image.',
  inputs: estimateInputs,

  plan(inputs, spec) {
    const physics = propertiesOf(inputs, spec).at(0);
    const image = inputs.fromImage ? planImage(spec) : undefined;
    if (!inputs.solved || !physics) return image;
    const { cells, bytes, passes } = planLinear(physics, solveInputs(inputs), spec);
    return { cells, passes, bytes: Math.max(bytes, image?.bytes ?? 0) };
  },

  async run(inputs, context) {
    const specimen = await context.specimen();
    const { fromImage, solved, order, arrangement } = inputs;
    const result: EstimatesResult = {
      ...{ mixtures: {}, tensors: {}, shapes: [], twoPoint: [] },
      ...{ lengthUnit: specimen.lengthUnit, settings: { fromImage, solved, order, arrangement } },
    };
    const warnings = [...(specimen.warnings ?? [])];
    let seconds = 0;
    for (const physics of propertiesOf(inputs, specimen)) {
      const outcome = await estimate(physics, inputs, context);
      if (outcome.status !== 'ok') return outcome;
      const found = outcome.result;
      Object.assign(result, keysOf(physics.property, found));
      result.mixtures[physics.property] = found.mixture;
      result.tensors[physics.property] = found.tensors;
      result.shapes.push(...found.shapes.filter(({ phase }) => !result.shapes.some((known) => known.phase === phase)));
      if (result.twoPoint.length === 0) result.twoPoint = await twoPointOf(inputs, found.mixture, context);
      warnings.push(...warningsOf(found), ...outcome.warnings);
      seconds += outcome.seconds;
    }
    const cells = fromImage ? planImage(specimen).cells : specimen.size;
    if (product(cells) < product(specimen.size))
      warnings.push(
        `To fit the memory, the series use ${formatSize(cells)} cells, each of one phase. Their bounds hold for that coarser image.`,
      );
    return { status: 'ok', seconds, warnings: [...new Set(warnings)], result };
  },

  present: presentEstimates,
  digest: estimatesDigest,
};
