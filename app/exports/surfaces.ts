// Closed surfaces of the phases, and the cracks, as STL.
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes';
import { clamp, type Triple } from '../common/geometry';
import { bytesOf, viewAs } from '../common/voxel-types';
import { headerBytes, readVolumeHeader } from '../engine/volume-file';
import { stlHeader, stlTriangles } from '../report/stl';
import { exportSurface } from '../report/surface-files';
import { distinctFileNames, readBytes } from '../system/files';
import type { Exporter, ExportSource } from './source';

const mostSurfaces = 16;
const voxelsInASlab = 2 ** 21;

/** One for the phase, on the slices from `first` to `last`, with a border of zeros around the scan. */
async function slabMask(
  { classes, size }: ExportSource,
  phase: number,
  first: number,
  last: number,
): Promise<Uint8Array> {
  const [[width, height, slices], { type }] = [size, await readVolumeHeader(classes)];
  const mask = new Uint8Array((width + 2) * (height + 2) * (last - first + 1));
  const sliceBytes = width * height * bytesOf(type);
  for (let z = Math.max(first, 0); z <= Math.min(last, slices - 1); z++) {
    const values = viewAs(type, await readBytes(classes, headerBytes + z * sliceBytes, sliceBytes));
    for (let y = 0; y < height; y++) {
      const row = ((z - first) * (height + 2) + y + 1) * (width + 2) + 1;
      for (let x = 0; x < width; x++) mask[row + x] = Number(values[y * width + x] === phase);
    }
  }
  return mask;
}

/** Corners come in voxels, where they are exact, so that those of neighbouring slabs meet. */
function cornersOf(mask: Uint8Array, dimensions: Triple, first: number, spacing: Triple): Float64Array {
  const image = vtkImageData.newInstance({ origin: [-0.5, -0.5, first + 0.5] });
  image.setDimensions(dimensions);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: mask }));
  const cubes = vtkImageMarchingCubes.newInstance({ contourValue: 0.5, computeNormals: false, mergePoints: false });
  cubes.setInputData(image);
  const mesh = cubes.getOutputData();
  const [points, cells] = [mesh.getPoints().getData(), mesh.getPolys().getData()];
  const corners = new Float64Array((9 * cells.length) / 4);
  for (let entry = 0, at = 0; entry < cells.length; entry++) {
    if (entry % 4 === 0) continue;
    for (let axis = 0; axis < 3; axis++) corners[at++] = points[3 * cells[entry] + axis] * spacing[axis];
  }
  for (const owned of [cubes, mesh, image]) owned.delete();
  return corners;
}

async function writeSurface(source: ExportSource, phase: number, path: string): Promise<void> {
  const {
    size: [width, height, slices],
    spacing,
    results,
  } = source;
  const depth = clamp(Math.floor(voxelsInASlab / (width * height)), 1, 32);
  const file = await open(path, 'w');
  try {
    let triangles = 0;
    await file.writeFile(stlHeader('', 0));
    for (let first = -1; first < slices; first += depth) {
      const last = Math.min(first + depth, slices);
      const mask = await slabMask(source, phase, first, last);
      const corners = cornersOf(mask, [width + 2, height + 2, last - first + 1], first, spacing);
      await file.writeFile(stlTriangles(corners));
      triangles += corners.length / 9;
    }
    await file.write(stlHeader(`Surface of a phase, in ${results.scan.lengthUnit}`, triangles), 0, undefined, 0);
  } finally {
    await file.close();
  }
}

export const exportSurfaces: Exporter = async (source, folder, engine) => {
  const phases = source.results.phases.filter(({ voxels }) => voxels > 0);
  const written = phases.slice(0, mostSurfaces);
  const stems = distinctFileNames(written.map(({ name }) => name));
  for (const [position, { label }] of written.entries())
    await writeSurface(source, source.labels.indexOf(label), join(folder, `${stems[position]}.surface.stl`));
  for (const { fields, stem } of source.studies)
    if (fields?.surface)
      await writeFile(
        join(folder, `${stem}.${fields.surface.noun}.stl`),
        await exportSurface(fields.surface, 'stl', engine),
      );
  return written.length < phases.length
    ? [`Only the first ${mostSurfaces} of the ${phases.length} phases have a surface.`]
    : [];
};
