// The voxels that the fluid is driven through.
import { InputError } from '../../../common/errors';
import { formatPercent, formatSize } from '../../../common/format';
import { axes, axisNames, product, sum, type Axis, type Box } from '../../../common/geometry';
import type { FlowPores } from '../../../engine/protocol/flow-jobs';
import { countClasses, cutBox } from '../../../imaging/solved-box';
import type { StoredVolume } from '../../../imaging/stored-volume';
import { phaseTest, selectPhases } from '../../core/selection';
import type { StudyContext } from '../../core/study';
import { measureCoupon } from '../../shared/linear/coupon';
import { inspectFaces, type Faces } from '../../shared/linear/faces';
import { boxOfMask } from '../../shared/linear/whole-specimen';
import type { PermeabilityInputs } from './inputs';

export interface FlowBox extends Box, Pick<FlowPores, 'wanted' | 'spacing' | 'sides'> {
  classes: StoredVolume;
  /** The specimen's share of the box, which velocities refer to. */
  fill: number;
  porosity: number;
  /** Left out of a specimen test. */
  faces?: Faces;
  warnings: string[];
}

const mostAir = 0.08;

/** The largest share of a section across these axes that lies beyond the solid's outline. */
async function airAround(along: Axis[], context: StudyContext): Promise<number> {
  const { classes, size } = context.image;
  let most = 0;
  for (const axis of along) {
    const { outline } = await measureCoupon(classes, axis, context);
    if (outline > 0) most = Math.max(most, 1 - (outline * size[axis]) / product(size));
  }
  return most;
}

export async function flowBoxOf(
  { boundary, axis, phase }: PermeabilityInputs,
  context: StudyContext,
): Promise<FlowBox> {
  const { image } = context;
  const { masked, spacing, phases } = image;
  const { wanted } = selectPhases(image, phaseTest(image, phase, 'pores')).selection;
  const isTest = boundary === 'specimen';
  const box = isTest && masked ? await boxOfMask(image, axisNames.indexOf(axis) as Axis, context) : image.innerBox;
  const classes = masked ? await cutBox(image.classes, box, context) : image.classes;
  const counts = masked ? await countClasses(classes, phases.length, context) : phases.map(({ voxels }) => voxels);
  const porosity = sum(wanted.map((position) => counts[position])) / sum(counts);
  if (porosity === 1)
    throw new InputError(
      'no-solid',
      'The box holds no solid that could slow a flow. Check the segmentation, and which phase is void.',
    );
  const faces = isTest ? undefined : await inspectFaces({ classes }, context);
  const sides = isTest ? 'sealed' : (boundary ?? faces?.recommended ?? 'mirror');
  const share = product(box.size) / sum(phases.map(({ voxels }) => voxels));
  const air =
    masked || boundary === 'periodic' ? 0 : await airAround(isTest ? [axisNames.indexOf(axis) as Axis] : axes, context);
  const warnings = [
    image.isPart &&
      'The scan was read as a part, so its channels, bores and open cracks count as the air around it, and carry no flow. To let the fluid through them, set "specimen" to auto, cylinder or box.',
    air > mostAir &&
      `The air around the specimen is ${formatPercent(air, 2)} of the section, and the fluid flows through it, so the permeability is far too high. Set "specimen" to auto, cylinder or box, which seals the specimen's sides.`,
    !isTest &&
      share < 1 &&
      `This is the result for the largest box inside the specimen: ${formatSize(box.size)} voxels, ${formatPercent(share, 2)} of it.`,
    sides === 'periodic' &&
      faces?.recommended === 'mirror' &&
      `${faces.reason} A periodic boundary closes the pores that do not meet there, so the permeability is too low. Choose the mirror boundary.`,
  ].filter((warning) => warning !== false);
  return { ...box, classes, wanted, spacing, sides, faces, porosity, warnings, fill: sum(counts) / product(box.size) };
}
