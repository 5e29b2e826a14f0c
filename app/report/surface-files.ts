// A growing surface, such as a crack, for other programs and for the report: as a mesh, as a picture and as an animation.
import { join } from 'node:path';
import { crackColours } from '../common/colours';
import { cornersOf, openAt, type CrackMesh } from '../common/crack-mesh';
import { perAxis, reducedRegion, type Triple } from '../common/geometry';
import type { Engine } from '../engine/engine';
import { writeVolume } from '../engine/volume-file';
import { readSurface, type StoredSurface } from '../studies/core/stored-surface';
import { withScratchFolder } from '../system/files';
import { animatedPng } from './animated-png';
import type { Picture } from './document';
import { drawVolume } from './pictures';
import { stlHeader, stlTriangles } from './stl';

/** In mm, with the step in which each face opened. */
function asPly(mesh: CrackMesh, spacing: Triple): string {
  const { points, quads, steps } = mesh;
  const vertices = Array.from({ length: points.length / 3 }, (_, point) =>
    perAxis((axis) => Number((points[3 * point + axis] * spacing[axis]).toPrecision(7))).join(' '),
  );
  const faces = Array.from(steps, (step, quad) => `4 ${quads.subarray(4 * quad, 4 * quad + 4).join(' ')} ${step}`);
  return [
    ...['ply', 'format ascii 1.0', 'comment Lengths are mm'],
    ...[`element vertex ${vertices.length}`, 'property float x', 'property float y', 'property float z'],
    ...[`element face ${faces.length}`, 'property list uchar int vertex_indices', 'property int step', 'end_header'],
    ...[...vertices, ...faces, ''],
  ].join('\n');
}

function asStl(mesh: CrackMesh, { noun, spacing }: StoredSurface): Buffer {
  const corners = Array.from(mesh.steps, (_, quad) => {
    const points = cornersOf(mesh, quad);
    return [0, 1, 2, 2, 3, 0].flatMap((corner) => perAxis((axis) => points[corner][axis] * spacing[axis]));
  });
  return Buffer.concat([
    stlHeader(`The surface of the ${noun}, in mm`, 2 * corners.length),
    stlTriangles(corners.flat()),
  ]);
}

/** The cells that have broken by each of the steps, inside a pale specimen. */
export async function drawSurface(
  surface: StoredSurface,
  steps: number[],
  pixels: number,
  engine: Engine,
): Promise<Picture[]> {
  const [mesh, region] = [await readSurface(surface), reducedRegion(surface.box.size, 200 ** 3, 1024)];
  const shape = { size: region.size, spacing: perAxis((axis) => surface.spacing[axis] * region.step[axis]) };
  const sample = async (volume: string): Promise<Float32Array<ArrayBuffer>> =>
    (await engine.load('map-sample', { map: { volume, voxels: surface.box.size }, region }))
      .values as Float32Array<ArrayBuffer>;
  const broken = await sample(surface.broken);
  const ages = Array.from({ length: Math.max(...steps) + 1 }, (_, step) => openAt(mesh, step) / mesh.steps.length);
  return withScratchFolder(async (folder) => {
    const draw = async (values: Float32Array<ArrayBuffer>, colours: Triple[]): Promise<Picture> => {
      const path = join(folder, 'cells.nrrd');
      await writeVolume(path, { size: region.size, type: 'float32', values });
      return drawVolume(engine, path, shape, { range: [0, 1], colours, cutAway: false }, pixels);
    };
    const grey: Triple = [150, 165, 185];
    const ghost = await draw(await sample(surface.solid), [grey, grey]);
    const pictures: Picture[] = [];
    for (const step of steps) {
      const { rgba } = await draw(
        broken.map((when) => (when > 0 && when <= step ? ages[when] : NaN)),
        crackColours(),
      );
      const blended = rgba.map((channel, entry) => {
        const [crackCover, ghostCover] = [rgba[entry | 3] / 255, (0.4 * ghost.rgba[entry | 3]) / 255];
        const behind = 255 + ghostCover * (ghost.rgba[entry] - 255);
        return entry % 4 === 3 ? 255 : behind + crackCover * (channel - behind);
      });
      pictures.push({ ...ghost, title: `The ${surface.noun}, from dark red (first) to yellow`, rgba: blended });
    }
    return pictures;
  });
}

async function asAnimation(surface: StoredSurface, engine: Engine): Promise<Buffer> {
  const { frames } = surface;
  const [opening] = (await readSurface(surface)).steps;
  const steps = frames.filter((_, frame) => (frames.at(frame + 1) ?? Infinity) >= opening);
  const pictures = await drawSurface(surface, steps, 480, engine);
  return animatedPng(
    pictures.map((picture, frame) => ({ picture, milliseconds: frame + 1 === steps.length ? 1500 : 120 })),
  );
}

export const surfaceFormats = ['stl', 'ply', 'png'] as const;
export type SurfaceFormat = (typeof surfaceFormats)[number];

export async function exportSurface(surface: StoredSurface, format: SurfaceFormat, engine: Engine): Promise<Buffer> {
  if (format === 'png') return asAnimation(surface, engine);
  const mesh = await readSurface(surface);
  return format === 'stl' ? asStl(mesh, surface) : Buffer.from(asPly(mesh, surface.spacing));
}
