// The skin of the visible voxels.
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes';
import { clamp, type Triple } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import type { Colours, Scene, Surface } from './scene-request';

type Placing = Pick<Scene, 'spacing' | 'origin'>;

/** Rounds the steps of the voxels. Each keeps its own side of one half, so that thin walls survive. */
function softMask({ size, rgba }: Colours): Float32Array {
  const mask = new Float32Array(rgba.length / 4);
  const [row, plane] = [size[0], size[0] * size[1]];
  const solid = (voxel: number): number => (voxel >= 0 && voxel < mask.length && rgba[4 * voxel + 3] > 0 ? 1 : 0);
  for (let voxel = 0; voxel < mask.length; voxel++) {
    const around =
      solid(voxel - 1) +
      solid(voxel + 1) +
      solid(voxel - row) +
      solid(voxel + row) +
      solid(voxel - plane) +
      solid(voxel + plane);
    mask[voxel] = solid(voxel) ? Math.max(0.55, (2 + around) / 8) : Math.min(0.45, around / 8);
  }
  return mask;
}

/** Voxels that something else hides, such as the clipping box, keep their rounded steps. */
function placeWithinVoxels(mask: Float32Array, size: Triple, occupancy: VoxelArray): void {
  for (let z = 1, sample = 0; z < size[2] - 1; z++) {
    for (let y = 1; y < size[1] - 1; y++) {
      for (let voxel = (z * size[1] + y) * size[0] + 1, x = 1; x < size[0] - 1; x++, voxel++) {
        const [share, isShown] = [occupancy[sample++] / 255, mask[voxel] > 0.5];
        if (share > 0 && share < 1) mask[voxel] = isShown ? Math.max(0.55, share) : Math.min(0.45, share);
      }
    }
  }
}

/** The voxel nearest to a point, in a grid of this size that starts `border` voxels inside the coloured one. */
function voxelAt(
  points: Float32Array,
  point: number,
  { spacing, origin }: Placing,
  size: Triple,
  border: number,
): number {
  const along = (axis: number): number =>
    clamp(Math.round((points[3 * point + axis] - origin[axis]) / spacing[axis]) - border, 0, size[axis] - 1);
  return (along(2) * size[1] + along(1)) * size[0] + along(0);
}

export function surfaceOf(voxels: Colours, placing: Placing, occupancy?: VoxelArray): Surface {
  const mask = softMask(voxels);
  if (occupancy) placeWithinVoxels(mask, voxels.size, occupancy);
  const image = vtkImageData.newInstance({ spacing: placing.spacing, origin: placing.origin });
  image.setDimensions(voxels.size);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: mask }));
  const cubes = vtkImageMarchingCubes.newInstance({ contourValue: 0.5, computeNormals: true, mergePoints: true });
  cubes.setInputData(image);
  const mesh = cubes.getOutputData();
  const points = mesh.getPoints().getData() as Float32Array;
  const colours = new Uint8Array(points.length);
  for (let point = 0; point < points.length / 3; point++) {
    const at = 4 * voxelAt(points, point, placing, voxels.size, 0);
    for (let channel = 0; channel < 3; channel++) colours[3 * point + channel] = voxels.rgba[at + channel];
  }
  const normals = mesh.getPointData().getNormals().getData() as Float32Array;
  const triangles = mesh.getPolys().getData() as Uint32Array;
  for (const owned of [cubes, mesh, image]) owned.delete();
  return { points, normals, colours, triangles };
}

/** `displacements` has three values for each voxel of a grid of this size. */
export function deform(
  surface: Surface,
  placing: Placing,
  size: Triple,
  displacements: VoxelArray,
  factor: number,
): Surface {
  const points = surface.points.slice();
  for (let point = 0; point < points.length / 3; point++) {
    const at = 3 * voxelAt(surface.points, point, placing, size, 1);
    for (let axis = 0; axis < 3; axis++) points[3 * point + axis] += factor * displacements[at + axis];
  }
  return { ...surface, points };
}
