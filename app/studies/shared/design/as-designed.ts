import { join } from 'node:path';
import { perAxis, type Triple } from '../../../common/geometry';
import type { MappedQuantity } from '../../core/fields';
import type { StudyContext } from '../../core/study';
import type { Aligned } from './align';

const mostCells = 160;

/** The design where it lies in the scan, for the views to show beside the part as it was built. */
export async function asDesigned({ key, design, pose }: Aligned, context: StudyContext): Promise<MappedQuantity> {
  const [{ size, spacing }, file] = [context.image, 'design.nrrd'];
  const edge = Math.ceil(Math.max(...size) / mostCells);
  const cells = perAxis((axis) => Math.ceil(size[axis] / edge));
  const frame = { size: cells, spacing: perAxis((axis) => edge * spacing[axis]), origin: [0, 0, 0] as Triple };
  const { folder } = await context.keep('design-outline', [key, frame], (draft) =>
    context.engine.run('design-outline', { solid: design.solid, frame, pose, output: join(draft, file) }),
  );
  return {
    ...{ name: 'design', title: 'As designed', unit: '', signed: false, states: ['design'] },
    box: { from: [0, 0, 0], size },
    map: { volume: join(folder, file), edge },
    spread: { min: 0, max: 0, low: 0, high: 0 },
  };
}
