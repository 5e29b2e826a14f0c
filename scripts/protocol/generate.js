// Writes the engine's side of the protocol: a struct for each job of app/engine/protocol, and the list of them all.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { root } from '../commands.js';
import { filesUnder } from '../stamps.js';
import { declareStruct } from './declarations.js';
import { capitalised, Translator } from './translator.js';

/** @typedef {import('./translator.js').Declaration} Declaration */

/** Messages that belong to no job's request or reply. */
const otherMessages = /^(Envelope|Failure|\w+Checkpoint)$/;

/**
 * @param {string[]} files
 * @returns {Map<string, Declaration>}
 */
function declarationsIn(files) {
  /** @type {Map<string, Declaration>} */
  const found = new Map();
  for (const file of files) {
    const text = readFileSync(join(root, file), 'utf8');
    for (const statement of ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements) {
      if (!ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement)) continue;
      if (found.has(statement.name.text)) throw new Error(`${file}: ${statement.name.text} is declared twice.`);
      found.set(statement.name.text, statement);
    }
  }
  return found;
}

/**
 * @param {ts.TypeElement} member Of an interface of jobs.
 * @param {Translator} translator
 * @returns {{ type: string, text: string }}
 */
function declareJob(member, translator) {
  const job = ts.isPropertySignature(member) ? member.type : undefined;
  if (!job || !ts.isTypeReferenceNode(job) || !job.typeArguments) throw new Error(`${member.getText()} is no job.`);
  const [key, [request, result, event]] = [String(member.name?.getText()).replaceAll("'", ''), job.typeArguments];
  const name = capitalised(key);
  /** @type {(node: ts.TypeNode | undefined, role: string) => string} */
  const reply = (node, role) =>
    !node || node.getText() === 'object' ? 'void' : translator.typeOf(node, { name: name + role, isFlat: true });
  const type = `${name}Job`;
  const struct = declareStruct(type, translator.shapeOf(request, { name, isFlat: false }), [
    `static constexpr const char* kName = "${key}";`,
    `static constexpr bool kIsShared = ${job.typeName.getText() === 'SharedJob'};`,
    `using Result = ${reply(result, 'Result')};`,
    `using Event = ${reply(event, 'Event')};`,
  ]);
  return { type, text: `${struct}\n${type}::Result run(const ${type}& job);` };
}

/**
 * @param {string} folder Of the protocol's sources, and
 * @param {string} header the file to write. Both are relative to the checkout.
 * @returns {void}
 */
export function generateProtocol(folder, header) {
  const declarations = declarationsIn(filesUnder(folder));
  const translator = new Translator(declarations);
  const jobs = [...declarations]
    .flatMap(([name, found]) => (name.endsWith('Jobs') && ts.isInterfaceDeclaration(found) ? [...found.members] : []))
    .map((member) => declareJob(member, translator));
  for (const name of declarations.keys()) if (otherMessages.test(name)) translator.named(name, true);
  const text = `// Generated from ${folder} by scripts/protocol. Change those, and not this file.
#pragma once
#include "jobs/protocol_support.h"

// NOLINTBEGIN(misc-no-recursion): a set of voxels is made of sets.
namespace tomomech::protocol {
${translator.definitions.join('\n')}
}
// NOLINTEND(misc-no-recursion)

namespace tomomech {
${jobs.map((job) => job.text).join('\n')}
using AllJobs = protocol::JobList<${jobs.map((job) => job.type).join(', ')}>;
}
`;
  mkdirSync(dirname(join(root, header)), { recursive: true });
  writeFileSync(join(root, header), text);
}
