// A report as plain data, ready for the worker that writes it.
import type { Block, ColourScale, FieldBlock } from '../common/blocks';
import type { Section } from './sections';

export interface Picture {
  title: string;
  width: number;
  height: number;
  rgba: Uint8Array;
  /** Height over width, as shown. Voxels need not be square. */
  aspect: number;
  /** A slice: the names of its axes, and a scale bar as a share of its width. */
  plane?: { axes: [string, string]; bar: number; barLabel: string };
}

export interface Pictures {
  kind: 'pictures';
  title: string;
  pictures: Picture[];
  scale?: ColourScale;
  legend?: { name: string; colour: string }[];
  note: string;
}

export type ReportItem = Exclude<Block, FieldBlock> | Pictures;

export interface ReportDocument {
  title: string;
  subtitle: string;
  sections: Section<ReportItem>[];
  /** The project's text. */
  recipe: string;
}
