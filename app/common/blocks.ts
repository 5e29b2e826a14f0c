// What a study shows. The result panel, the terminal and both report formats draw the same blocks.
// Every string is plain text, and may hold the user's own words.
import type { Triple } from './geometry';

export interface Figure {
  label: string;
  value: string;
  note?: string;
}

export interface Table {
  kind: 'table';
  title: string;
  /** Left out of a list of names and values. */
  columns?: string[];
  rows: string[][];
  note?: string;
  /** The voxel that each row speaks of. */
  voxels?: Triple[];
  /** Left out of the terminal summary and folded in the window. */
  detail?: boolean;
}

export interface Chart {
  kind: 'chart';
  title: string;
  x: { label: string; range?: [number, number] };
  y: { label: string; logarithmic?: boolean };
  series: { name: string; points: [x: number, y: number][]; filled?: boolean }[];
  /** Vertical lines. */
  marks?: number[];
  detail?: boolean;
}

/** A positive value in every direction, on rings from +z to −z, each starting at +x. */
export interface DirectionSurface {
  kind: 'surface';
  title: string;
  unit: string;
  radii: number[][];
}

export interface ColourScale {
  label: string;
  unit: string;
  range: [low: number, high: number];
}

/** The study's field, in the 3D view of the window and as pictures in the report. */
export interface FieldBlock {
  kind: 'field';
  title: string;
  quantity: string;
  scale: ColourScale;
  /** Where the report cuts its slice. */
  through: Triple;
  note: string;
}

export type Block =
  | { kind: 'figures'; title?: string; figures: Figure[] }
  | { kind: 'text'; text: string }
  | { kind: 'warning'; text: string }
  | Table
  | Chart
  | DirectionSurface
  | FieldBlock;

/** For each column, whether all its cells are numbers, which are then aligned to the right. */
export function numericColumns({ rows, columns }: Table): boolean[] {
  const isNumber = (cell: string): boolean => /^-?[\d.]+(e-?\d+)?( %)?$/.test(cell);
  return (columns ?? ['', '']).map(
    (_, column) => columns !== undefined && column > 0 && rows.every((row) => isNumber(row[column])),
  );
}
