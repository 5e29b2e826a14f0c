// The specimen with one phase for each orientation, which is how every solver takes grains and fibres.
import type { StepRuntime } from '../../engine/step-runtime';
import { countClasses } from '../../imaging/solved-box';
import type { StoredVolume } from '../../imaging/stored-volume';
import { rotated } from '../../materials/properties';
import type { OrientedImage } from '../../orientations/split';
import type { Specimen } from './study';

const noBlend = 'A voxel has one orientation, so this was solved without partial volumes.';

/** `classes` is the solved part of the image's. */
export async function orientSpecimen(
  plain: Specimen,
  { parts, classes: whole }: OrientedImage,
  classes: StoredVolume,
  runtime: StepRuntime,
): Promise<Specimen> {
  const counts =
    classes.key === whole.key ? parts.map(({ voxels }) => voxels) : await countClasses(classes, parts.length, runtime);
  const phases = parts.map(({ parent, number, rotation }, position) => {
    const phase = { ...plain.phases[parent], voxels: counts[position], fraction: undefined };
    return rotation ? { ...phase, grain: number, material: rotated(phase.material, rotation) } : phase;
  });
  const warnings = [...(plain.warnings ?? []), ...(plain.blend ? [noBlend] : [])];
  return { ...plain, classes, phases, warnings, blend: undefined, split: { plain, whole } };
}
