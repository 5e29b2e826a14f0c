import * as z from 'zod';
import { suggest } from '../common/input-problems';
import { lawProblems } from './law-problems';
import { findInLibrary, library } from './library';
import { propertyInputs, type MaterialProperties } from './property-inputs';

export const propertiesSchema = propertyInputs.superRefine((material, context) => {
  for (const [key, message] of lawProblems(material)) context.addIssue({ code: 'custom', path: [key], message });
});
export type Material = MaterialProperties | 'void';

const namedMaterial = z.string().transform((given, context): Material => {
  if (given.toLowerCase() === 'void') return 'void';
  const found = findInLibrary(given);
  if (found) return propertiesSchema.parse(found.material);
  const hint = suggest(given, ['void', ...library.map(({ material }) => material.name)]);
  context.addIssue({ code: 'custom', message: `"${given}" is not in the material library. ${hint}` });
  return z.NEVER;
});

export const materialSchema = z.union([namedMaterial, propertiesSchema]);
