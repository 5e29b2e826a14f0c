import { z } from 'zod';
import { suggest } from '../common/input-problems';
import { label, name, notNegative, positive, quantity, triple, type Limit } from '../common/inputs';
import { eigenpairs, isSymmetric, type Rows } from '../mechanics/tensors';
import { findInLibrary, library } from './library';

const poissonLimit: Limit = (value) =>
  value > -1 && value < 0.5
    ? undefined
    : `Poisson's ratio must lie above −1 and below 0.5, but is ${value}. For a nearly incompressible solid, use 0.49.`;
const youngLimit: Limit = (value) =>
  value > 0 ? undefined : `Young's modulus must be greater than 0, but is ${value}. For a pore, use "material: void".`;

function matrixProblem(matrix: Rows): string | undefined {
  if (!isSymmetric(matrix)) return 'It must be symmetric. Check the entries on both sides of the diagonal.';
  if (eigenpairs(matrix)[0].value > 0) return undefined;
  return 'It must be positive definite: this material would give off energy under some load. Check its entries.';
}

function matrix(entry: z.ZodType<number, number | string>, order: number): z.ZodType<Rows, (number | string)[][]> {
  return z
    .array(z.array(entry).length(order))
    .length(order)
    .superRefine((rows, context) => {
      const whole = rows.length === order && rows.every((row) => row.length === order && row.every(Number.isFinite));
      const message = whole ? matrixProblem(rows) : undefined;
      if (message) context.addIssue({ code: 'custom', message });
    });
}

export const propertiesSchema = z
  .strictObject({
    name: name.optional().meta(label('Name', 'Shown in the report.')),
    law: z
      .enum(['elastic', 'j2'])
      .optional()
      .meta(
        label('Law', 'Linear studies use the elastic part of any law.', {
          advanced: true,
          placeholder: 'Elastic',
          choices: { elastic: 'Elastic', j2: 'Von Mises plasticity' },
        }),
      ),
    young: quantity('stress', youngLimit)
      .optional()
      .meta(label("Young's modulus", 'Of the solid itself, without the pores that the scan shows.')),
    poisson: quantity('number', poissonLimit).optional().meta(label("Poisson's ratio", 'Above −1 and below 0.5.')),
    stiffness: matrix(quantity('stress'), 6)
      .optional()
      .meta(
        label(
          'Stiffness matrix',
          'In place of young and poisson, for an anisotropic solid: 6×6, in the order xx, yy, zz, yz, xz, xy.',
          { hidden: true },
        ),
      ),
    yieldStress: quantity('stress', positive).optional().meta(label('Yield stress', 'Needed for the safety factor.')),
    conductivity: z
      .union([
        quantity('conductivity', notNegative),
        triple(quantity('conductivity', positive)),
        matrix(quantity('conductivity'), 3),
      ])
      .optional()
      .meta(label('Conductivity', 'One value, three along the axes, or a 3×3 matrix.')),
    hardening: quantity('stress', notNegative)
      .optional()
      .meta(label('Hardening modulus', 'Linear and isotropic. No linear study uses it.', { hidden: true })),
    crackEnergy: quantity('crackEnergy', notNegative)
      .optional()
      .meta(label('Crack energy', 'For each area of crack. No linear study uses it.', { hidden: true })),
    source: z
      .string()
      .optional()
      .meta(label('Source', 'Where the values come from.', { advanced: true })),
  })
  .superRefine((material, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    const { young, poisson, stiffness, law } = material;
    const isotropic = young !== undefined || poisson !== undefined;
    if (stiffness && isotropic) refuse('stiffness', 'Give either this matrix, or young and poisson, but not both.');
    else if (!stiffness && (isotropic || law !== undefined || material.conductivity === undefined)) {
      if (young === undefined) refuse('young', "Young's modulus is missing. Add it, as in 70 GPa.");
      if (poisson === undefined) refuse('poisson', "Poisson's ratio is missing. Add it, as in 0.3.");
    }
    if (law === 'j2' && material.yieldStress === undefined)
      refuse('yieldStress', 'The law j2 needs a yield stress. Add it.');
  });

export type MaterialProperties = z.output<typeof propertiesSchema>;
export type MaterialInput = z.input<typeof propertiesSchema>;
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
