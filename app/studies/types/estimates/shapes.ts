// The pores or particles of a phase, as classes of ellipsoids.
import { sum, type Triple } from '../../../common/geometry';
import type { ShapeClass } from '../../../mechanics/green';
import { selectPhases } from '../../core/selection';
import type { StudyContext } from '../../core/study';
import { measurePores } from '../../shared/pore-table';

export interface MeasuredShapes {
  phase: string;
  count: number;
  /** The middle and the short axis over the long one, averaged by volume. */
  aspects: [number, number];
  /** The share of the phase's volume in its largest piece, if that reaches a face of the scan. */
  network: number;
}

/** Ratios of axes are rounded to powers of this. */
const classRatio = 1.05;

export async function measureShapes(
  phase: string,
  context: StudyContext,
): Promise<{ classes: ShapeClass[]; summary: MeasuredShapes }> {
  const { selection } = selectPhases(context.image, ({ name }) => name === phase);
  const { count, measures } = await measurePores({ direction: 'z', connectivity: 'corners' }, selection, context);
  const { voxels, cut, long, middle, short } = measures;
  const volumeOf = (pieces: number[]): number => sum(pieces.map((piece) => voxels[piece]));
  const all = Array.from({ length: count }, (_, piece) => piece);
  const whole = all.filter((piece) => !cut[piece]);
  // A face of the scan flattens the pieces that it cuts. They count only where few others are left, as with fibres.
  const counted = volumeOf(whole) >= 0.2 * volumeOf(all) ? whole : all;
  const total = volumeOf(counted);
  const classes = new Map<string, ShapeClass>();
  for (const piece of counted) {
    const rounded = (length: number): number =>
      classRatio ** Math.round(Math.log(length / long[piece]) / Math.log(classRatio));
    const diameters: Triple = [1, rounded(middle[piece]), rounded(short[piece])];
    const share = (classes.get(String(diameters))?.share ?? 0) + voxels[piece] / total;
    classes.set(String(diameters), { diameters, share });
  }
  const mean = (lengths: Float64Array): number =>
    sum(counted.map((piece) => (voxels[piece] * lengths[piece]) / long[piece])) / total;
  return {
    classes: [...classes.values()],
    summary: { phase, count, aspects: [mean(middle), mean(short)], network: (cut[0] * voxels[0]) / volumeOf(all) },
  };
}
