import { formatSize } from '../../common/format';
import { sum } from '../../common/geometry';
import { ByteFile } from '../byte-file';
import { pick } from '../choices';
import { damaged } from '../faults';
import { checkLayout } from '../limits';
import type { ScanRequest } from '../settings';
import type { Format, StoredScan } from '../source';
import { describeStack, type StackDescription } from '../tiff/description';
import { isTiff, readDirectories, type Directory } from '../tiff/directory';
import { layoutOf, readPage, uncompressed, type TiffPage } from '../tiff/page';

/** Reduced copies and transparency masks. */
function isAuxiliary(directory: Directory): boolean {
  return (directory.number('subfileType', 0) & 5) !== 0;
}

/** ImageJ stacks over 4 GB have one usable directory, with all the pictures behind the first. */
function continuePages(file: ByteFile, first: TiffPage, images: number): TiffPage[] {
  const length = sum(first.lengths);
  checkLayout(file.path, { ...layoutOf(first), size: [first.width, first.height, images] });
  file.require(first.offsets[0], images * length);
  const whole = { ...first, blockHeight: first.height, lengths: [length] };
  return Array.from({ length: images }, (_, image) => ({ ...whole, offsets: [first.offsets[0] + image * length] }));
}

function readStack(file: ByteFile): { pages: TiffPage[]; description: StackDescription } {
  const pages: TiffPage[] = [];
  let description: StackDescription | undefined;
  for (const directory of readDirectories(file)) {
    description ??= describeStack(directory);
    if (isAuxiliary(directory) && (pages.length > 0 || directory.next !== 0)) continue;
    const page = readPage(file, directory);
    const { images = 1 } = description;
    const plain = page.compression === uncompressed && !page.tiled && page.planes === 1;
    const chainEnds = directory.next === 0 || images * sum(page.lengths) > 2 ** 32;
    // A slice that a script saved from a stack may still carry the stack's description.
    const holdsMore =
      file.length - page.offsets[0] >= 2 * sum(page.lengths) + 4096 ||
      file.length - page.offsets[0] >= images * sum(page.lengths);
    if (pages.length === 0 && images > 1 && plain && chainEnds && holdsMore) {
      return { pages: continuePages(file, page, images), description };
    }
    pages.push(page);
  }
  if (!description || pages.length === 0) throw damaged(file.path, 'it holds no picture');
  return { pages, description };
}

function selectPages(
  request: ScanRequest,
  pages: TiffPage[],
  { counts, order = '' }: StackDescription,
): Pick<StoredScan, 'choices' | 'warnings'> & { pages: TiffPage[] } {
  if (!counts || counts.C * counts.Z * counts.T !== pages.length || counts.C * counts.T === 1) return { pages };
  const channel = counts.C > 1 ? pick(request, 'channel', counts.C) : pick({ path: request.path }, 'channel', 1);
  const time = pick(request, 'timePoint', counts.T);
  const stride = (letter: string): number =>
    [...order.slice(0, order.indexOf(letter))].reduce((total, faster) => total * counts[faster as 'C'], 1);
  const first = channel.chosen * stride('C') + time.chosen * stride('T');
  return {
    pages: Array.from({ length: counts.Z }, (_, z) => pages[first + z * stride('Z')]),
    choices: [...channel.choices, ...time.choices],
    warnings: [...channel.warnings, ...time.warnings],
  };
}

export const tiff: Format = {
  extensions: ['.tif', '.tiff', '.btf', '.tf8'],
  recognises: isTiff,
  slices: true,
  probe(request) {
    const stack = ByteFile.use(request.path, readStack);
    const { pages, ...stated } = selectPages(request, stack.pages, stack.description);
    const shape = (page: TiffPage): string =>
      `${formatSize([page.width, page.height])}, ${page.samples * page.bits} bit`;
    const odd = pages.findIndex(
      (page) => shape(page) !== shape(pages[0]) || page.sampleFormat !== pages[0].sampleFormat,
    );
    if (odd >= 0) {
      throw damaged(request.path, `page ${odd + 1} is ${shape(pages[odd])}, but the first is ${shape(pages[0])}`);
    }
    const { format, calibrations, bareSpacing } = stack.description;
    return {
      ...layoutOf(pages[0]),
      ...stated,
      format,
      calibrations,
      bareSpacing,
      size: [pages[0].width, pages[0].height, pages.length],
      parts: [{ kind: 'tiff', slices: pages.length, pages }],
    };
  },
};
