// A surface that grows over a study's steps, such as a crack, as the views, the report and the exports get it.
import { readFile } from 'node:fs/promises';
import { unpackMesh, type CrackMesh } from '../../common/crack-mesh';
import type { Box, Triple } from '../../common/geometry';

export interface StoredSurface {
  key: string;
  /** What it is, for titles and the names of files. */
  noun: string;
  /** The path of a packed `CrackMesh`. */
  mesh: string;
  /** The path of a volume on the cells: the step in which each broke, counted from 1, or 0. */
  broken: string;
  /** The path of a volume on the cells that is NaN where they are empty. */
  solid: string;
  /** The part of the prepared scan that the cells cover, and the edges of its voxels. */
  box: Box;
  spacing: Triple;
  /** For each step of the fields, the step of the curve that it shows, counted from 1. */
  frames: number[];
}

export async function readSurface({ mesh }: StoredSurface): Promise<CrackMesh> {
  return unpackMesh(new Uint8Array(await readFile(mesh)).buffer);
}
