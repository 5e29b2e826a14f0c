// Holds the layers of docs/architecture.md. A file imports only from its own folder and from the rows below it, and no
// import leads in a circle, not even that of a type.
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { root } from './commands.js';
import { filesUnder } from './stamps.js';

/** @typedef {Map<string, string[]>} Imports For each file, those that it imports. All are relative to the checkout. */

/** For each folder, its parts from the top down. Parts in one row do not know each other. @type {Record<string, string[]>} */
const layers = {
  app: [
    ...['cli desktop scripting', 'api', 'batch', 'exports', 'report', 'project', 'studies'],
    ...['imaging materials orientations', 'scans mechanics', 'engine', 'system', 'common'],
  ],
  'app/studies': ['registry.ts', 'types', 'shared', 'core'],
  native: [
    ...['jobs', 'fields', 'models', 'physics', 'solvers', 'discretisation', 'materials', 'geometry', 'image'],
    ...['fft', 'parallel', 'io', 'core'],
  ],
  'native/solvers': ['nonlinear', 'stepping', 'linear', 'preconditioners', 'krylov'],
};

/** The parts of these do not know each other, however many there are. */
const separate = ['app/studies/types', 'native/physics'];

/**
 * @param {string} file
 * @returns {string[]}
 */
function importsOf(file) {
  const text = readFileSync(join(root, file), 'utf8');
  const paths = file.startsWith('native/')
    ? Array.from(text.matchAll(/^#include "(.*)"/gm), ([, header]) => `native/${header}`)
    : ts
        .preProcessFile(file.endsWith('.vue') ? (/<script.*?>([^]*?)<\/script>/.exec(text)?.[1] ?? '') : text)
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => posix.join(posix.dirname(file), fileName));
  return paths.flatMap(
    (path) => [`${path}.ts`, `${path}/index.ts`, path].find((whole) => existsSync(join(root, whole))) ?? [],
  );
}

/** @returns {Imports} */
export function readImports() {
  const files = ['app', 'renderer', 'native'].flatMap(filesUnder).filter((file) => /\.(ts|vue|h|cpp)$/.test(file));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

/**
 * @param {string} file
 * @param {string} folder
 * @returns {string | undefined} The part of the folder that the file lies in.
 */
function partOf(file, folder) {
  return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1).split('/')[0] : undefined;
}

/**
 * @param {Imports} imports
 * @returns {string[]}
 */
function findBreaches(imports) {
  return [...Object.keys(layers), ...separate].flatMap((folder) => {
    /** @type {(part: string) => number} */
    const rowOf = (part) => layers[folder]?.findIndex((row) => row.split(' ').includes(part)) ?? 0;
    return [...imports].flatMap(([file, targets]) => {
      const own = partOf(file, folder);
      if (own === undefined) return [];
      if (rowOf(own) < 0) return `${file} lies in no layer of ${folder}.`;
      return targets.flatMap((target) => {
        const other = partOf(target, folder) ?? own;
        return other === own || rowOf(other) > rowOf(own) ? [] : `${file} must not import ${target}.`;
      });
    });
  });
}

/**
 * @param {Imports} imports
 * @returns {string[]}
 */
function findCycles(imports) {
  /** @type {string[]} */
  const cycles = [];
  const finished = new Set();
  /** @type {(node: string, path: string[]) => void} */
  const visit = (node, path) => {
    if (path.includes(node)) cycles.push(`A cycle: ${[...path.slice(path.indexOf(node)), node].join(' → ')}`);
    else if (!finished.has(node)) {
      for (const next of imports.get(node) ?? []) visit(next, [...path, node]);
      finished.add(node);
    }
  };
  for (const node of imports.keys()) visit(node, []);
  return cycles;
}

/**
 * @param {Imports} imports
 * @returns {Imports} Between the folders of the engine and of the studies.
 */
function betweenFolders(imports) {
  /** @type {Imports} */
  const folders = new Map();
  for (const [file, targets] of imports) {
    if (!/^(native|app\/studies)\//.test(file)) continue;
    const own = posix.dirname(file);
    const all = new Set([...(folders.get(own) ?? []), ...targets.map(posix.dirname)]);
    all.delete(own);
    folders.set(own, [...all]);
  }
  return folders;
}

/**
 * @param {Imports} imports
 * @returns {string[]} A sentence for each.
 */
export function findLayerFaults(imports) {
  return [...findBreaches(imports), ...findCycles(imports), ...findCycles(betweenFolders(imports))];
}
