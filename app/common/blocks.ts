// What a study shows. The result panel, the terminal and both report formats draw the same blocks.
// Every string is plain text, and may hold the user's own words.
import type { Triple } from './geometry';
import { describeVerdict, titleOf, verdictWords, type Verdict } from './verdicts';

export interface Figure {
  label: string;
  value: string;
  note?: string;
  /** Of a verdict on one of the user's limits. */
  verdict?: Verdict;
  /** Repeats the verdict's `pass`, for programs that read it from the routes. */
  passes?: boolean | null;
  /** Whether it only adds to the figure before it, so that the first page of a report leaves it out. */
  detail?: boolean;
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
  /** Of defects, the worst first: a caption and the size of each, in the scan's unit. The report enlarges a few. */
  closeUps?: { caption: string; size: number }[];
  /** Left out of the terminal summary and folded in the window. */
  detail?: boolean;
}

export interface Chart {
  kind: 'chart';
  title: string;
  x: { label: string; range?: [number, number]; logarithmic?: boolean; tight?: boolean };
  /** A tight axis need not reach zero. */
  y: { label: string; logarithmic?: boolean; tight?: boolean };
  /** Series of one name share their colour and their dashes. The dots of a `result` stand out from the others. */
  series: {
    name: string;
    points: [x: number, y: number][];
    /** The name of each point. */
    labels?: string[];
    filled?: boolean;
    dots?: boolean;
    dashed?: boolean;
    result?: boolean;
  }[];
  /** Draws both axes to one scale about the origin, for a value by direction. */
  polar?: boolean;
  /** Vertical lines. */
  marks?: number[];
  /** For each step of the study's fields, its point in the first series. Picking that shows the step. */
  fieldPoints?: number[];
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
  /** The values are entries of the colour triangle, whose red, green and blue corners stand for these. */
  corners?: Triple<string>;
  /** The values are positions among these words, each with a colour of its own. */
  states?: string[];
  /** Of a field in reciprocal space: the edges of a voxel, in 1/nm. */
  reciprocal?: Triple;
}

/** The study's field, in the 3D view of the window and as pictures in the report. */
export interface FieldBlock {
  kind: 'field';
  title: string;
  quantity: string;
  scale: ColourScale;
  /** Where the report cuts its slice. */
  through: Triple;
  /** The share of the box that has values, where that is not the solid's. A full box is drawn with a corner cut away. */
  filled?: number;
  note: string;
}

/** A button in the window, which changes these inputs of the study and runs it. */
export interface Offer {
  label: string;
  inputs: Record<string, unknown>;
}

export type Block =
  | { kind: 'figures'; title?: string; figures: Figure[] }
  /** A warning that keeps its place among the blocks is a text, which the window shows as it does other warnings. */
  | { kind: 'text'; text: string; offer?: Offer; isWarning?: true }
  | { kind: 'warning'; text: string }
  | Table
  | Chart
  | DirectionSurface
  | FieldBlock;

/** Those that need no voxels to be drawn. */
export type PlainBlock = Exclude<Block, FieldBlock>;

/** For each column, whether all its cells are numbers, which are then aligned to the right. */
export function numericColumns({ rows, columns }: Table): boolean[] {
  const isNumber = (cell: string): boolean => /^(–|-?[\d.]+(e-?\d+)?( %)?)$/.test(cell);
  return (columns ?? ['', '']).map(
    (_, column) => columns !== undefined && column > 0 && rows.every((row) => isNumber(row[column])),
  );
}

/** No block without verdicts. */
export function verdictBlocks(verdicts: Verdict[]): Block[] {
  const figures = verdicts.map((verdict): Figure => {
    const { found, range, allowed } = describeVerdict(verdict);
    return {
      label: titleOf(verdict),
      value: verdictWords[verdict.verdict],
      note: `${found} found${range && ` (${range})`}, ${allowed} ${verdict.isLeast ? 'required' : 'allowed'}`,
      passes: verdict.pass,
      verdict,
    };
  });
  return figures.length > 0 ? [{ kind: 'figures', figures }] : [];
}

export function verdictsIn(blocks: Block[]): Verdict[] {
  return blocks.flatMap((block) =>
    block.kind === 'figures' ? block.figures.flatMap(({ verdict }) => verdict ?? []) : [],
  );
}
