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

/** One edit that sets the law, drops what it does not take, and starts what it needs. */
export function switchLaw(schema: InputSchema, values: Values, law: LawName): Parameters<Write>[0] {
  const keepsMatrix = lawInputsOf(schema).some(
    ([key, { laws }]) => anisotropicKeys.includes(key) && values[key] && laws?.includes(law),
  );
  const changes: Parameters<Write>[0] = [[['law'], law]];
  const started: string[] = [];
  for (const [key, { laws, neededBy, starter, title }] of lawInputsOf(schema)) {
    if (!laws?.includes(law)) changes.push([[key], undefined]);
    else if (
      neededBy?.includes(law) &&
      values[key] === undefined &&
      !(keepsMatrix && ['young', 'poisson'].includes(key))
    ) {
      changes.push([[key], starter]);
      started.push(title ?? key);
    }
  }
  if (started.length > 0) changes.push([['source'], `Starting values: replace ${started.join(', ')} with yours`]);
  return changes;
}
