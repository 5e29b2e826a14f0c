// The last form of a report that HTML and PDF share: text, tables and finished drawings.
import { decode } from 'fast-png';
import type { Cover, ImageFile, ReportDocument, ReportItem } from './document';
import { draw, drawPictures } from './drawings';
import { rasterise } from './raster';
import type { Section } from './sections';
import { notAPicture } from './user-pictures';

export type PageItem =
  | Extract<ReportItem, { kind: 'figures' | 'text' | 'warning' | 'table' | 'listing' }>
  | { kind: 'drawing'; title: string; svg: string; note?: string }
  | { kind: 'image'; title: string; address: string };

/** The logo and the images are data URLs. */
export interface Pages extends Omit<ReportDocument, 'sections' | 'cover' | 'logo'> {
  logo?: string;
  cover?: Cover<string>;
  sections: Section<PageItem>[];
}

async function addressOf({ path, type, bytes }: ImageFile): Promise<string> {
  try {
    const raster = type === 'svg' ? await rasterise(Buffer.from(bytes).toString(), 1400) : bytes;
    // The PDF's writer would fail on a damaged one without naming it.
    if (type === 'png') decode(bytes);
    return `data:image/${type === 'jpeg' ? type : 'png'};base64,${Buffer.from(raster).toString('base64')}`;
  } catch {
    throw notAPicture(path);
  }
}

async function layOutItem(item: ReportItem): Promise<PageItem> {
  if (item.kind === 'image') return { kind: 'image', title: item.title, address: await addressOf(item.file) };
  if (item.kind === 'pictures') return { kind: 'drawing', title: item.title, svg: drawPictures(item), note: item.note };
  return item.kind === 'chart' || item.kind === 'surface'
    ? { kind: 'drawing', title: item.title, svg: draw(item) }
    : item;
}

export async function layOut({ logo, cover, sections, ...rest }: ReportDocument): Promise<Pages> {
  return {
    ...rest,
    logo: logo && (await addressOf(logo)),
    cover: cover && { ...cover, picture: drawPictures(cover.picture, 310) },
    sections: await Promise.all(
      sections.map(async ({ title, items }) => ({ title, items: await Promise.all(items.map(layOutItem)) })),
    ),
  };
}
