// A batch as a list of recipes: each scan with each combination of the swept values.
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors';
import { suggest } from '../common/input-problems';
import { findInLibrary } from '../materials/library';
import type { BatchSettings } from '../project/batch-settings';
import { pathFrom, relink } from '../project/linked-files';
import type { Project } from '../project/project-file';
import type { RecipeInput } from '../project/recipe';
import { distinctFileNames, resolveFrom } from '../system/files';
import { carryOver } from './carry-over';

export interface Case {
  name: string;
  /** The scan's name alone. */
  specimen: string;
  /** One for each swept input. */
  values: unknown[];
  /** Of its project file, in a folder of its own. */
  path: string;
  input: RecipeInput;
  /** Its specimen and segmentation are to be chosen for its own scan. */
  chooseAnew?: boolean;
  /** On what it took, or did not take, from the project's own specimen. */
  remarks: string[];
}

const mostCases = 10_000;

/** The swept inputs that can give the pores other numbers. */
const renumbering = /^(scan|prepare|model|specimen|surface|regions|segment|clean)\b|\.(connectivity|region|phase)$/;

export function textOfValue(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value).replaceAll(',', ', ');
}

/** A swept input in a few words, as in "metal young" or "threshold 1". */
export function wordsOfKey(key: string): string {
  const threshold = /^segment\.values\.(\d+)$/.exec(key);
  if (threshold) return `threshold ${Number(threshold[1]) + 1}`;
  const parts = key
    .replace(/^phases\.(\d+)\./, 'phases.phase $1.')
    .split('.')
    .filter(
      (part, position, all) =>
        position + 1 === all.length || (position > 0 && !['material', 'simulate'].includes(part)),
    );
  return parts.join(' ').replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** An entry of a list goes by its name or id, which may hold dots, or by its position. */
function findEntry(list: unknown[], parts: string[], key: string): [position: number, rest: string[]] {
  const names = list.map((entry) => {
    const { name, id, type } = (entry ?? {}) as Record<string, string | number | undefined>;
    return String(name ?? id ?? type ?? '');
  });
  for (let length = 1; length <= parts.length; length++) {
    const position = names.indexOf(parts.slice(0, length).join('.'));
    if (position >= 0) return [position, parts.slice(length)];
  }
  if (/^\d+$/.test(parts[0]) && Number(parts[0]) < list.length) return [Number(parts[0]), parts.slice(1)];
  const known = names.map((name, position) => name || String(position));
  throw new InputError(
    'no-such-input',
    `The sweep of "${key}" names "${parts[0]}", which that list does not have. ${suggest(parts[0], known)}`,
  );
}

function withValue(holder: unknown, parts: string[], value: unknown, key: string): unknown {
  if (parts.length === 0) return value;
  if (Array.isArray(holder)) {
    const [position, rest] = findEntry(holder, parts, key);
    return holder.map((entry: unknown, other) => (other === position ? withValue(entry, rest, value, key) : entry));
  }
  // A material from the library is written out, so that one of its values can change.
  const parent = typeof holder === 'string' ? findInLibrary(holder)?.material : (holder ?? {});
  if (typeof parent !== 'object')
    throw new InputError(
      'no-such-input',
      `The sweep of "${key}" looks for "${parts[0]}" in a plain value. Shorten it.`,
    );
  const [first, ...rest] = parts;
  const inner = Object.hasOwn(parent, first) ? (parent as Record<string, unknown>)[first] : undefined;
  return { ...parent, [first]: withValue(inner, rest, value, key) };
}

/** Without the extension, and with as many of its folders as tell it from the others. */
function scanNames(paths: string[]): string[] {
  const tail = (path: string, parts: number): string =>
    parts > 1
      ? `${basename(
          path
            .split(/[\\/]/)
            .slice(0, 1 - parts)
            .join('/'),
        )} ${tail(path, parts - 1)}`
      : basename(path).replace(/\.[a-z]\w{0,4}(\.gz)?$/i, '');
  const parts = [1, 2, 3].find((count) => new Set(paths.map((path) => tail(path, count))).size === paths.length);
  return paths.map((path) => (parts ? tail(path, parts) : basename(path)));
}

export function casesOf(project: Project, { scans, sweep, chooseAnew }: BatchSettings, folder: string): Case[] {
  if (!scans?.length && !sweep?.length)
    throw new InputError('empty-batch', 'The batch is empty. Name some scans, or an input to sweep.');
  const overruled = sweep?.find(({ key }) => /^(model|specimen|segment)\b/.test(key));
  if (chooseAnew && overruled)
    throw new InputError(
      'no-such-input',
      `The sweep of "${overruled.key}" would be undone by choosing anew for each scan. Leave out one of the two.`,
    );
  const count = (sweep ?? []).reduce((total, { values }) => total * values.length, scans?.length || 1);
  if (count > mostCases)
    throw new InputError('batch-too-large', `The batch has ${count} runs, and the limit is ${mostCases}. Split it.`);
  const paths = [...new Set(scans?.map((scan) => resolveFrom(dirname(project.path), scan)))];
  const own = project.recipe.name ?? scanNames([project.recipe.scan.path ?? project.path])[0];
  const ownScan = project.recipe.scan.path && resolveFrom(dirname(project.path), project.recipe.scan.path);
  const specimens =
    paths.length > 0
      ? scanNames(paths).map((specimen, position) => ({ specimen, scan: paths[position] }))
      : [{ specimen: own, scan: undefined }];
  const combinations = (sweep ?? []).reduce<unknown[][]>(
    (sofar, { values }) => sofar.flatMap((chosen) => values.map((value) => [...chosen, value])),
    [[]],
  );
  const wanted = specimens.flatMap(({ specimen, scan }) =>
    combinations.map((values) => {
      const swept = values.map((value, position) => `${wordsOfKey(sweep?.[position].key ?? '')} ${textOfValue(value)}`);
      return { specimen, scan, values, name: [specimen, ...swept].join(', ') };
    }),
  );
  const stems = distinctFileNames(wanted.map(({ name }) => name.replaceAll(', ', ' ')));
  return wanted.map(({ scan, ...rest }, position) => {
    const path = join(folder, 'runs', stems[position], 'project.yaml');
    const swept = (sweep ?? []).reduce(
      (input, { key }, entry) => withValue(input, key.split('.'), rest.values[entry], key) as RecipeInput,
      project.input,
    );
    const isOther = scan !== undefined && scan !== ownScan;
    const isRenumbered = isOther || chooseAnew === true || (sweep ?? []).some(({ key }) => renumbering.test(key));
    const { input: carried, remarks } = carryOver(swept, { isOther, isRenumbered });
    const input = relink({ path: project.path, input: { ...carried, name: rest.name, batch: undefined } }, path);
    if (scan !== undefined)
      input.scan = { ...input.scan, path: pathFrom(dirname(path), scan), simulate: undefined, design: undefined };
    // Keeping the project's choices is what such a batch is for. A model that does not fit a scan still raises a doubt.
    return { ...rest, path, chooseAnew, remarks, input: chooseAnew ? input : { ...input, chosen: undefined } };
  });
}
