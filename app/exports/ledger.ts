// The record that a folder of results keeps of what each file was made from, so that none passes for a later run's.
import { lstat, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import * as z from 'zod';
import { listOf } from '../common/format';
import { refuseLinks } from '../project/side-folder';
import type { Sources } from '../project/sources';
import { makeFolder, writeWhole } from '../system/files';

const ledgerName = '.tomomech-files.json';
const places = ['results.json', 'report.html', 'report.pdf', 'tables', 'cracks', 'exports', 'fields'];
const archive = 'earlier';

const ledgerSchema = z.object({
  /** By their names within the folder. `from` is empty where it is not known. */
  files: z.record(z.string(), z.object({ from: z.string(), stamp: z.string() }).optional()),
  remarks: z.array(z.string()),
});
export type Ledger = z.output<typeof ledgerSchema>;

/** The length and date of each file that lies where results are written. Links are not followed. */
async function stampsIn(folder: string, names = places): Promise<[name: string, stamp: string][]> {
  const found: [string, string][] = [];
  for (const name of names) {
    const entry = await lstat(join(folder, name)).catch(() => undefined);
    if (entry?.isFile()) found.push([name, `${entry.size} ${Math.round(entry.mtimeMs)}`]);
    if (!entry?.isDirectory()) continue;
    const inner = (await readdir(join(folder, name))).filter((own) => !own.startsWith('.')).sort();
    found.push(
      ...(await stampsIn(
        folder,
        inner.map((own) => `${name}/${own}`),
      )),
    );
  }
  return found;
}

/** Of the results that are there now. Files that the user has added are not in it. */
export async function readLedger(folder: string): Promise<Ledger> {
  const stamps = await stampsIn(folder);
  const stored = await readFile(join(folder, ledgerName), 'utf8')
    .then((text) => ledgerSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  // A release that kept no ledger wrote these.
  const isInherited = !stored && stamps.some(([name]) => name === 'results.json');
  const files = stamps.flatMap(([name, stamp]): [string, Ledger['files'][string]][] => {
    const known = stored?.files[name];
    return known || isInherited ? [[name, { stamp, from: known?.stamp === stamp ? known.from : '' }]] : [];
  });
  return { files: Object.fromEntries(files), remarks: stored?.remarks ?? [] };
}

function sourceFor(name: string, sources: Sources): string {
  return name.startsWith('report.') ? sources.report : sources.results;
}

export function isCurrent({ files }: Ledger, sources: Sources): boolean {
  return ['results.json', 'report.html', 'report.pdf'].every((name) => files[name]?.from === sourceFor(name, sources));
}

async function moveToArchive(folder: string, name: string): Promise<void> {
  const target = join(folder, archive, name);
  await refuseLinks(join(folder, archive));
  await makeFolder(dirname(target));
  await rename(join(folder, name), target);
}

/**
 * Enters the files that a run has written, and moves those of other inputs out of their way. One that the user has changed
 * stays, and is named. `before` is the ledger from before the run. Resolves to the run's remarks with those on this.
 */
export async function updateLedger(
  folder: string,
  before: Ledger,
  run: { sources: Sources; files: string[]; remarks: string[] },
): Promise<string[]> {
  const written = run.files.map((file) => relative(folder, file).split(sep).join('/'));
  const [files, moved, doubtful]: [Ledger['files'], string[], string[]] = [{}, [], []];
  for (const [name, stamp] of await stampsIn(folder)) {
    const [from, earlier] = [sourceFor(name, run.sources), before.files[name]?.from];
    if (!written.includes(name) && earlier === undefined) continue;
    if (written.includes(name) || earlier === from) files[name] = { from, stamp };
    else if (
      earlier &&
      (await moveToArchive(folder, name).then(
        () => true,
        () => false,
      ))
    )
      moved.push(name);
    else {
      files[name] = { from: '', stamp };
      doubtful.push(name);
    }
  }
  const remarks = [
    ...run.remarks,
    ...(moved.length > 0
      ? [`Files of an earlier run with other inputs were moved into the folder "${archive}": ${listOf(moved, 4)}.`]
      : []),
    ...(doubtful.length > 0
      ? [`Files of an earlier run lie beside the new results, and may not match them: ${listOf(doubtful, 4)}.`]
      : []),
  ];
  // It is removed first, since it may be a link.
  await rm(join(folder, ledgerName), { force: true });
  await writeWhole(join(folder, ledgerName), JSON.stringify({ files, remarks } satisfies Ledger));
  return remarks;
}
