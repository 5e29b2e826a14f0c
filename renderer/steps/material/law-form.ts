// Which inputs of the material schema a law takes.
import type { InputSchema } from '../../../app/common/inputs';
import type { LawName, LawUse } from '../../../app/materials/law-inputs';
import type { Write } from '../../forms/schema';

export type Values = Record<string, unknown>;
export type LawInput = [key: string, input: InputSchema & LawUse];

export function lawIn({ law, yieldStress }: Values): LawName {
  return (law as LawName | undefined) ?? (yieldStress === undefined ? 'elastic' : 'j2');
}

/** The inputs that belong to some laws only. */
export function lawInputsOf(schema: InputSchema): LawInput[] {
  return (Object.entries(schema.properties ?? {}) as LawInput[]).filter(([, input]) => input.laws);
}

/** Each gives the elastic constants, in place of young and poisson. */
export const anisotropicKeys = ['stiffness', 'cubic', 'fibre'];

/** One edit that gives the elastic constants by this key, or without one by young and poisson. */
export function switchConstants(schema: InputSchema, chosen?: string): Parameters<Write>[0] {
  const started = chosen ? [chosen] : ['young', 'poisson'];
  return [...anisotropicKeys, 'young', 'poisson'].map((key) => [
    [key],
    started.includes(key) ? schema.properties?.[key].starter : undefined,
  ]);
}

/** One edit that sets the law, drops what it does not take, takes back what was `kept` for it, and starts what it still needs. */
export function switchLaw(schema: InputSchema, values: Values, law: LawName, kept: Values = {}): Parameters<Write>[0] {
  const taken = lawInputsOf(schema).filter(([, { laws }]) => laws?.includes(law));
  const constants = [...anisotropicKeys, 'young', 'poisson'];
  const givenBy = (source: Values): string[] =>
    constants.filter((key) => source[key] !== undefined && taken.some(([own]) => own === key));
  // The elastic constants come in one way only.
  const chosen = [
    givenBy(values),
    givenBy(kept)
      .filter((key) => anisotropicKeys.includes(key))
      .slice(0, 1),
    ['young', 'poisson'],
  ].find(({ length }) => length > 0);
  const changes: Parameters<Write>[0] = [[['law'], law]];
  for (const [key, { laws, neededBy, starter }] of lawInputsOf(schema)) {
    if (!laws?.includes(law)) changes.push([[key], undefined]);
    else if (values[key] === undefined && (!constants.includes(key) || chosen?.includes(key)))
      changes.push([[key], kept[key] ?? (neededBy?.includes(law) ? starter : undefined)]);
  }
  return changes;
}
