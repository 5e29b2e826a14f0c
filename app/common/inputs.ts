// Building blocks for the schemas of steps, laws and studies. Forms and reference pages are drawn from their metadata.
import * as z from 'zod';
import { formatNumber } from './format';
import { baseUnit, limitsOf, parseQuantity, type QuantityKind } from './units';

export interface InputLabel {
  [key: string]: unknown;
  title: string;
  description: string;
  /** Folded away in forms. */
  advanced?: boolean;
  /** Left out of forms. */
  hidden?: boolean;
  /** Left out of forms, since its panel has controls of its own for it. */
  ownControls?: boolean;
  /** Left out of forms unless its neighbours have these values. */
  onlyWith?: Record<string, string>;
  /** Keys of this object of which at most one is given. */
  exclusive?: string[];
  /** What a form calls those keys together, if not by the object's title. */
  exclusiveTitle?: string;
  /** Of a list of objects: what a form calls one of them. */
  itemTitle?: string;
  /** The key beside it that is not used, and not shown, while this one is given. */
  replaces?: string;
  /** Of a list: the keys beside it that have no use while it has items. A form shows only those that are given. */
  outranks?: string[];
  /** The list of the recipe whose names a form offers. */
  namesOf?: 'regions' | 'studies';
  /** Words for the values of a choice. */
  choices?: Record<string, string>;
  /** What a form calls the three parts of a triple, if not x, y and z. */
  partNames?: [string, string, string];
  /** It names a file, for which a form offers a chooser. */
  file?: boolean;
  /** A form shows no unit for it, and leaves a bare number as it is. */
  bare?: boolean;
  /** What a form shows while the input is empty. */
  placeholder?: string;
}

export function label(title: string, description: string, more: Partial<InputLabel> = {}): InputLabel {
  return { title, description, ...more };
}

/** Says what is wrong with a value, if anything. */
export type Limit = (value: number, asGiven: number | string) => string | undefined;

export const positive: Limit = (value, asGiven) =>
  value > 0 ? undefined : `It must be greater than 0, but is ${asGiven}.`;
export const notNegative: Limit = (value, asGiven) =>
  value >= 0 ? undefined : `It cannot be negative, but is ${asGiven}.`;
export const notZero: Limit = (value) => (value === 0 ? 'It cannot be 0.' : undefined);

export function between(least: number, most: number): Limit {
  return (value, asGiven) =>
    value >= least && value <= most ? undefined : `It must lie between ${least} and ${most}, but is ${asGiven}.`;
}

function sizeProblem(kind: QuantityKind, value: number, mayBeZero: boolean): string | undefined {
  const { least, most } = limitsOf(kind);
  const limit = (size: number): string => `The limit is ${`${formatNumber(size)} ${baseUnit(kind)}`.trim()}.`;
  if (!(Math.abs(value) <= most)) return `It is too large. ${limit(most)}`;
  return mayBeZero || Math.abs(value) >= least ? undefined : `It is too small. ${limit(least)}`;
}

/** A bare number in the base unit, or a text with any unit. Parses to the base unit. */
export function quantity(kind: QuantityKind, limit?: Limit): z.ZodType<number, number | string> {
  return z
    .union([z.number(), z.string()])
    .transform((given, context) => {
      const value = typeof given === 'number' ? given : parseQuantity(kind, given);
      const problem =
        typeof value === 'number'
          ? ((Number.isFinite(value) ? limit?.(value, given) : undefined) ?? sizeProblem(kind, value, !limit?.(0, 0)))
          : value.problem;
      if (problem !== undefined) context.addIssue({ code: 'custom', message: problem });
      return typeof value === 'number' ? value : z.NEVER;
    })
    .meta({ quantity: kind, unit: baseUnit(kind), largest: limitsOf(kind).most });
}

export function triple<Item extends z.ZodType>(item: Item): z.ZodTuple<[Item, Item, Item], null> {
  return z.tuple([item, item, item]);
}

/** A direction of any length. */
export const vector = triple(quantity('number')).refine((parts) => parts.some(Boolean), 'It cannot be all zero.');

export const count = z.int().min(1).max(1e9);
/** Rubbers reach a tenth of it. */
export const anyStrain: Limit = (value, asGiven) =>
  Math.abs(value) <= 100 ? undefined : `It must lie between -10000 % and 10000 %, but is ${asGiven}.`;
export const someStrain: Limit = (value, asGiven) => notZero(value, asGiven) ?? anyStrain(value, asGiven);
export const index = z.int().min(0);

/** A name may look like a number to YAML, as the alloy 6061 does. */
export const name = z.union([z.string().min(1), z.number()]).transform(String);

/** The part of JSON Schema that forms and reference pages read. */
export interface InputSchema extends Partial<InputLabel> {
  type?: string | string[];
  properties?: Record<string, InputSchema>;
  required?: string[];
  items?: InputSchema;
  prefixItems?: InputSchema[];
  anyOf?: InputSchema[];
  oneOf?: InputSchema[];
  enum?: string[];
  const?: unknown;
  default?: unknown;
  quantity?: QuantityKind;
  unit?: string;
  largest?: number;
  maximum?: number;
}

export function describeInputs(schema: z.ZodType): InputSchema {
  return z.toJSONSchema(schema, { io: 'input' }) as InputSchema;
}
