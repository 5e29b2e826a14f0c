// The bodies and throats of a pore space, and how mercury would fill it.
import { product, sum } from '../../../common/geometry';
import { contactMeasures } from '../../../engine/protocol/particle-jobs';
import { readColumns } from '../../../engine/volume-file';
import type { Split } from '../../../orientations/particles';
import { checkDiskSpace } from '../../../scans/limits';
import { withScratchFolder } from '../../../system/files';
import type { Selection } from '../../../engine/protocol/morphology-jobs';
import type { StudyContext } from '../../core/study';
import { Distribution } from '../../shared/particles/distribution';
import type { Intrusion, PoreNetwork } from './result';
import type { Particle } from './table';

/** Of mercury, in N/mm. */
const surfaceTension = 0.485e-3;

/** The whole specimen is intruded, since a region has no surface of its own. */
async function intrude(selection: Selection, contactAngle: number, context: StudyContext): Promise<Intrusion> {
  const { classes, size, phases, lengthUnit } = context.image.region?.whole ?? context.image;
  const { value } = await context.solve('intrusion', { ...selection, classes: classes.key }, async (draft) => {
    const task = 'Filling the pores with mercury';
    await checkDiskSpace(draft, 10 * product(size), task);
    return withScratchFolder(
      (scratch) =>
        context.engine.run('intrusion', { ...selection, scratch }, ({ fraction }) =>
          context.report({ task, fraction }),
        ),
      draft,
    );
  });
  const pores = sum(selection.wanted.map((position) => phases[position].voxels));
  const steps = value.map(({ diameter, voxels }) => ({
    diameter,
    // Washburn's equation for a round throat.
    pressure: lengthUnit === 'mm' ? (-4 * surfaceTension * Math.cos((contactAngle * Math.PI) / 180)) / diameter : null,
    filled: voxels / pores,
  }));
  const half = steps[steps.length - 1].filled / 2;
  const past = steps.findIndex(({ filled }) => filled >= half);
  const [before, after] = [steps[Math.max(0, past - 1)], steps[past]];
  const between = (half - before.filled) / (after.filled - before.filled || Infinity);
  const medianDiameter = half > 0 ? before.diameter + between * (after.diameter - before.diameter) : null;
  return { steps, medianDiameter, contactAngle };
}

export async function measureNetwork(
  { split, particles, selection }: { split: Split; particles: Particle[]; selection: Selection },
  contactAngle: number,
  context: StudyContext,
): Promise<PoreNetwork> {
  const { first, second, radius } = await readColumns(split.contacts, contactMeasures, split.contactCount);
  const counted = Array.from(radius).filter((_, row) =>
    [first, second].some((numbers) => particles[numbers[row] - 1].isCounted),
  );
  const throats = new Distribution(counted.map((own) => ({ value: 2 * own, weight: 1 })));
  const bodies = new Distribution(
    particles.flatMap(({ inscribed, weight }) => (weight > 0 ? { value: inscribed, weight } : [])),
  );
  return {
    bodies: { ...bodies.percentiles(), curve: bodies.curve() },
    throats: { ...throats.percentiles(), curve: throats.curve(), count: counted.length },
    intrusion: await intrude(selection, contactAngle, context),
  };
}
