import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { formatBytes, formatPercent, formatVoxelSize } from '../../../common/format';
import { axes, dot, normalise, perAxis, product, sum } from '../../../common/geometry';
import { transposed, turnVector } from '../../../mechanics/rotations';
import type { Rows } from '../../../mechanics/tensors';
import { memoryBudget } from '../../../system/memory';
import { summariseField, type MappedQuantity } from '../../core/fields';
import { phaseNamed } from '../../core/selection';
import type { Cost, SpecimenSpec, Specimen, Study } from '../../core/study';
import { centreOf, lengthsOf, solidsOf } from '../../shared/failure/plain-model';
import { diffractionDigest } from './digest';
import { defectsOf, displaceByDefects, displacementsOfStudy } from './displacements';
import { diffractionInputs, type DiffractionInputs } from './inputs';
import { presentDiffraction } from './present';
import { tailOf, unfolded } from './profile';
import type { DiffractionResult } from './result';

const nanometre = 1e-6;
const mostUndersampled = 0.01;

function refuse(message: string): never {
  throw new InputError('bad-diffraction', message);
}

function plan(inputs: DiffractionInputs, spec: SpecimenSpec): Cost {
  const { reflection, lattice, displacements, phase } = inputs;
  const odd = reflection.filter((part) => part % 2 !== 0).length;
  if ((lattice === 'fcc' && odd % 3 !== 0) || (lattice === 'bcc' && odd % 2 !== 0)) {
    const rule = lattice === 'fcc' ? 'be all even or all odd' : 'have an even sum';
    refuse(
      `The reflection (${reflection.join(' ')}) is absent in ${lattice}, where h, k and l must ${rule}. Choose another, or another lattice.`,
    );
  }
  if (spec.lengthUnit !== 'mm')
    throw new InputError(
      'no-voxel-size',
      'Diffraction compares displacements with the lattice, but the voxel size is unknown. Give scan.voxelSize.',
    );
  if (phase !== undefined) phaseNamed(spec.phases, phase);
  const hasDefects = defectsOf(inputs, spec).length > 0;
  if (hasDefects && displacements !== undefined)
    refuse('Give either the study whose displacements diffract, or loops and inclusions, but not both.');
  if (hasDefects && spec.spacing.some((edge) => Math.abs(edge / spec.spacing[0] - 1) > 1e-6))
    refuse(`Defects need cubic voxels, but these are ${formatVoxelSize(spec.spacing)}. Resample the scan.`);
  const bytes = 64 * product(spec.size);
  if (bytes > memoryBudget())
    throw new InputError(
      'out-of-memory',
      `The peak needs ${formatBytes(bytes)} of memory, but this machine can give ${formatBytes(memoryBudget())}. Crop the scan.`,
    );
  const passes = 10 + (hasDefects ? (2 * inputs.aliases + 1) ** 3 / 4 : 0);
  return { cells: spec.size, bytes, passes: [passes, 2 * passes] };
}

function crystalOf(
  { phase, grain, loops }: DiffractionInputs,
  specimen: Specimen,
): Specimen['phases'][number] & { rotation?: Rows } {
  const largest = <Part extends { voxels: number }>(parts: Part[]): Part | undefined =>
    parts
      .filter(({ voxels }) => voxels > 0)
      .sort((left, right) => right.voxels - left.voxels)
      .at(0);
  const name = phase ?? largest(solidsOf(specimen.split?.plain ?? specimen))?.name;
  const found = largest(
    solidsOf(specimen).filter((part) => part.name === name && (grain ?? part.grain) === part.grain),
  );
  if (!found)
    refuse(
      `The scan holds no ${grain === undefined ? 'solid' : `grain ${grain}`}${name ? ` of "${name}"` : ''}, so nothing diffracts. Name another.`,
    );
  const { rotation } = found.material;
  if (loops?.length && rotation?.some((row, axis) => row[axis] < 1 - 1e-12))
    refuse(
      `Loops lie on planes of the voxel grid, so the axes of "${found.name}" must be those of the scan. Remove its orientation.`,
    );
  return { ...found, rotation };
}

