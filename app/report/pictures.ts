// The report's slices and 3D views, drawn without a display.
import { join } from 'node:path';
import type { FieldBlock } from '../common/blocks';
import { colourTable, defaultColourMap, parseColour, phaseColour, type Colour } from '../common/colours';
import { formatLength, roundDown, type LengthUnit } from '../common/format';
import {
  axes,
  axisNames,
  clamp,
  perAxis,
  planeAxes,
  reducedRegion,
  standardView,
  sum,
  viewDirections,
  type Axis,
  type Region,
  type Triple,
} from '../common/geometry';
import type { VoxelArray } from '../common/voxel-types';
import type { Engine } from '../engine/engine';
import type { Shape } from '../imaging/operations/operation';
import { quantile } from '../common/histogram';
import type { Pipeline } from '../project/pipeline';
import type { FieldSet } from '../studies/study';
import { withScratchFolder } from '../system/files';
import type { Picture, Pictures } from './document';

type Frame = Shape & { lengthUnit: LengthUnit; from?: Triple };

const longestSlice = 1200;
const viewPixels = 900;

function sliceThrough({ size }: Shape, normal: Axis, index: number): Region {
  const region = reducedRegion(
    perAxis((axis) => (axis === normal ? 1 : size[axis])),
    Infinity,
    longestSlice,
  );
  region.from[normal] = index;
  return region;
}

/** The preferred axis, unless the volume is a thin plate or bar that shows more across another. */
function sliceNormal({ size }: Shape, preferred: Axis): Axis {
  const thinnest = size.indexOf(Math.min(...size)) as Axis;
  return size[preferred] > 4 * size[thinnest] ? thinnest : preferred;
}

/** Slices across x and y have z upward; those across z are shown as stored, with y downward. */
function slicePicture(
  title: string,
  frame: Frame,
  normal: Axis,
  region: Region,
  values: VoxelArray,
  colourOf: (value: number) => Colour,
): Picture {
  const [across, down] = planeAxes(normal);
  const [width, height] = [region.size[across], region.size[down]];
  // Readers smooth a small picture when they enlarge it, which would hide the voxels.
  const repeat = Math.ceil(500 / Math.max(width, height));
  const rgba = new Uint8Array(4 * width * height * repeat ** 2).fill(255);
  for (let row = 0; row < height * repeat; row++) {
    const line = normal === 2 ? Math.floor(row / repeat) : height - 1 - Math.floor(row / repeat);
    for (let column = 0; column < width * repeat; column++) {
      rgba.set(colourOf(values[line * width + Math.floor(column / repeat)]), 4 * (row * width * repeat + column));
    }
  }
  const length = (axis: Axis): number => frame.size[axis] * frame.spacing[axis];
  const bar = roundDown(length(across) / 3);
  return {
    title: `${title}, ${axisNames[normal]} = ${region.from[normal] + (frame.from?.[normal] ?? 0)}`,
    width: width * repeat,
    height: height * repeat,
    rgba,
    aspect: length(down) / length(across),
    plane: {
      axes: [`${axisNames[across]} →`, `${axisNames[down]} ${normal === 2 ? '↓' : '↑'}`],
      bar: bar / length(across),
      barLabel: formatLength(bar, frame.lengthUnit),
    },
  };
}

/** `volume` holds floats, NaN where it is empty. */
export async function drawVolume(
  engine: Engine,
  volume: string,
  { size, spacing }: Shape,
  look: { range: [number, number]; colours: Triple[]; cutAway: boolean },
  pixels = viewPixels,
): Promise<Picture> {
  const view = viewDirections(standardView.azimuth, standardView.elevation);
  const reach = (direction: Triple): number =>
    sum(axes.map((axis) => Math.abs(direction[axis]) * size[axis] * spacing[axis]));
  const pixelSize = (1.02 * Math.max(reach(view.right), reach(view.up))) / pixels;
  const { values } = await engine.load('render', {
    volume,
    spacing,
    ...view,
    ...look,
    pixelSize,
    width: pixels,
    height: pixels,
  });
  return {
    title: look.cutAway ? 'In 3D, with the nearest corner cut away' : 'In 3D',
    width: pixels,
    height: pixels,
    rgba: new Uint8Array(values),
    aspect: 1,
  };
}

export async function scanPictures(pipeline: Pipeline): Promise<Pictures> {
  const { engine } = pipeline.workshop;
  const [{ lengthUnit }, grey, classes, phases] = await Promise.all([
    pipeline.outline(),
    pipeline.prepared(),
    pipeline.segmented(),
    pipeline.phases(),
  ]);
  const frame = { ...grey, lengthUnit };
  const normal = sliceNormal(frame, 2);
  const region = sliceThrough(frame, normal, frame.size[normal] >> 1);
  const load = async (volume: string): Promise<VoxelArray> => (await engine.load('sample', { volume, region })).values;
  const [low, high] = [0.001, 0.999].map((share) => quantile(grey.statistics.histogram, share));
  const shade = (value: number): Colour => perAxis(() => 255 * clamp((value - low) / (high - low || 1), 0, 1));
  const colours = phases.map((_, position) => parseColour(phaseColour(position)));
  return {
    kind: 'pictures',
    title: 'Middle slice',
    pictures: [
      slicePicture('Grey values', frame, normal, region, await load(grey.path), shade),
      slicePicture(
        'Phases',
        frame,
        normal,
        region,
        await load(classes.path),
        (position) => colours[position] ?? [255, 255, 255],
      ),
    ],
    legend: phases.slice(0, 7).map(({ name }, position) => ({ name, colour: phaseColour(position) })),
    note: 'Every result rests on this segmentation. Check that the phases follow the grey values.',
  };
}

export async function fieldPictures(block: FieldBlock, fields: FieldSet, pipeline: Pipeline): Promise<Pictures> {
  const { engine } = pipeline.workshop;
  const frame = await pipeline.outline();
  const { field } = fields.steps[fields.steps.length - 1];
  const quantity = fields.quantities.find(({ name }) => name === block.quantity)?.quantity;
  const { range } = block.scale;
  const colours = colourTable(defaultColourMap(range));
  const empty = sum((await pipeline.phases()).map(({ material, fraction }) => (material === 'void' ? fraction : 0)));
  const view = await withScratchFolder(async (folder) => {
    const [region, output] = [reducedRegion(frame.size, 320 ** 3, 1024), join(folder, 'field.nrrd')];
    await engine.run('field-sample', { field, quantity, region, output });
    const spacing = perAxis((axis) => frame.spacing[axis] * region.step[axis]);
    return drawVolume(
      engine,
      output,
      { size: region.size, spacing },
      { range, colours, cutAway: empty < 0.6 && Math.min(...frame.size) > 1 },
    );
  });
  const normal = sliceNormal(frame, 1);
  const region = sliceThrough(frame, normal, Math.max(0, block.through[normal] - frame.from[normal]));
  const { values } = await engine.load('field-sample', { field, quantity, region });
  const colourOf = (value: number): Colour =>
    Number.isNaN(value)
      ? [255, 255, 255]
      : colours[Math.round(255 * clamp((value - range[0]) / (range[1] - range[0]), 0, 1))];
  return {
    kind: 'pictures',
    title: block.title,
    pictures: [view, slicePicture('Slice', frame, normal, region, values, colourOf)],
    scale: block.scale,
    note: `${block.note} Pores are blank. The last colour also stands for the 0.5 % of the values beyond it.`,
  };
}
