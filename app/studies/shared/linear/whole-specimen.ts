// What a specimen test loads: all of a masked specimen, and not only the box inside it.
import { axisNames, perAxis, product, sum, type Axis, type Box } from '../../../common/geometry';
import { countSections } from '../../../imaging/sections';
import { countClasses, cutBox } from '../../../imaging/solved-box';
import type { StoredVolume } from '../../../imaging/stored-volume';
import type { Specimen, StudyContext } from '../../core/study';
import { boxBetweenPlatens, measureCoupon, withGauge } from './coupon';
import type { LinearInputs } from './inputs';

/** The platens are set where the section has this share of its lower quartile, so that they do not press on a tip. */
const leastSection = 0.9;

/** `margin` layers are added on the free sides. */
function boundsOf(sections: number[], loaded: boolean, margin: number): { from: number; size: number } {
  const present = sections.filter(Boolean).sort((left, right) => left - right);
  const least = loaded ? leastSection * present[present.length >> 2] : 1;
  const layers = sections.flatMap((section, layer) => (section >= least ? [layer] : []));
  const more = loaded ? 0 : margin;
  const from = Math.max(0, layers[0] - more);
  return { from, size: Math.min(sections.length, layers[layers.length - 1] + 1 + more) - from };
}

/** The box around a masked specimen, between the layers in which it has its full section along the axis. */
export async function boxOfMask(
  whole: { classes: StoredVolume; blend?: StoredVolume },
  axis: Axis,
  context: StudyContext,
): Promise<Box> {
  const { image } = context;
  const sections = await countSections(whole.classes, image.phases.length, image.spacing, context);
  const bounds = perAxis((along: Axis) =>
    boundsOf(
      sections[along],
      along === axis,
      // A surface that is finer than the voxels reaches into those outside the mask.
      Number(Boolean(image.fine && whole.blend)),
    ),
  );
  return { from: perAxis((along) => bounds[along].from), size: perAxis((along) => bounds[along].size) };
}

export async function specimenFor(
  inputs: Pick<LinearInputs, 'boundary' | 'axis' | 'section' | 'gaugeLength'>,
  context: StudyContext,
): Promise<Specimen> {
  const [inner, { image }] = [await context.specimen(), context];
  if (inputs.boundary !== 'specimen') return inner;
  const axis = axisNames.indexOf(inputs.axis ?? 'z') as Axis;
  const whole = inner.split || !image.masked ? { classes: image.classes } : await context.withAllSolid();
  const coupon = await measureCoupon(whole.classes, axis, context);
  const box = coupon.plates
    ? boxBetweenPlatens(coupon.plates, axis, image)
    : image.masked && (await boxOfMask(whole, axis, context));
  const isCut = box && (image.masked || product(box.size) < product(image.size));
  return withGauge(isCut ? await specimenIn(box, context) : inner, coupon, axis, inputs);
}

/** A box of the scan with all its solid, and with the air around a masked specimen as one more phase. */
export async function specimenIn(box: Box, context: StudyContext): Promise<Specimen> {
  const inner = await context.specimen();
  const whole = inner.split ? { classes: inner.split.whole } : await context.withAllSolid();
  const classes = await cutBox(whole.classes, box, context);
  const counts = await countClasses(classes, inner.phases.length + 1, context);
  const air = { label: -1, name: 'air', material: 'void' } as const;
  return {
    ...inner,
    ...box,
    classes,
    blend: whole.blend && (await cutBox(whole.blend, box, context)),
    phases: [...inner.phases, air].map((phase, position) => ({ ...phase, voxels: counts[position] })),
    warnings: [],
    fill: sum(counts.slice(0, -1)) / product(box.size),
  };
}
