import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fieldsOf, inFieldWords } from '../../app/common/field-words';
import { describeInputs } from '../../app/common/inputs';
import { recipeSchema } from '../../app/project/recipe';
import { root } from '../support/files.js';

const fields = fieldsOf(describeInputs(recipeSchema));
/** What they say never reaches the window, or is about the text of a file. */
const elsewhere =
  /^(cli|scripting|desktop|report|exports\/(?!cluster|source|deliver))|api\/server|engine\/ranks|bibliography|project-file|digest|input-problems/;

/** Every sentence in the application's source, whichever error or warning it ends up in. */
function sentences() {
  const files = readdirSync(join(root, 'app'), { recursive: true }).filter(
    (file) => file.endsWith('.ts') && !elsewhere.test(file),
  );
  return files.flatMap((file) => {
    const found = [];
    const visit = (node) => {
      if (ts.isStringLiteralLike(node)) found.push(node.text);
      if (ts.isTemplateExpression(node))
        found.push([node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('7'));
      // The help of an input is for the reference page too.
      if (!(ts.isCallExpression(node) && node.expression.getText() === 'label')) ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, readFileSync(join(root, 'app', file), 'utf8'), ts.ScriptTarget.Latest, true));
    return found.filter((text) => /\w \S+ \S.*[.:?]\s*7?$/.test(text));
  });
}

test('no message of any error or warning names a key or a flag in the window', () => {
  const all = sentences();
  const sections = Object.keys(recipeSchema.shape).join('|');
  const keyOrFlag = new RegExp(
    `\\s--[a-z]|\\b[a-z]{2,}[A-Z][a-z]+|\\b(${sections}|design|limits)\\.[a-z]|(under|[Ss]et|Give it) "[a-z]+"|\\{ \\w+:`,
  );
  expect(all.length).toBeGreaterThan(500);
  expect(all.map((message) => inFieldWords(message, fields).text).filter((text) => keyOrFlag.test(text))).toEqual([]);
});

test.each([
  ['Give scan.voxelSize.', 'Give “Voxel size”.', ['scan.voxelSize']],
  [
    'Give the size and type under scan.raw, or with --size and --type.',
    'Give the size and type under “Raw layout”.',
    ['scan.raw'],
  ],
  ['Give it "crackEnergy", as in 30 J/m².', 'Give it “Crack energy”, as in 30 J/m².', ['phases.material.crackEnergy']],
  ['Raise maxIterations.', 'Raise “Iteration limit”.', ['studies.maxIterations']],
])('"%s" leads to its field', (message, text, keys) => {
  const words = inFieldWords(message, fields, { study: 'load' });
  expect([words.text, words.named.map((field) => field.keys.join('.'))]).toEqual([text, keys]);
});

test.each([
  'The material of the phase "matrix" has none.',
  '"/data/scan.raw" does not exist.',
  '"scan.raw" holds 512 bytes.',
  '"size" is a folder.',
  '/data/core.yaml, line 3, scan.voxelSize: It is too large.',
])('the names in %s stay as they are', (message) => {
  expect(inFieldWords(message, fields)).toEqual({ text: message, named: [] });
});
