// What the 3D view asks its worker for, and gets. All of it is plain data.
import type { ColourMap } from '../../../app/common/colours';
import type { Region, Triple } from '../../../app/common/geometry';

export interface SceneRequest {
  region: Region;
  /** The edges of a voxel of the scan. */
  spacing: Triple;
  /** Addresses of volumes. Without `values`, each phase has its own colour. */
  values?: string;
  classes?: string;
  /** Each voxel's share of the visible phases, from 0 to 255, which places a surface within it. */
  occupancy?: string;
  displacements?: { now: string; full: string };
  map: ColourMap | 'grey';
  range: [number, number];
  visible: boolean[];
  style: 'volume' | 'surface';
  opacity: number[];
  level: number;
  clip: Triple<[number, number]>;
  deformation: number;
  /** A grey surface that shows what lies inside it. */
  translucent?: boolean;
}

/** RGBA voxels inside one layer of empty ones, so that the outer faces are lit like any other. */
export interface Colours {
  size: Triple;
  rgba: Uint8Array;
}

export interface Surface {
  points: Float32Array;
  normals: Float32Array;
  colours: Uint8Array;
  /** As vtk.js stores them: each triangle is a 3 and its corners. */
  triangles: Uint32Array;
}

/** Lengths are shares of the longest edge, from the volume's centre, so that micrometres draw like millimetres. */
export interface Scene {
  extent: Triple;
  spacing: Triple;
  origin: Triple;
  content: Colours | Surface;
  /** What a click can hit. Left out while the specimen is drawn deformed. */
  voxels?: Colours;
  magnification?: number;
  translucent?: boolean;
}
