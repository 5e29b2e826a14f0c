import { crackColours } from '../../../app/common/colours';
import type { CrackMesh } from '../../../app/common/crack-mesh';
import type { Triple } from '../../../app/common/geometry';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { actorOf, type Shown } from './props';

export interface CrackScene {
  mesh: CrackMesh;
  /** The quadrilaterals to draw. */
  count: number;
  /** Of the scan, in voxels and in the scene's lengths. */
  size: Triple;
  extent: Triple;
}

/** Coloured by the order in which it opened. Nothing while it is closed, since vtk.js cannot draw an empty mesh. */
export function crackProp({ mesh, count, size, extent }: CrackScene): Shown | undefined {
  if (count === 0) return undefined;
  const [polygons, colours, table] = [new Uint32Array(5 * count), new Uint8Array(mesh.points.length), crackColours()];
  for (let quad = 0; quad < count; quad++) {
    const corners = mesh.quads.subarray(4 * quad, 4 * quad + 4);
    polygons[5 * quad] = 4;
    polygons.set(corners, 5 * quad + 1);
    for (const point of corners) colours.set(table[Math.floor((table.length * quad) / mesh.steps.length)], 3 * point);
  }
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(
    mesh.points.map((place, entry) => (place / size[entry % 3] - 0.5) * extent[entry % 3]),
    3,
  );
  data.getPolys().setData(polygons);
  data.getPointData().setScalars(vtkDataArray.newInstance({ name: 'colours', values: colours, numberOfComponents: 3 }));
  return actorOf(data, 1);
}
