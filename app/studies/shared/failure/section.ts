// How well the voxels know the section that fails.
import { axes, perAxis, type Axis } from '../../../common/geometry';
import { isPore } from '../../core/selection';
import type { Specimen, StudyContext } from '../../core/study';
import { around, type Part } from '../budget/budget';

/** In voxels: how far a surface of whole voxels may lie from the true one, all along a section. */
const surfaceShift = 0.25;

/**
 * The change of the solid's area in one layer across an axis, when its outline moves. Nothing for stored labels, whose
 * voxels are the truth, or for a layer without solid.
 */
export async function sectionPart(
  { size, classes, phases }: Specimen,
  { axis, layer }: { axis: Axis; layer: number },
  { engine, image }: StudyContext,
): Promise<Part | undefined> {
  if (!image.fine) return undefined;
  const from = perAxis((along) => (along === axis ? layer : 0));
  const region = { from, size: perAxis((along) => (along === axis ? 1 : size[along])), step: perAxis(() => 1) };
  const { values } = await engine.load('sample', { volume: classes.path, region });
  const isSolid = (offset: number): boolean => values[offset] < phases.length && !isPore(phases[values[offset]]);
  const width = size[axes.find((along) => along !== axis) ?? 0];
  let [area, outline] = [0, 0];
  for (let offset = 0; offset < values.length; offset++) {
    area += Number(isSolid(offset));
    outline += Number(offset % width > 0 && isSolid(offset) !== isSolid(offset - 1));
    outline += Number(offset >= width && isSolid(offset) !== isSolid(offset - width));
  }
  if (area === 0) return undefined;
  return {
    reaches: [around(Math.min(1, (surfaceShift * outline) / area))],
    method: 'The change of the loaded section when its outline moves by a quarter of a voxel. Bending feels it more.',
    advice: 'Scan with finer voxels. A strut needs twenty across for 5 %.',
  };
}
