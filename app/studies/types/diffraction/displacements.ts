// The displacements that shift the phase: those of defects in a uniform crystal, or those of a solved study.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { formatSize } from '../../../common/format';
import { axes, dot, perAxis, wholeRegion, type Triple } from '../../../common/geometry';
import type { Defect } from '../../../engine/protocol/diffraction-jobs';
import { stiffnessOf } from '../../../materials/properties';
import { squareMatrix, symmetricProduct, type Rows } from '../../../mechanics/tensors';
import { displacementOf, writeField } from '../../core/fields';
import { phaseNamed } from '../../core/selection';
import type { SpecimenSpec, Phase, Specimen, StudyContext } from '../../core/study';
import { listed } from '../../shared/load/path';
import type { DiffractionInputs } from './inputs';

export interface Displacements {
  key: string;
  /** Three values a voxel, in `unit` mm. */
  path: string;
  unit: number;
  slipped?: string;
  /** The mean gradient of the displacement. */
  gradient: Rows;
  /** Whether the values hold it, or only the periodic rest. */
  holdsGradient: boolean;
}

const file = 'displacements.nrrd';

function engineering(components: number[]): number[] {
  return components.map((part, entry) => (entry < 3 ? part : 2 * part));
}

/** `upper` is the share of an engineering shear strain that lies above the diagonal. */
function gradientOf(strain: number[], upper = 0.5): Rows {
  return squareMatrix(3, (i, j) => (i === j ? strain[i] : strain[6 - i - j] * (i < j ? upper : 1 - upper)));
}

function boundsOf(
  noun: string,
  centre: Triple | undefined,
  sides: Triple,
  { from, size }: SpecimenSpec,
): Pick<Defect, 'first' | 'end'> {
  const middle = perAxis((axis) => (centre ? centre[axis] - from[axis] : size[axis] >> 1));
  if (axes.some((axis) => middle[axis] < 0 || middle[axis] >= size[axis] || sides[axis] > size[axis])) {
    throw new InputError(
      'defect-outside',
      `${noun} does not fit in the ${formatSize(size)} voxels from ${from.join(', ')} that are solved. Move its centre into them, or make it smaller.`,
    );
  }
  const first = perAxis((axis) => middle[axis] - (sides[axis] >> 1));
  return { first, end: perAxis((axis) => first[axis] + sides[axis]) };
}

/** A phase is named by its position among those of the spec. */
export function defectsOf(
  { loops = [], inclusions = [], latticeParameter }: DiffractionInputs,
  spec: SpecimenSpec,
): Defect[] {
  const sheets = loops.map(({ plane, burgers, width, centre }, loop): Defect => {
    const { first, end } = boundsOf(
      `Loop ${loop + 1}`,
      centre,
      perAxis((axis) => (axis === plane.map(Boolean).lastIndexOf(true) ? 1 : width)),
      spec,
    );
    const offset = dot(
      plane,
      perAxis((axis) => first[axis] + ((end[axis] - first[axis]) >> 1)),
    );
    if (plane.every(Boolean)) [first[2], end[2]] = [first[2] - width, end[2] + width];
    const slip = perAxis((axis) => (burgers[axis] * latticeParameter) / spec.spacing[0]);
    return {
      shape: 'sheet',
      first,
      end,
      normal: plane,
      offset,
      burgers: slip,
      strain: engineering(symmetricProduct(plane, slip)),
    };
  });
  const misfits = inclusions.map(({ strain, shape, size = spec.size, centre, phase }, inclusion): Defect => ({
    strain: engineering(listed(strain)),
    ...(phase === undefined
      ? { shape, ...boundsOf(`Inclusion ${inclusion + 1}`, centre, size, spec) }
      : {
          shape: 'phase',
          first: [0, 0, 0],
          end: spec.size,
          phase: spec.phases.indexOf(phaseNamed(spec.phases, phase)),
        }),
  }));
  return [...sheets, ...misfits];
}

export async function displaceByDefects(
  inputs: DiffractionInputs,
  crystal: Phase,
  specimen: Specimen,
  context: StudyContext,
): Promise<Displacements> {
  const plain = specimen.split?.plain ?? specimen;
  const job = {
    ...{ defects: defectsOf(inputs, plain), stiffness: stiffnessOf(crystal.material) ?? [] },
    ...{ aliases: inputs.aliases, patch: inputs.patch, halfSlip: true },
    sampling: inputs.operator === 'plain' ? ('plain' as const) : ('centres' as const),
  };
  const { key, folder, value } = await context.solve('eigenstrain', [plain.classes.key, job], (draft) => {
    context.report({ task: 'Displacing the crystal' });
    const files = { classes: plain.classes.path, output: join(draft, file), slipped: join(draft, 'slipped.nrrd') };
    return context.engine.run('eigenstrain', { ...job, ...files });
  });
  const [path, slipped] = [join(folder, file), join(folder, 'slipped.nrrd')];
  return {
    key,
    path,
    slipped,
    unit: specimen.spacing[0],
    gradient: gradientOf(value.meanStrain),
    holdsGradient: false,
  };
}

export async function displacementsOfStudy(
  id: string,
  specimen: Specimen,
  context: StudyContext,
): Promise<Displacements> {
  const outcome = await context.earlier(id);
  const refuse = (text: string): InputError => new InputError('no-displacements', `The study "${id}" ${text}`);
  if (outcome.status !== 'ok') throw refuse('did not converge, so it has no displacements. Mend that first.');
  const quantity = outcome.fields && displacementOf(outcome.fields);
  const field = quantity && 'steps' in quantity ? quantity.steps.at(-1) : undefined;
  if (!quantity || field?.model.components !== 3)
    throw refuse('has no field of displacements. Name a stiffness, expansion or load study.');
  if (String([quantity.box.from, quantity.box.size]) !== String([specimen.from, specimen.size]))
    throw refuse('solved the whole specimen, and not the box inside it. Give it the boundary mirror.');
  const { key, folder } = await context.solve('displacements', outcome.fields?.key, async (draft) => {
    await writeField(context.engine, quantity, wholeRegion(specimen.size), join(draft, file), { vectors: true });
    return null;
  });
  const gradient = gradientOf(field.meanStrain, field.snapshot?.finite ? 1 : 0.5);
  return { key, path: join(folder, file), unit: 1, gradient, holdsGradient: true };
}
