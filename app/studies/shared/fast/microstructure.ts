// What the fast models know of the image: how much there is of each phase, its shape, and whether it hangs together.
import { InputError } from '../../../common/errors';
import { perAxis, product, sum, type Triple } from '../../../common/geometry';
import { suggest } from '../../../common/input-problems';
import type { Ellipsoid } from '../../../engine/protocol/fast-jobs';
import type { StepRuntime } from '../../../engine/step-runtime';
import { isPore } from '../../core/selection';
import type { Phase, Specimen } from '../../core/study';
import { fitEllipsoid, lengthened, nearestAxis } from './shape';

export interface Constituent extends Phase {
  /** In the specimen's volume of classes. */
  position: number;
  fraction: number;
  shape: Ellipsoid;
  /** The longest axis of a single piece over its shortest. */
  elongation: number;
  /** The share of it in its largest piece, or 0 unless that piece touches all faces. */
  connected: number;
  /** Whether it is made of aligned fibres that run through the scan. */
  continuous: boolean;
}

export interface Microstructure {
  matrix: Constituent;
  /** The other phases that the scan holds, by falling fraction. */
  inclusions: Constituent[];
}

/** Steps along aligned fibres cross their surface at least this many times more seldom than steps across them. */
const leastAlignment = 4;

export function porosityOf({ inclusions }: Microstructure): number {
  return sum(inclusions.filter(isPore).map(({ fraction }) => fraction));
}

/** The largest solid apart from the matrix. */
export function reinforcementOf({ inclusions }: Microstructure): Constituent | undefined {
  return inclusions.find((phase) => !isPore(phase));
}

export function checkMatrixName(name: string | undefined, phases: Phase[]): void {
  if (name === undefined) return;
  const named = phases.find((phase) => phase.name === name);
  const names = phases.map((phase) => phase.name);
  if (!named) throw new InputError('no-such-phase', `There is no phase "${name}". ${suggest(name, names)}`);
  if (isPore(named)) throw new InputError('no-matrix', `The matrix "${name}" is empty space. Name a solid phase.`);
}

function chooseMatrix(phases: Constituent[], name: string | undefined): Constituent {
  const merit = ({ fraction, connected }: Constituent): number => fraction * (connected + 0.01);
  const [best] = phases
    .filter((phase) => !isPore(phase) && (name === undefined || phase.name === name))
    .sort((left, right) => merit(right) - merit(left));
  if (best) return best;
  const lacking = name === undefined ? 'no solid' : `none of the matrix "${name}"`;
  throw new InputError('no-matrix', `The scan holds ${lacking}. Check the segmentation and the materials.`);
}

/** Without the name of a `matrix`, that is the largest solid that hangs together. */
export async function measureMicrostructure(
  { classes, size, spacing, phases }: Pick<Specimen, 'classes' | 'size' | 'spacing'> & { phases: Phase[] },
  matrixName: string | undefined,
  runtime: StepRuntime,
): Promise<Microstructure> {
  const request = { count: phases.length, spacing };
  const { value } = await runtime.keep('microstructure', [classes.key, request], () => {
    runtime.report({ task: 'Measuring the shapes of the phases' });
    return runtime.engine.run('microstructure', { ...request, classes: classes.path });
  });
  const steps = value.steps.map((step): Triple => perAxis((axis) => step[axis] * spacing[axis]));
  const present = value.phases.flatMap(({ crossings, voxels, largest, spans, elongation }, position): Constituent[] => {
    if (voxels === 0) return [];
    const { label, name, material, orientation } = phases[position];
    const shape = fitEllipsoid(steps, crossings);
    const continuous = shape.radii[2] >= leastAlignment * shape.radii[1] && spans[nearestAxis(shape.axes[2])];
    return [
      {
        ...{ label, name, material, orientation, position, elongation, continuous },
        fraction: voxels / product(size),
        shape: continuous ? lengthened(shape) : shape,
        connected: spans.every(Boolean) ? largest / voxels : 0,
      },
    ];
  });
  const matrix = chooseMatrix(present, matrixName);
  const inclusions = present.filter((phase) => phase !== matrix).sort((left, right) => right.fraction - left.fraction);
  return { matrix, inclusions };
}
