// The report's fields and 3D views, drawn without a display.
import { join } from 'node:path';
import type { FieldBlock } from '../common/blocks';
import { coloursOf } from '../common/colour-key';
import { printColourMap, type Colour } from '../common/colours';
import {
  axes,
  blocksOf,
  clamp,
  perAxis,
  product,
  standardView,
  sum,
  viewDirections,
  wholeRegion,
  type Triple,
} from '../common/geometry';
import type { Engine } from '../engine/engine';
import type { Shape } from '../imaging/operations/operation';
import type { Pipeline } from '../project/pipeline';
import { fieldJob, writeField, type FieldSet } from '../studies/core/fields';
import { withScratchFolder } from '../system/files';
import type { Picture, Pictures } from './document';
import { sliceNormal, slicePicture, sliceThrough } from './slices';
import { drawnValues } from '../common/levels';
import { writeVolume } from '../engine/volume-file';
import { reduceField } from '../studies/core/reduced-field';

const viewPixels = 800;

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

export async function voidFraction(pipeline: Pipeline): Promise<number> {
  return sum((await pipeline.phases()).map(({ material, fraction }) => (material === 'void' ? fraction : 0)));
}

/** `inSpace` takes the place of the field's own 3D picture. */
export async function fieldPictures(
  block: FieldBlock,
  fields: FieldSet,
  pipeline: Pipeline,
  inSpace?: Picture,
): Promise<Pictures> {
  const { engine } = pipeline.runtime;
  const quantity = fields.quantities.find(({ name }) => name === block.quantity) ?? fields.quantities[0];
  const frame = {
    ...(await pipeline.spec()),
    ...quantity.box,
    ...(block.scale.reciprocal && { spacing: block.scale.reciprocal, reciprocal: true }),
  };
  const { range } = block.scale;
  const colours = coloursOf(block.scale, printColourMap(range));
  const cutAway = (block.filled ?? 1 - (await voidFraction(pipeline))) > 0.4 && Math.min(...frame.size) > 1;
  const view =
    inSpace ??
    (await withScratchFolder(async (folder) => {
      const [region, output] = [blocksOf(quantity.box, 256 ** 3, 1024), join(folder, 'field.nrrd')];
      if (product(region.step) === 1) await writeField(engine, quantity, wholeRegion(region.size), output);
      else {
        const { values: pairs } = await reduceField(engine, quantity, region);
        await writeVolume(output, { size: region.size, type: 'float32', values: drawnValues(pairs, region.size, 0) });
      }
      const spacing = perAxis((axis) => frame.spacing[axis] * region.step[axis]);
      return drawVolume(engine, output, { size: region.size, spacing }, { range, colours, cutAway });
    }));
  const through = perAxis((axis) => clamp(block.through[axis] - frame.from[axis], 0, frame.size[axis] - 1));
  const normal = sliceNormal(frame, 1);
  const slice = sliceThrough(frame, normal, through[normal]);
  const { values } = await engine.load(...fieldJob(quantity, slice.region));
  const colourOf = (sample: number): Colour =>
    Number.isNaN(values[sample])
      ? [255, 255, 255]
      : colours[Math.round(255 * clamp((values[sample] - range[0]) / (range[1] - range[0] || 1), 0, 1))];
  // A note that names the place of the slice has a place to show.
  const ring = block.note.includes('slice passes through') ? through : undefined;
  const remarks = [
    block.note,
    ring && 'A ring marks the place.',
    !('map' in quantity) && 'Pores are blank.',
    !('spread' in quantity) && 'The last colour also stands for the 0.5 % of the values beyond it.',
  ];
  return {
    kind: 'pictures',
    title: block.title,
    pictures: [view, slicePicture('Slice', slice, { colourOf, ring })],
    scale: block.scale,
    note: remarks.filter(Boolean).join(' '),
  };
}
