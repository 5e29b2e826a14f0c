// The last form of a report that HTML and PDF share: text, tables and finished drawings.
import type { Block, Table } from '../common/blocks';
import type { ReportDocument, ReportItem } from './document';
import { draw } from './drawings';
import type { Section } from './sections';

export type PageItem =
  | Extract<Block, { kind: 'figures' | 'text' | 'warning' }>
  | Table
  | { kind: 'drawing'; title: string; svg: string; note?: string };

export type Pages = Omit<ReportDocument, 'sections'> & { sections: Section<PageItem>[] };

function layOutItem(item: ReportItem): PageItem {
  if (item.kind !== 'pictures' && item.kind !== 'chart' && item.kind !== 'surface') return item;
  return {
    kind: 'drawing',
    title: item.title,
    svg: draw(item),
    note: item.kind === 'pictures' ? item.note : undefined,
  };
}

export function layOut(report: ReportDocument): Pages {
  return { ...report, sections: report.sections.map(({ title, items }) => ({ title, items: items.map(layOutItem) })) };
}
