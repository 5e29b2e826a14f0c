// The materials that `analyze` is given for the solids of a scan.
import { InputError } from '../common/errors';
import { formatPercent, plural } from '../common/format';
import { parseInput } from '../common/input-problems';
import { findInLibrary } from '../materials/library';
import { describeMaterial } from '../materials/properties';
import type { MaterialInput } from '../materials/property-inputs';
import { materialSchema, propertiesSchema } from '../materials/schema';
import type { PhaseShare } from '../project/image-pipeline';
import { readSetting } from '../project/user-settings';
import { flagOf } from './options';

/** Each option may be given once for each solid, from dark to bright. */
export interface MaterialOptions {
  material?: string[];
  young?: string[];
  poisson?: string[];
}

async function chooseMaterial(name?: string, young?: string, poisson?: string): Promise<MaterialInput> {
  const own = (await readSetting('materials')).find((entry) => entry.name === name);
  const named = name === undefined ? {} : (own ?? findInLibrary(name)?.material);
  if (!named) {
    parseInput(materialSchema, name, () => '--material');
    throw new InputError('no-material', '--material names the solid, which cannot be void.');
  }
  const changed = young !== undefined || poisson !== undefined;
  const material = {
    ...named,
    ...(young && { young }),
    ...(poisson && { poisson }),
    ...(changed && { source: 'given on the command line' }),
  };
  parseInput(propertiesSchema, material, flagOf);
  return material;
}

/** An option that is given fewer times than another keeps its last value. */
export async function chooseMaterials(
  { material = [], young = [], poisson = [] }: MaterialOptions,
  needed: boolean,
): Promise<MaterialInput[]> {
  const count = Math.max(material.length, young.length);
  if (count === 0 && needed) {
    throw new InputError(
      'no-material',
      'The solid needs a material. Name one with --material ("tomomech materials" lists them), or give --young and --poisson. Porosity alone needs none: --studies pores.',
    );
  }
  const materials = [];
  for (let solid = 0; solid < count; solid++)
    materials.push(
      await chooseMaterial(...[material, young, poisson].map((values) => values.at(solid) ?? values.at(-1))),
    );
  return materials;
}

/** Says which solid got which material, wherever that is not plain. */
export function materialLines(phases: PhaseShare[], given: number): string[] {
  const solids = phases.filter(({ material }) => material !== 'void');
  if (given === 0 || (solids.length === 1 && given === 1)) return [];
  const advice =
    given === solids.length
      ? []
      : [
          `${plural(given, 'material')} for ${plural(solids.length, 'solid')}: give --material once for each solid, from dark to bright.`,
        ];
  const listed = solids.map(
    ({ name, fraction, material }) => `  ${name} (${formatPercent(fraction)}): ${describeMaterial(material)}`,
  );
  return ['The solids, from dark to bright:', ...listed, ...advice];
}
