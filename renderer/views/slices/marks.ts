// What is drawn over a slice.
import { traceOn, type CrackMesh } from '../../../app/common/crack-mesh';
import { roundDown } from '../../../app/common/format';
import { axisNames, perAxis, type Box, type Triple } from '../../../app/common/geometry';
import type { MixedBoxel } from '../../../app/engine/protocol/grid-jobs';
import { backdrop, highlight, ink, strokeLines, write, type Point } from '../canvas';
import { formatDistance, type Measure } from './measurement';
import type { SliceFrame } from './slice-frame';
import { phaseColour } from '../../../app/common/colours';
import type { Stroke } from '../../stores/brush';

type Context = CanvasRenderingContext2D;
type Line = [Point, Point];

const crackRed = '#e8112d';

/** `scale` is the pixels for each of the measure's units. */
export function drawScaleBar(
  context: Context,
  { width, height, scale }: Pick<SliceFrame, 'width' | 'height' | 'scale'>,
  measure: Measure,
): void {
  const length = roundDown(width / 4 / scale);
  const [y, end] = [height - 11, 10 + length * scale];
  strokeLines(
    context,
    [
      [
        [9, y],
        [end + 1, y],
      ],
    ],
    backdrop,
    5,
  );
  strokeLines(
    context,
    [
      [
        [10, y],
        [end, y],
      ],
    ],
    ink,
    3,
  );
  write(context, formatDistance(length, measure), [end + 6, y], 'left');
}

export function drawScale(context: Context, frame: SliceFrame, measure: Measure): void {
  const { width, height } = frame;
  drawScaleBar(context, { width, height, scale: frame.steps[0] / measure.edges[frame.axes[0]] }, measure);
  write(
    context,
    `${axisNames[frame.axes[0]]} →   ${axisNames[frame.axes[1]]} ${frame.steps[1] > 0 ? '↓' : '↑'}`,
    [width - 10, height - 11],
    'right',
  );
}

/** The lines stop short of the voxel, which they would hide. */
export function drawCrosshair(context: Context, frame: SliceFrame, cursor: Triple): void {
  const [x, y] = frame.toCanvas(perAxis((axis) => cursor[axis] + 0.5));
  const [first, last] = [frame.toCanvas([0, 0, 0]), frame.toCanvas(frame.volume.size)];
  const short = (centre: number, edge: number): number =>
    centre + Math.sign(edge - centre) * Math.min(7, Math.abs(edge - centre));
  const lines = [first, last].flatMap(([edgeX, edgeY]): Line[] => [
    [
      [short(x, edgeX), y],
      [edgeX, y],
    ],
    [
      [x, short(y, edgeY)],
      [x, edgeY],
    ],
  ]);
  strokeLines(context, lines, '#ffffff80');
}

/** All that the crop drops is dimmed. */
export function drawCropBox(context: Context, frame: SliceFrame, [first, end]: [Triple, Triple], index: number): void {
  const [[left, top], [right, bottom]] = [frame.toCanvas(first), frame.toCanvas(end)];
  context.beginPath();
  context.rect(0, 0, frame.width, frame.height);
  if (index >= first[frame.normal] && index < end[frame.normal]) context.rect(left, top, right - left, bottom - top);
  Object.assign(context, { fillStyle: `${backdrop}b0` }).fill('evenodd');
  Object.assign(context, { strokeStyle: highlight, lineWidth: 2 }).strokeRect(left, top, right - left, bottom - top);
}

export function drawNotch(context: Context, frame: SliceFrame, { from, size }: Box, index: number): void {
  if (index < from[frame.normal] || index >= from[frame.normal] + size[frame.normal]) return;
  const [[left, top], [right, bottom]] = [
    frame.toCanvas(from),
    frame.toCanvas(perAxis((axis) => from[axis] + size[axis])),
  ];
  Object.assign(context, { fillStyle: backdrop }).fillRect(left, top, right - left, bottom - top);
  Object.assign(context, { strokeStyle: highlight, lineWidth: 1 }).strokeRect(left, top, right - left, bottom - top);
}

export function drawSurface(
  context: Context,
  frame: SliceFrame,
  { mesh, count }: { mesh: CrackMesh; count: number },
  index: number,
): void {
  // Points of the mesh lie on the centres of voxels, where the plane would only touch them.
  const lines = traceOn(mesh, count, frame.normal, index + 0.499).map(([from, to]): Line => [
    frame.toCanvas(from),
    frame.toCanvas(to),
  ]);
  context.lineCap = 'round';
  strokeLines(context, lines, crackRed, 2.5);
  context.lineCap = 'butt';
}

export function drawStrokes(context: Context, frame: SliceFrame, strokes: Stroke[], index: number): void {
  const half = Math.max(2, frame.steps[0] / 2);
  for (const rim of [1.5, 0]) {
    for (const { label, points } of strokes) {
      context.fillStyle = rim > 0 ? '#ffffff' : phaseColour(label);
      for (const point of points.filter((voxel) => voxel[frame.normal] === index)) {
        const [x, y] = frame.toCanvas(perAxis((axis) => point[axis] + 0.5));
        context.fillRect(x - half - rim, y - half - rim, 2 * (half + rim), 2 * (half + rim));
      }
    }
  }
}

export function drawBoxels(
  context: Context,
  frame: SliceFrame,
  { from, size }: Box,
  cells: Triple,
  mixed: MixedBoxel[],
): void {
  const edge = perAxis((axis) => size[axis] / cells[axis]);
  const pixels = Math.min(...frame.axes.map((axis, side) => edge[axis] * Math.abs(frame.steps[side])));
  if (pixels < 4) {
    write(context, 'Zoom in to see the boxels', [frame.width / 2, 14]);
    return;
  }
  const borders = frame.axes.flatMap((along) =>
    Array.from({ length: cells[along] + 1 }, (_, cell): Line => {
      const at = (rest: Triple): Point =>
        frame.toCanvas(perAxis((axis) => from[axis] + (axis === along ? cell * edge[axis] : rest[axis])));
      return [at([0, 0, 0]), at(size)];
    }),
  );
  strokeLines(context, borders, '#00000060');
  const strokes = mixed.flatMap(({ cell, normal }): Line[] => {
    if (!normal) return [];
    const [x, y] = frame.toCanvas(perAxis((axis) => from[axis] + (cell[axis] + 0.5) * edge[axis]));
    const [alongX, alongY] = frame.axes.map(
      (axis, side) => 0.45 * pixels * normal[axis] * Math.sign(frame.steps[side]),
    );
    return [
      [
        [x - alongX, y - alongY],
        [x + alongX, y + alongY],
      ],
    ];
  });
  strokeLines(context, strokes, backdrop, 3);
  strokeLines(context, strokes, '#ffffff', 1.3);
}
