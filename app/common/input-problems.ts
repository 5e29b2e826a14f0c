// Turns schema failures into sentences that name the place, the cause and the fix.
import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { InputError } from './errors';
import { valueAt, type InputPath } from './input-path';
import { hasTagsOf } from './input-schema';
import { describeInputs, type InputSchema } from './inputs';

type Issue = z.core.$ZodIssue;

export interface InputProblem {
  path: InputPath;
  message: string;
}

/** A sentence that offers the closest of the known words, or else lists them. */
export function suggest(word: string, known: readonly string[]): string {
  const gap = (other: string): number => distance(word.toLowerCase(), other.toLowerCase());
  const closest = [...known].sort((left, right) => gap(left) - gap(right)).at(0);
  if (closest !== undefined && gap(closest) <= Math.max(2, word.length / 3)) return `Did you mean "${closest}"?`;
  return `Use one of: ${known.join(known.some((name) => name.includes(',')) ? '; ' : ', ')}.`;
}

/** The keys that the schema allows at a path, in the branches that the data has chosen. */
function keysAt(schema: InputSchema, data: unknown, path: InputPath): string[] {
  const branches = schema.anyOf ?? schema.oneOf;
  if (branches) return branches.flatMap((branch) => keysAt(branch, data, path));
  if (!hasTagsOf(schema, data)) return [];
  if (path.length === 0) return Object.keys(schema.properties ?? {});
  const child = typeof path[0] === 'number' ? schema.items : schema.properties?.[path[0]];
  return child ? keysAt(child, valueAt(data, [path[0]]), path.slice(1)) : [];
}

const kindNames: Record<string, string> = {
  object: 'a group of "key: value" pairs',
  array: 'a list',
  tuple: 'a list',
  int: 'a whole number',
  number: 'a number',
  string: 'a text',
  boolean: 'true or false',
};

function show(value: unknown): string {
  if (value === null) return 'empty';
  return typeof value === 'number' ? String(value) : JSON.stringify(value).slice(0, 60);
}

function describeLimit(issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig, value: unknown): string {
  const [side, bound] = issue.code === 'too_small' ? ['at least', issue.minimum] : ['at most', issue.maximum];
  if (Array.isArray(value)) return `It needs ${side} ${bound} values, but has ${value.length}.`;
  if (typeof value === 'string') return value === '' ? 'It is empty.' : `It needs ${side} ${bound} characters.`;
  return `It must be ${side} ${bound}, but is ${show(value)}.`;
}

function explain(issue: Issue, parent: InputPath, data: unknown, schema: z.ZodType): InputProblem[] {
  const path = [...parent, ...(issue.path as InputPath)];
  const value = valueAt(data, path);
  const here = (message: string): InputProblem[] => [{ path, message }];
  const choose = (known: unknown[]): InputProblem[] =>
    here(`${show(value)} is not available here. ${suggest(show(value).replaceAll('"', ''), known.map(String))}`);
  if (value === undefined && issue.code !== 'custom') return here('It is missing. Add it.');
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => ({
        path: [...path, key],
        message: /^\d/.test(key)
          ? `"${key}" is not a known key. If it is part of a number, write a decimal point in place of the comma.`
          : `"${key}" is not a known key. ${suggest(key, keysAt(describeInputs(schema), data, path))}`,
      }));
    case 'invalid_union': {
      const options = (issue as { options?: unknown[] }).options;
      if (options) return choose(options);
      // The branch that the user meant is the one that accepts the kind of value.
      const wrongKind = (inner: Issue): boolean =>
        inner.path.length === 0 &&
        (inner.code === 'invalid_type' ||
          (inner.code === 'invalid_value' && typeof value === 'object') ||
          (inner.code === 'invalid_union' && inner.errors.every((branch) => branch.some(wrongKind))));
      const meant = issue.errors.find((branch) => !branch.some(wrongKind));
      if (meant) return meant.flatMap((inner) => explain(inner, path, data, schema));
      return here(issue.message.startsWith('It ') ? issue.message : `It cannot be ${show(value)}.`);
    }
    case 'invalid_value':
      // A literal that is no word carries its own explanation.
      return typeof issue.values[0] === 'string' ? choose(issue.values) : here(issue.message);
    case 'invalid_type':
      return here(`It must be ${kindNames[issue.expected] ?? issue.expected}, but is ${show(value)}.`);
    case 'too_small':
    case 'too_big':
      return here(describeLimit(issue, value));
    default:
      return here(issue.message);
  }
}

export function pathText(path: InputPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .replace(/^\./, '');
}

export class SchemaError extends InputError {
  constructor(
    readonly problems: InputProblem[],
    place: (path: InputPath) => string,
  ) {
    super('invalid-input', problems.map(({ path, message }) => `${place(path)}: ${message}`).join('\n'));
  }
}

/** Parses, or throws every problem at once. `place` names a path to the user. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  place: (path: InputPath) => string = pathText,
): z.output<Schema> {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  throw new SchemaError(
    parsed.error.issues.flatMap((issue) => explain(issue, [], data, schema)),
    place,
  );
}
