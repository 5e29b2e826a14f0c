// Slices as pictures, with their axes and a scale bar.
import type { Colour } from '../common/colours';
import { formatLength, formatNumber, roundDown, type LengthUnit } from '../common/format';
import { axisNames, perAxis, planeAxes, reducedRegion, type Axis, type Region, type Triple } from '../common/geometry';
import type { Shape } from '../imaging/operations/operation';
import type { Picture } from './document';

export type Frame = Shape & { lengthUnit: LengthUnit; from?: Triple; reciprocal?: boolean };

export interface Slice {
  frame: Frame;
  normal: Axis;
  region: Region;
}

const longestSlice = 1000;

export function sliceThrough(frame: Frame, normal: Axis, index: number): Slice {
  const size = perAxis((axis) => (axis === normal ? 1 : frame.size[axis]));
  const region = reducedRegion(size, Infinity, longestSlice);
  region.from[normal] = index;
  return { frame, normal, region };
}

/** The preferred axis, unless the volume is a thin plate or bar that shows more across another. */
export function sliceNormal({ size }: Shape, preferred: Axis): Axis {
  const thinnest = size.indexOf(Math.min(...size)) as Axis;
  return size[preferred] > 4 * size[thinnest] ? thinnest : preferred;
}

export interface Paint {
  /** Of a sample, by its position in the region. */
  colourOf(sample: number): Colour;
  /** A dark line parts the samples whose values here differ. */
  outline?: ArrayLike<number>;
  /** A voxel of the frame to ring. */
  ring?: Triple;
}

/** Slices across x and y have z upward; those across z are shown as stored, with y downward. */
export function slicePicture(title: string, { frame, normal, region }: Slice, paint: Paint): Picture {
  const [across, down] = planeAxes(normal);
  const [columns, rows] = [region.size[across], region.size[down]];
  // Readers smooth a small picture when they enlarge it, which would hide the voxels.
  const repeat = Math.ceil(400 / Math.max(columns, rows));
  const [width, height] = [columns * repeat, rows * repeat];
  const sampleAt = (column: number, row: number): number =>
    Math.floor((normal === 2 ? row : height - 1 - row) / repeat) * columns + Math.floor(column / repeat);
  const colours = Array.from({ length: columns * rows }, (_, sample) => paint.colourOf(sample));
  const { outline, ring } = paint;
  const rgba = new Uint8Array(4 * width * height).fill(255);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const sample = sampleAt(column, row);
      const onLine =
        outline &&
        (outline[sample] !== outline[sampleAt(Math.max(0, column - 1), row)] ||
          outline[sample] !== outline[sampleAt(column, Math.max(0, row - 1))]);
      for (let channel = 0; channel < 3; channel++)
        rgba[4 * (row * width + column) + channel] = onLine ? 0 : colours[sample][channel];
    }
  }
  const length = (axis: Axis): number => region.size[axis] * region.step[axis] * frame.spacing[axis];
  const share = (voxel: Triple, axis: Axis): number =>
    (voxel[axis] + 0.5 - region.from[axis]) / (region.size[axis] * region.step[axis]);
  const bar = roundDown(length(across) / 3);
  return {
    title: `${title}, ${axisNames[normal]} = ${region.from[normal] + (frame.from?.[normal] ?? 0)}`,
    width,
    height,
    rgba,
    aspect: length(down) / length(across),
    plane: {
      axes: [`${axisNames[across]} →`, `${axisNames[down]} ${normal === 2 ? '↓' : '↑'}`],
      bar: bar / length(across),
      barLabel: frame.reciprocal ? `${formatNumber(bar)} /nm` : formatLength(bar, frame.lengthUnit),
      ring: ring && [share(ring, across), normal === 2 ? share(ring, down) : 1 - share(ring, down)],
    },
  };
}
