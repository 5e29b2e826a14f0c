// The inputs of a recipe that a sweep can vary, in the user's words.
import type { RecipeInput } from '../../../app/project/recipe';

export interface SweepKey {
  key: string;
  title: string;
  /** As the recipe has it. */
  value?: unknown;
}

const materialInputs = {
  young: "Young's modulus",
  poisson: "Poisson's ratio",
  yieldStress: 'Yield stress',
  conductivity: 'Conductivity',
};

/** Numbers, with or without a unit. */
function numbersIn(value: unknown, parts: string[]): { parts: string[]; value: unknown }[] {
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).flatMap(([key, inner]) => numbersIn(inner, [...parts, key]));
  return typeof value === 'number' || (typeof value === 'string' && /^-?[\d.]+/.test(value)) ? [{ parts, value }] : [];
}

export function sweepKeys({ phases, segment, prepare, studies }: RecipeInput): SweepKey[] {
  const within = (base: string, title: string, part: unknown): SweepKey[] =>
    numbersIn(part, []).map(({ parts, value }) => ({
      key: [base, ...parts].join('.'),
      title: `${title}: ${parts.join(' ')}`,
      value,
    }));
  const ofPhases = (phases ?? []).flatMap(({ name, label, material }, position): SweepKey[] => {
    if (material === 'void') return [];
    const [key, phase] = [`phases.${name ?? position}.material`, String(name ?? `phase ${label}`)];
    const own = (typeof material === 'object' ? material : {}) as Record<string, unknown>;
    return [
      ...Object.entries(materialInputs).map(([input, title]) => ({
        key: `${key}.${input}`,
        title: `${phase}: ${title}`,
        value: own[input],
      })),
      { key, title: `${phase}: Material, by name`, value: own.name ?? material },
    ];
  });
  const thresholds = segment?.method === 'threshold' ? segment.values : [];
  return [
    ...thresholds.map((value, position) => ({
      key: `segment.values.${position}`,
      title: `Threshold ${position + 1}`,
      value,
    })),
    ...ofPhases,
    ...(prepare ?? []).flatMap((operation, position) => within(`prepare.${position}`, operation.op, operation)),
    ...(studies ?? []).flatMap(({ id, type, ...inputs }) => within(`studies.${id ?? type}`, id ?? type, inputs)),
  ];
}