export const diffraction: Study<typeof diffractionInputs, DiffractionResult> = {
  type: 'diffraction',
  title: 'Diffraction peak',
  question: 'How is it built?',
  isResearch: true,
  summary:
    'The 3D X-ray peak and line profile of a crystal with dislocation loops, precipitates or the strain of a solved study.',
  inputs: diffractionInputs,
  plan,

  async run(inputs, context) {
    const [specimen, started] = [await context.specimen(), performance.now()];
    const { reflection, latticeParameter, decades, operator, patch, loops = [], inclusions = [] } = inputs;
    const [crystal, { from, size, spacing, classes }] = [crystalOf(inputs, specimen), specimen];
    const moved =
      inputs.displacements === undefined
        ? await displaceByDefects(inputs, crystal, specimen, context)
        : await displacementsOfStudy(inputs.displacements, specimen, context);
    const indices = crystal.rotation ? turnVector(crystal.rotation, reflection) : reflection;
    const [vector, along] = [perAxis((axis) => indices[axis] / latticeParameter), normalise(indices)];
    const drift = turnVector(transposed(moved.gradient), vector);
    const steps = perAxis((axis) => nanometre / lengthsOf(specimen)[axis]);
    // One bin is the largest step that a wave takes along G, so that none stays empty.
    const widest = axes.reduce((most, axis) =>
      Math.abs(along[axis]) * steps[axis] > Math.abs(along[most]) * steps[most] ? axis : most,
    );
    const width = Math.abs(along[widest]) * steps[widest];
    const job = {
      reflection: perAxis((axis) => vector[axis] * moved.unit),
      drift: perAxis((axis) => (moved.holdsGradient ? drift[axis] * spacing[axis] : 0)),
      diffracts: specimen.phases.map(
        ({ name, grain }) =>
          (name === crystal.name && grain === crystal.grain) || inclusions.some(({ phase }) => phase === name),
      ),
      bins: perAxis((axis) => (along[axis] * steps[axis]) / width),
      decades,
    };
    const { key, folder, value } = await context.solve('diffraction', [moved.key, classes.key, job], (draft) =>
      context.engine.run('diffraction', {
        ...{ ...job, displacements: moved.path, slipped: moved.slipped },
        ...{ classes: classes.path, output: join(draft, 'peak.nrrd') },
      }),
    );
    const peak: MappedQuantity = {
      ...{ name: 'peak', title: 'Intensity in reciprocal space', unit: 'decades', signed: false, box: { from, size } },
      map: { volume: join(folder, 'peak.nrrd') },
      reciprocal: steps,
      // No place of the scan lies behind it.
      solid: true,
      spread: { min: 0, max: value.decades, low: 0, high: value.decades },
    };
    const fields = { key, steps: [''], quantities: [peak] };
    const shift = perAxis((axis) => 0 - drift[axis] * nanometre);
    const { profile: intensity, undersampled } = value;
    const offset = intensity.map((_, bin) => (bin - (intensity.length >> 1)) * width + dot(shift, along));
    const tail = tailOf(intensity, size[widest]);
    const folds = tail && loops.length > 0 && reflection.filter(Boolean).length === 1;
    const result: DiffractionResult = {
      ...{ reflection, operator, patch, shift, tail, source: inputs.displacements ?? null },
      crystal: crystal.grain === undefined ? crystal.name : `grain ${crystal.grain} of ${crystal.name}`,
      vector: perAxis((axis) => vector[axis] * nanometre),
      profile: { offset, intensity, unfolded: folds ? unfolded(intensity, size[widest], tail) : null },
      centre: dot(shift, along) + width * dot(value.centre, job.bins),
      breadth: (width * sum(intensity)) / Math.max(...intensity),
      contrasts: loops.map(({ burgers }) => dot(reflection, burgers)),
      picture: { scale: (await summariseField(fields, peak, context)).scale, through: centreOf(specimen) },
    };
    const warnings = [
      loops.length + inclusions.length === 0 &&
        inputs.displacements === undefined &&
        'Nothing strains the crystal, so this peak shows its shape alone. Add a loop or a misfit, or take the displacements of a solved study.',
      undersampled > mostUndersampled &&
        `The phase changes by more than half a turn between ${formatPercent(undersampled, 2)} of the neighbouring voxels, so the peak is folded and cannot be trusted. It needs finer voxels, a smaller strain or a lower reflection.`,
      loops.length + inclusions.length > 0 &&
        specimen.phases.some(({ voxels }, position) => voxels > 0 && !job.diffracts[position]) &&
        `The defects were solved as if ${result.crystal} filled the box. The rest of the scan only cuts its shape out of the beam.`,
      ...(specimen.warnings ?? []),
    ].filter((text) => text !== false);
    return { status: 'ok', seconds: (performance.now() - started) / 1000, warnings, result, fields };
  },

  present: presentDiffraction,
  digest: diffractionDigest,
};
