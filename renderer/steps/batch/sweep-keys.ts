// The inputs of a recipe that a sweep can vary, in the user's words.
import type { Catalogue, ProjectState } from '../../../app/api/state';
import { quantitiesIn } from '../../../app/common/input-schema';
import type { QuantityKind } from '../../../app/common/units';

export interface SweepKey {
  key: string;
  title: string;
  /** As the recipe has it. */
  value?: unknown;
  kind?: QuantityKind;
}

const materialInputs: [key: string, title: string, kind: QuantityKind][] = [
  ['young', "Young's modulus", 'stress'],
  ['poisson', "Poisson's ratio", 'number'],
  ['yieldStress', 'Yield stress', 'stress'],
  ['conductivity', 'Conductivity', 'conductivity'],
];

/** Numbers, with or without a unit. */
function numbersIn(value: unknown, parts: string[]): { parts: string[]; value: unknown }[] {
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).flatMap(([key, inner]) => numbersIn(inner, [...parts, key]));
  return typeof value === 'number' || (typeof value === 'string' && /^-?[\d.]+/.test(value)) ? [{ parts, value }] : [];
}

export function sweepKeys({ recipe, segmentation }: ProjectState, { recipe: schema, library }: Catalogue): SweepKey[] {
  const { phases, segment, prepare, studies } = recipe;
  const quantities = quantitiesIn(schema, { prepare, studies });
  const within = (base: string, place: string, title: string, part: unknown): SweepKey[] =>
    numbersIn(part, []).map(({ parts, value }) => ({
      key: [base, ...parts].join('.'),
      title: `${title}: ${parts.join(' ')}`,
      value,
      kind: quantities.find(({ path }) => path.join('.') === [place, ...parts].join('.'))?.kind,
    }));
  const ofPhases = (phases ?? []).flatMap(({ name, label, material }, position): SweepKey[] => {
    if (material === 'void') return [];
    const [key, phase] = [`phases.${name ?? position}.material`, String(name ?? `phase ${label}`)];
    const resolved = segmentation?.phases.find((known) => known.label === label)?.material;
    const typical = library.find((entry) => typeof resolved === 'object' && entry.material.name === resolved.name);
    const own = (typeof material === 'object' ? material : (typical?.material ?? {})) as Record<string, unknown>;
    return [
      ...materialInputs.map(([input, title, kind]) => ({
        key: `${key}.${input}`,
        title: `${phase}: ${title}`,
        value: own[input],
        kind,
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
    ...(prepare ?? []).flatMap((operation, position) =>
      within(`prepare.${position}`, `prepare.${position}`, operation.op, operation),
    ),
    ...(studies ?? []).flatMap(({ id, type, ...inputs }, position) =>
      within(`studies.${id ?? type}`, `studies.${position}`, id ?? type, inputs),
    ),
  ];
}
