// The manual as pages that the window shows without a network. The README's tables give their order.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Marked } from 'marked';
import { root } from './commands.js';

/**
 * As GitHub makes it, so that the same links work in both places.
 * @param {string} heading
 * @returns {string}
 */
export function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd} -]/gu, '')
    .replaceAll(' ', '-');
}

const markdown = new Marked({
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // Source files and web pages are not part of the window.
    link({ href, tokens }) {
      const [text, page] = [this.parser.parseInline(tokens), /^(?:([\w-]+)\.md)?(#.*)?$/.exec(href)];
      return page ? `<a href="${page[1] ? `${page[1]}.html` : ''}${page[2] ?? ''}">${text}</a>` : text;
    },
  },
});

/**
 * @param {string} text
 * @returns {string}
 */
function htmlOf(text) {
  // Wide tables and code scroll, which must also be possible by key.
  return markdown.parse(text, { async: false }).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
}

/** @returns {string} The groups of pages, in Markdown. */
function contents() {
  const tables = readFileSync(join(root, 'README.md'), 'utf8').split(/^## Manual$/m)[1];
  return Array.from(tables.matchAll(/^### (.*)|^\| (\[.*?\])\(docs\/(.*?)\)/gm), ([, group, title, file]) =>
    group ? `\n**${group}**\n` : `- ${title}(${file})`,
  ).join('\n');
}

/** @returns {void} */
export function buildManual() {
  const [source, target, links] = [join(root, 'docs'), join(root, 'dist/manual'), htmlOf(contents())];
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true });
  for (const sheet of ['manual.css', 'colours.css'])
    copyFileSync(join(root, 'renderer/styles', sheet), join(target, sheet));
  for (const file of readdirSync(source)) {
    if (file.endsWith('.png')) copyFileSync(join(source, file), join(target, file));
    if (!file.endsWith('.md')) continue;
    const [page, body] = [file.replace(/md$/, 'html'), htmlOf(readFileSync(join(source, file), 'utf8'))];
    writeFileSync(
      join(target, page),
      `<!doctype html>
<html lang="en-GB"><meta charset="utf-8"><title>${/<h1.*?>(.*)<\/h1>/.exec(body)?.[1]}</title>
<link rel="stylesheet" href="manual.css">
<nav aria-label="Pages of the manual">${links.replace(`href="${page}"`, '$& aria-current="page"')}</nav>
<main>${body}</main></html>\n`,
    );
  }
}
