// What the 3D view asks its worker for, and gets. All of it is plain data.
import type { Colour } from '../../../app/common/colours';
import type { Box, Region, Triple } from '../../../app/common/geometry';

/** The most that the graphics card draws with ease. */
export interface Capacity {
  cells: number;
  side: number;
  quads: number;
  /** Whether the processor draws, for want of a graphics card. */
  software: boolean;
}

export interface SceneRequest {
  shows: 'none' | 'phases' | 'field' | 'crack';
  /** Of the whole scan. */
  size: Triple;
  spacing: Triple;
  /** The clipping box, and the part of it that is enlarged. */
  box: Box;
  detail?: Box;
  capacity: Capacity;
  /** Addresses of volumes. */
  grey: string;
  classes?: string;
  /** Each voxel's share of the visible phases, from 0 to 255, which places a surface within it. */
  occupancy?: string;
  peaks?: string;
  displacements?: { now: string; full: string };
  greyWindow: [number, number];
  /** Of the phases, or 256 across the range. */
  colours: Colour[];
  range: [number, number];
  /** Positions among the phases. */
  visible: number[];
  /** The phases of the translucent body. */
  body?: number[];
  style: 'volume' | 'surface';
  opacity: number[];
  level: number;
  deformation: number;
}

/** A reduced copy inside one layer of empty cells, so that its outer faces are closed and lit like any other. */
export interface Cells {
  size: Triple;
  /** A cell above `surfaceLevel` is drawn. */
  levels: Uint8Array;
  shares: Uint8Array;
  /** Positions among the request's colours. */
  entries: Uint8Array;
}

export interface Colours {
  size: Triple;
  rgba: Uint8Array;
}

export interface Surface {
  points: Float32Array;
  normals: Float32Array;
  colours: Uint8Array;
  /** As vtk.js stores them: each is a 4 and its corners. */
  quads: Uint32Array;
  opacity: number;
}

/** Cell i of a padded grid has its centre at `origin + i * spacing` in the scene. */
export interface Placing {
  spacing: Triple;
  origin: Triple;
}

export interface Bounds {
  centre: Triple;
  extent: Triple;
}

/** Lengths are shares of the longest edge, from the volume's centre, so that micrometres draw like millimetres. */
export interface Scene extends Placing {
  shows: SceneRequest['shows'];
  extent: Triple;
  /** Around the whole specimen. Left out while a part of it is hidden, so that the camera stays where it is. */
  bounds?: Bounds;
  blocks: Region;
  /** The voxels in a cell of the enlarged part. */
  detailStep?: Triple;
  content: (Colours | Surface)[];
  /** What a click can hit. Left out while the specimen is drawn deformed. */
  targets?: Pick<Cells, 'size' | 'levels'>;
  magnification?: number;
}
