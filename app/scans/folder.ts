import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors';
import { formatSize, plural } from '../common/format';
import { sum } from '../common/geometry';
import { pickSeries } from './choices';
import { formatByName, formatOf } from './formats';
import { raw } from './formats/raw';
import { describeGaps, findSeries, naturalOrder, type Series } from './series';
import type { ScanRequest } from './settings';
import type { Part, StoredScan } from './source';

type LeftOut = NonNullable<StoredScan['leftOut']>;
type Probe = (request: ScanRequest) => Promise<StoredScan>;

const preview = /(^|[^a-z])(spr|pp\d?|prev|preview|thumb|thumbnail|overview|arc|screenshot)([^a-z]|$)/i;
const projection = /(^|[^a-z])(proj|projections?|radio|radiographs?|flats?|darks?|sino|sinograms?)([^a-z]|$)/i;

function survey(folder: string): { files: string[]; folders: string[]; leftOut: LeftOut } {
  const found = { files: [] as string[], folders: [] as string[], leftOut: [] as LeftOut };
  for (const name of readdirSync(folder).sort(naturalOrder)) {
    const entry = statSync(join(folder, name), { throwIfNoEntry: false });
    if (/^\.|^(thumbs\.db|desktop\.ini|__macosx)$/i.test(name))
      found.leftOut.push({ name, reason: 'hidden or system file' });
    else if (entry?.isDirectory()) found.folders.push(name);
    else if (entry?.isFile() && (formatByName(name) ?? formatOf(join(folder, name)))) found.files.push(name);
    else found.leftOut.push({ name, reason: 'not an image' });
  }
  return found;
}

function isSlice(folder: string, file: string): boolean {
  return (formatByName(file) ?? formatOf(join(folder, file)))?.slices === true;
}

/** SkyScan keeps the projections `part0001.tif` beside the slices `part_rec0001.bmp`. */
function areProjections({ name }: Series, all: Series[]): boolean {
  const stem = name
    .split('#')[0]
    .replace(/[_\W]+$/, '')
    .toLowerCase();
  const reconstructs = (other: Series): boolean =>
    /^[_\W]*rec/.test(other.name.toLowerCase().replace(stem, '')) && other.name.toLowerCase().startsWith(stem);
  return projection.test(name) || all.some((other) => other.name !== name && reconstructs(other));
}

/** Every stack or volume that the folder offers, and why each of those that are unlikely to be meant is so. */
function candidates(folder: string, files: string[]): (Series & { unlikely?: string })[] {
  const slices = findSeries(files.filter((file) => isSlice(folder, file)));
  const stacks = slices.filter((series) => series.files.length > 1);
  const volumes = files.filter((file) => !isSlice(folder, file));
  const hasHeaders = volumes.some((file) => formatByName(file) !== raw);
  const judge = (series: Series): string | undefined => {
    if (preview.test(series.name)) return 'preview';
    if (areProjections(series, stacks)) return 'projections';
    return series.files.length === 1 && (stacks.length > 0 || hasHeaders) ? 'not part of a stack' : undefined;
  };
  return [
    ...slices.map((series) => ({ ...series, unlikely: judge(series) })),
    ...volumes.map((name) => {
      const unlikely =
        formatByName(name) === raw && (hasHeaders || stacks.length > 0) ? 'no header of its own' : undefined;
      return { name, files: [name], unlikely };
    }),
  ];
}

function joinParts(parts: Part[]): Part[] {
  const pages = parts.flatMap((part) => (part.kind === 'tiff' ? part.pages : []));
  return parts.every((part) => part.kind === 'tiff') ? [{ kind: 'tiff', slices: pages.length, pages }] : parts;
}

async function stack(request: ScanRequest, series: Series, probe: Probe): Promise<StoredScan> {
  const slices: StoredScan[] = [];
  for (const file of series.files)
    slices.push(await probe({ ...request, series: undefined, path: join(request.path, file) }));
  if (slices.length === 1) return slices[0];
  const shapes = slices.map(
    ({ size, type, channels }) =>
      `${formatSize(size.slice(0, 2))} ${type}${channels > 1 ? ` in ${channels} channels` : ''}`,
  );
  const usual = [...shapes].sort()[shapes.length >> 1];
  const odd = shapes.findIndex((shape) => shape !== usual);
  if (odd >= 0) {
    throw new InputError(
      'odd-slice',
      `The slice "${join(request.path, series.files[odd])}" is ${shapes[odd]}, but the others are ${usual}. ` +
        'Export it again, or move it out of the folder.',
    );
  }
  const [first] = slices;
  const deep = slices.some(({ size }) => size[2] > 1);
  const joined = `The ${slices.length} files ${series.name} hold several slices each, and were stacked in order.`;
  return {
    ...first,
    format: `${first.format} slices`,
    size: [first.size[0], first.size[1], sum(slices.map(({ size }) => size[2]))],
    parts: joinParts(slices.flatMap(({ parts }) => parts)),
    warnings: [...(first.warnings ?? []), ...describeGaps(series), ...(deep ? [joined] : [])],
  };
}

export async function probeFolder(request: ScanRequest, probe: Probe, depth = 0): Promise<StoredScan> {
  const { files, folders, leftOut } = survey(request.path);
  const all = candidates(request.path, files);
  const inner = folders.filter((name) => !name.endsWith('.cache'));
  if (all.length === 0 && inner.length === 1 && depth < 4) {
    return probeFolder({ ...request, path: join(request.path, inner[0]) }, probe, depth + 1);
  }
  if (all.length === 0) {
    const next =
      inner.length > 0
        ? `Open one of its folders: ${inner.slice(0, 8).join(', ')}.`
        : 'Choose the folder with the slices.';
    throw new InputError('no-slices', `The folder "${request.path}" holds no slices or volumes. ${next}`);
  }
  const likely = all.filter(({ name, unlikely }) => !unlikely || name === request.series);
  const offered = (likely.length > 0 ? likely : all).map((series) => ({
    ...series,
    label: `${series.name} (${plural(series.files.length, 'file')})`,
  }));
  const { chosen, choices } = pickSeries(request, offered);
  const scan = await stack(request, chosen, probe);
  const others = all.filter(({ name }) => name !== chosen.name);
  return {
    ...scan,
    choices: [...choices, ...(scan.choices ?? [])],
    leftOut: [...others.map(({ name, unlikely = 'another series' }) => ({ name, reason: unlikely })), ...leftOut],
  };
}

/** The stack that a single slice lies in, if any. */
export function stackAround(path: string): StoredScan['stack'] {
  const names = readdirSync(dirname(path)).filter((name) => formatByName(name)?.slices && !name.startsWith('.'));
  const series = findSeries(names).find(({ files, numbers }) => numbers && files.includes(basename(path)));
  return series && series.files.length > 2
    ? { path: dirname(path), series: series.name, slices: series.files.length }
    : undefined;
}
