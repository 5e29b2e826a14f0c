// What the README and the manual tell a reader to type.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files.js';

export const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((file) => `docs/${file}`)].filter((file) =>
  file.endsWith('.md'),
);
export const textOf = (page) => readFileSync(join(root, page), 'utf8');
export const wholeManual = pages.map(textOf).join('\n');

const inBlocks = [...wholeManual.matchAll(/^```sh\n(.*?)^```/gms)].flatMap(([, block]) => block.split('\n'));
const inText = [...wholeManual.matchAll(/`([^`\n]+)`/g)].map(([, words]) => words);
/** Each line of shell and each span of code, without its comment. */
export const written = [...new Set([...inBlocks, ...inText].map((line) => line.replace(/ +#.*/, '')))];
