import { statSync } from 'node:fs';
import { InputError } from '../common/errors';
import { pick } from './choices';
import { probeFolder, stackAround } from './folder';
import { formatOf, formats } from './formats';
import { raw } from './formats/raw';
import { checkLayout } from './limits';
import type { ScanRequest } from './settings';
import { damaged, type Part, type StoredScan } from './source';

export interface ScanSource extends StoredScan {
  /** The one of a voxel's values to keep. Left out, colours are averaged. */
  channel?: number;
  /** Changes whenever one of the scan's files does. */
  signature: string;
}

async function probeFile(request: ScanRequest): Promise<StoredScan> {
  const { path } = request;
  const entry = statSync(path);
  if (!entry.isFile() || entry.size === 0)
    throw damaged(path, entry.isFile() ? 'it is empty' : 'it is no ordinary file');
  const format = request.raw ? raw : formatOf(path);
  if (format) return format.probe(request);
  throw new InputError(
    'unknown-format',
    `"${path}" is in no format that Tomomech knows (${formats.map(({ extensions }) => extensions[0]).join(', ')}). ` +
      'If it is a file without a header, give its size and type under scan.raw, or with --size and --type.',
  );
}

function chooseChannel(request: ScanRequest, scan: StoredScan): StoredScan & { channel?: number } {
  // A file that stores its channels apart has made the choice already.
  if (scan.choices?.some(({ key }) => key === 'channel')) return { ...scan, channel: 0 };
  const { chosen, choices, warnings } = pick(request, 'channel', scan.channels);
  const averaged = request.channel === undefined && [3, 4].includes(scan.channels);
  const note = 'The scan is in colour, and the mean of red, green and blue was read. Choose one with scan.channel.';
  return {
    ...scan,
    channel: averaged ? undefined : chosen,
    choices: [...(scan.choices ?? []), ...choices],
    warnings: [...(scan.warnings ?? []), ...(averaged ? [note] : warnings)],
  };
}

function filesOf(part: Part): string[] {
  return part.kind === 'tiff' ? part.pages.map(({ path }) => path) : [part.path];
}

/** Reads the headers of a file or folder. It blocks, so it belongs in a worker. */
export async function probeScan(request: ScanRequest): Promise<ScanSource> {
  const entry = statSync(request.path, { throwIfNoEntry: false });
  if (!entry) {
    throw new InputError(
      'missing-scan',
      `The scan "${request.path}" does not exist. Check the path for the file or folder.`,
    );
  }
  const scan = entry.isDirectory() ? await probeFolder(request, probeFile) : await probeFile(request);
  checkLayout(request.path, scan);
  if (!entry.isDirectory() && scan.size[2] === 1) scan.stack = stackAround(request.path);
  const stamps = [...new Set(scan.parts.flatMap(filesOf))].map((path) => {
    const { size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${size} ${mtimeNs} ${ctimeNs}`;
  });
  return { ...chooseChannel(request, scan), signature: stamps.join() };
}
