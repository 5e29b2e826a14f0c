import type { VolumeView } from '../../../app/api/state';
import { perAxis, planeAxes, type Axis, type Triple } from '../../../app/common/geometry';
import type { Point } from '../canvas';

export interface Camera {
  zoom: number;
  pan: Point;
}

/** Room below the slice for its scale bar, and around it. */
const [footer, margin] = [22, 6];

/**
 * Where a slice lies on its canvas. Voxel i reaches from i to i + 1. Slices across z are shown as stored, with y
 * downward; the others have z upward.
 */
export class SliceFrame {
  readonly axes: [Axis, Axis];
  /** Pixels for each unit of length. */
  readonly scale: number;
  /** Pixels for each voxel, with the sign of its direction. */
  readonly steps: Point;
  readonly origin: Point;

  constructor(
    readonly normal: Axis,
    readonly volume: Pick<VolumeView, 'size' | 'spacing'>,
    readonly width: number,
    readonly height: number,
    { zoom, pan }: Camera,
  ) {
    const { size, spacing } = volume;
    const [across, down] = (this.axes = planeAxes(normal));
    const room = [width - 2 * margin, height - footer - margin].map((pixels) => Math.max(1, pixels));
    this.scale = zoom * Math.min(room[0] / (size[across] * spacing[across]), room[1] / (size[down] * spacing[down]));
    this.steps = [this.scale * spacing[across], this.scale * spacing[down] * (normal === 2 ? 1 : -1)];
    this.origin = [
      width / 2 + pan[0] - (this.steps[0] * size[across]) / 2,
      (height - footer) / 2 + pan[1] - (this.steps[1] * size[down]) / 2,
    ];
  }

  toCanvas(voxel: Triple): Point {
    return [this.origin[0] + this.steps[0] * voxel[this.axes[0]], this.origin[1] + this.steps[1] * voxel[this.axes[1]]];
  }

  /** `depth` is the place along the normal. */
  toVoxel(point: Point, depth: number): Triple {
    return perAxis((axis) => {
      const side = this.axes.indexOf(axis);
      return side < 0 ? depth : (point[side] - this.origin[side]) / this.steps[side];
    });
  }
}

/** Zooms so that the voxel under the point stays there. */
export function zoomed(frame: SliceFrame, camera: Camera, factor: number, point: Point): Camera {
  const zoom = Math.min(500, Math.max(0.2, camera.zoom * factor));
  const [x, y] = new SliceFrame(frame.normal, frame.volume, frame.width, frame.height, { ...camera, zoom }).toCanvas(
    frame.toVoxel(point, 0),
  );
  return { zoom, pan: [camera.pan[0] + point[0] - x, camera.pan[1] + point[1] - y] };
}
