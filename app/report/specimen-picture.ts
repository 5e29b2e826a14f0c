// The specimen in 3D, for the first page.
import { join } from 'node:path';
import { hexOf, parseColour, type Colour } from '../common/colours';
import { blocksOf, perAxis } from '../common/geometry';
import { drawnValues } from '../common/levels';
import { writeVolume } from '../engine/volume-file';
import type { Pipeline } from '../project/pipeline';
import { withScratchFolder } from '../system/files';
import type { Picture, Pictures } from './document';
import { drawVolume, voidFraction } from './pictures';

/** Pale and dark in turn, so that they differ in grey too. */
const solidColours = ['#c9d3df', '#3b7fb5', '#e8b04a', '#2f6b57', '#e3b7d0', '#a8481c'].map(parseColour);
const poreColour = parseColour('#d62718');
/** More of a phase than this would hide what lies behind it. */
const mostSeenThrough = 0.12;
/** The share of the light that comes from the glass, over a defect and over the page. */
const [veil, glass] = [0.2, 0.6];

/** Draws each phase in its colour, and leaves out those without one. The air around a specimen is never drawn. */
type Painter = (colours: (Colour | undefined)[], cutAway: boolean) => Promise<Picture>;

async function painterOf(pipeline: Pipeline): Promise<Painter> {
  const [{ engine }, { size, spacing }, classes] = [
    pipeline.runtime,
    await pipeline.prepared(),
    await pipeline.segmented(),
  ];
  const region = blocksOf({ from: [0, 0, 0], size }, 256 ** 3, 1024);
  return (wanted, cutAway) =>
    withScratchFolder(async (folder) => {
      const [colours, path] = [[...solidColours, poreColour], join(folder, 'solids.nrrd')];
      const entries = wanted.map((colour) => (colour ? colours.indexOf(colour) : NaN));
      const shown = wanted.flatMap((colour, position) => (colour ? position : []));
      const { values } = await engine.load('reduce-classes', { classes: classes.path, shown, region });
      const pairs = new Float32Array(values.length);
      for (let at = 0; at < pairs.length; at += 2)
        [pairs[at], pairs[at + 1]] = [entries[values[at + 1]], values[at] / 255];
      await writeVolume(path, { size: region.size, type: 'float32', values: drawnValues(pairs, region.size, 0) });
      const shape = { size: region.size, spacing: perAxis((axis) => spacing[axis] * region.step[axis]) };
      return drawVolume(engine, path, shape, { range: [0, colours.length - 1], colours, cutAway });
    });
}

function seenThrough({ rgba: front, ...picture }: Picture, { rgba: behind }: Picture): Picture {
  const rgba = front.slice();
  for (let pixel = 0; pixel < rgba.length; pixel += 4) {
    const cover = behind[pixel + 3] / 255;
    const share = cover * (1 - veil);
    for (let channel = pixel; channel < pixel + 3; channel++)
      rgba[channel] += share * (behind[channel] - front[channel]);
    rgba[pixel + 3] *= glass + (1 - glass) * cover;
  }
  return { ...picture, rgba, title: 'Seen through, with its defects' };
}

/** The solids, with a corner cut away where they would hide their pores. With `isTranslucent`, rare phases show through. */
export async function specimenPicture(pipeline: Pipeline, isTranslucent: boolean): Promise<Pictures> {
  const [{ size }, phases] = [await pipeline.prepared(), await pipeline.phases()];
  // Without materials, the darkest of several phases is taken for the pores.
  const solids = phases.filter(
    ({ material, voxels }, position) =>
      voxels > 0 && material !== 'void' && (material !== undefined || position > 0 || phases.length === 1),
  );
  const body = phases.reduce((most, phase) => (phase.fraction > most.fraction ? phase : most));
  const isGlass = isTranslucent && solids.includes(body) && body.fraction > 1 - mostSeenThrough;
  const order = isGlass ? [body, ...solids.filter((phase) => phase !== body)] : solids;
  const colours = phases.map((phase) =>
    order.includes(phase)
      ? solidColours[order.indexOf(phase) % solidColours.length]
      : isGlass && phase.voxels > 0
        ? poreColour
        : undefined,
  );
  const paint = await painterOf(pipeline);
  const picture = isGlass
    ? seenThrough(
        await paint(
          phases.map(() => solidColours[0]),
          false,
        ),
        await paint(
          colours.map((colour, position) => (phases[position] === body ? undefined : colour)),
          false,
        ),
      )
    : await paint(colours, (await voidFraction(pipeline)) < 0.6 && Math.min(...size) > 1);
  const legend = colours.flatMap((colour, position) =>
    colour ? { name: phases[position].name, colour: hexOf(colour) } : [],
  );
  return {
    kind: 'pictures',
    title: 'The specimen',
    pictures: [picture],
    legend: legend.slice(0, solidColours.length),
    note: '',
  };
}
