// A part whose material is the homogenised microstructure of another project.
import { InputError } from '../../../common/errors';
import { materialSchema } from '../../../materials/schema';
import { eigenpairs, squareMatrix, type Rows } from '../../../mechanics/tensors';
import { isPore } from '../../core/selection';
import type { Specimen, StudyContext } from '../../core/study';
import { checkPhaseNames } from '../../shared/failure/plain-model';
import type { PartInputs } from './inputs';
import type { PartResult } from './result';

async function stiffnessOfProject(
  path: string,
  context: StudyContext,
): Promise<{ stiffness: Rows; warnings: string[] }> {
  const project = await context.project(path);
  const id = project.studies.find(({ type, boundary }) => type === 'stiffness' && boundary !== 'specimen')?.id;
  if (id === undefined)
    throw new InputError(
      'no-stiffness',
      `The project ${path} has no stiffness study of its material. Add one with a periodic or a mirror boundary.`,
    );
  const outcome = await project.study(id);
  if (outcome.status !== 'ok')
    throw new InputError('no-stiffness', `The study "${id}" of ${path} has no result. ${outcome.warnings[0]}`);
  const found = (outcome.result as { stiffness: Rows }).stiffness;
  const stiffness = squareMatrix(6, (row, column) => (found[row][column] + found[column][row]) / 2);
  const values = eigenpairs(stiffness).map(({ value }) => value);
  if (!(Math.min(...values) > 1e-6 * Math.max(...values)))
    throw new InputError(
      'no-stiffness',
      `The microstructure of ${path} does not carry every load, so no part can be made of it. Check its segmentation, or give its study a mirror boundary.`,
    );
  // Those of the other project's own load say nothing of its stiffness.
  const relevant = outcome.warnings.filter((text) => !/this load|hot spot/.test(text));
  return { stiffness, warnings: relevant.map((text) => `Of the microstructure: ${text}`) };
}

/** The context in which the part's phases have that stiffness. They then have no yield stress. */
export async function madeOfMicrostructure(
  { microstructure: { project, phase: chosen } = {} }: PartInputs,
  context: StudyContext,
): Promise<{ context: StudyContext; microstructure?: PartResult['microstructure']; warnings: string[] }> {
  if (project === undefined) return { context, warnings: [] };
  const own = await context.specimen();
  checkPhaseNames('phase', chosen === undefined ? [] : [chosen], own);
  const { stiffness, warnings } = await stiffnessOfProject(project, context);
  const material = materialSchema.parse({ stiffness });
  const specimen: Specimen = {
    ...own,
    phases: own.phases.map((phase) =>
      (chosen === undefined ? !isPore(phase) : phase.name === chosen) ? { ...phase, material } : phase,
    ),
  };
  return {
    context: { ...context, specimen: () => Promise.resolve(specimen) },
    microstructure: { project, stiffness },
    warnings,
  };
}
