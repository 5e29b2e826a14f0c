// The range of each fast model, and how a microstructure stands to it.
import { formatNumber, formatPercent, listOf } from '../../../common/format';
import { sum } from '../../../common/geometry';
import { needsFiniteStrain } from '../../../materials/engine-law';
import { lawOf, lawTitles, plasticLaws, type LawName } from '../../../materials/law-inputs';
import { stiffnessOf } from '../../../materials/properties';
import { varies } from '../../../orientations/settings';
import { isPore } from '../../core/selection';
import type { Phase } from '../../core/study';
import { porosityOf, reinforcementOf, type Constituent, type Microstructure } from './microstructure';
import { describeShape } from './shape';

export const meanFieldTitles = {
  'mori-tanaka': 'Mori–Tanaka',
  'coated-tfa': 'Coated fibres',
  'porous-cyclic': 'Porous metal',
  'second-order': 'Reinforced rubber',
};
export const modelTitles = { ...meanFieldTitles, 'reduced-model': 'Reduced model' };
export type ModelName = keyof typeof modelTitles;

export interface Suitability {
  model: ModelName;
  title: string;
  /** A doubtful model runs, but outside its range. An unusable one does not run. */
  verdict: 'fits' | 'doubtful' | 'unusable';
  /** What it is good for if it fits, and otherwise all that speaks against it. */
  reasons: string[];
}

type Finding = string | false | undefined;

interface Range {
  purpose: string;
  refusals(found: Microstructure): Finding[];
  doubts(found: Microstructure): Finding[];
}

const mostPorosity = 0.1;
/** Phases below this fraction change no verdict. */
const negligible = 0.02;

export function lawOfPhase({ material }: Phase): LawName | undefined {
  return material === 'void' || !stiffnessOf(material) ? undefined : lawOf(material);
}

function hasLaw(phase: Phase, laws: LawName[]): boolean {
  return laws.includes(lawOfPhase(phase) as LawName);
}

function needsLaw(phase: Phase, laws: LawName[], need: string): Finding {
  const law = lawOfPhase(phase);
  return law && !laws.includes(law) && `It needs ${need}, but ${phase.name} has the law "${lawTitles[law]}".`;
}

export function refuseRubber(phases: Phase[]): Finding {
  const rubber = phases.find(({ material }) => needsFiniteStrain(material));
  return rubber && `It is for small strains, but ${rubber.name} is a rubber.`;
}

function smallStrain({ matrix, inclusions }: Microstructure): Finding {
  return refuseRubber([matrix, ...inclusions]);
}

/** The reduced model takes each orientation as a solid of its own, which is cheap only while that needs no modes. */
function refuseOriented(model: ModelName, phases: Phase[]): Finding {
  const crystal = phases.find((phase) => hasLaw(phase, ['crystal']));
  if (crystal) return `It has no slip systems, but ${crystal.name} has the law "${lawTitles.crystal}".`;
  const oriented = phases.filter((phase) => varies(phase.orientation) && !isPore(phase));
  const [refused, limit] =
    model === 'reduced-model'
      ? [oriented.find((phase) => !hasLaw(phase, ['elastic'])), 'Only its elastic phases may have many orientations']
      : [oriented.at(0), 'It takes one orientation for each phase'];
  return refused && `${limit}, but ${refused.name} has grains or fibres with their own.`;
}

function unclearMatrix({ matrix, inclusions }: Microstructure): Finding {
  const network = inclusions.find(
    ({ fraction, connected, continuous }) => fraction > 0.1 && connected > 0.5 && !continuous,
  );
  const cause =
    (matrix.connected < 0.8 && `${matrix.name} is not one piece that reaches across the scan`) ||
    (matrix.fraction < 0.3 && `${matrix.name} fills only ${formatPercent(matrix.fraction)}`) ||
    (network && `${network.name} forms a network of its own within ${matrix.name}`);
  return cause && `There is no clear matrix: ${cause}.`;
}

function tooPorous(found: Microstructure, limit = mostPorosity): Finding {
  const porosity = porosityOf(found);
  return (
    porosity > limit &&
    `The porosity of ${formatPercent(porosity)} is above the model's limit of ${formatPercent(limit)}, so the curve is probably too high.`
  );
}

function unaligned({ name, fraction, elongation, shape, continuous }: Constituent): Finding {
  return (
    fraction > negligible &&
    !continuous &&
    elongation > Math.max(4, 2 * shape.radii[2]) &&
    `The pieces of ${name} are ${formatNumber(elongation, 2)} times as long as thick, but are not aligned. The model takes them as ${describeShape(shape)}.`
  );
}

function countedAsMatrix(phases: Constituent[]): Finding {
  const fraction = sum(phases.map((phase) => phase.fraction));
  const names = listOf(phases.map(({ name }) => name));
  return (
    fraction > negligible &&
    `The model has no place for ${names}, and counts those ${formatPercent(fraction)} as matrix.`
  );
}

function shearModulus({ material }: Phase): number {
  return stiffnessOf(material)?.[5][5] ?? Infinity;
}

const ranges: Record<ModelName, Range> = {
  'mori-tanaka': {
    purpose: 'Particles, fibres or a few pores in a metal, under any load.',
    refusals: (found) => [smallStrain(found)],
    doubts: (found) => [
      unclearMatrix(found),
      tooPorous(found),
      ...found.inclusions.map(unaligned),
      found.inclusions.length > 0 &&
        hasLaw(found.matrix, ['polymer', 'shape-memory']) &&
        `Only plastic flow relaxes the phases' misfit in this model, and not the creep or transformation of ${found.matrix.name}. The curve is probably too high.`,
    ],
  },
  'coated-tfa': {
    purpose: 'Long aligned fibres in a metal or a polymer, once calibrated.',
    refusals(found) {
      const fibre = reinforcementOf(found);
      return [
        needsLaw(found.matrix, ['elastic', ...plasticLaws], 'a plastic or creeping matrix'),
        fibre && needsLaw(fibre, ['elastic'], 'elastic fibres'),
      ];
    },
    doubts(found) {
      const fibre = reinforcementOf(found);
      if (!fibre) return ['The scan holds no fibres, so the model gives the curve of the matrix alone.'];
      return [
        !fibre.continuous &&
          `The fibres are not aligned, or are no long fibres: the mean shape of ${fibre.name} is that of ${describeShape(fibre.shape)}.`,
        unclearMatrix(found),
        countedAsMatrix(found.inclusions.filter((phase) => phase !== fibre)),
      ];
    },
  },
  'porous-cyclic': {
    purpose: 'The growth of pores in a metal, over many cycles.',
    refusals: ({ matrix }) => [needsLaw(matrix, ['j2'], 'a von Mises matrix without a rate effect')],
    doubts(found) {
      const porosity = porosityOf(found);
      if (porosity === 0) return ['The scan holds no pores, so the model gives the curve of the matrix alone.'];
      return [
        tooPorous(found),
        porosity < 0.001 &&
          `The porosity of ${formatPercent(porosity)} is below 0.1 %, where the model overstates its growth.`,
        unclearMatrix(found),
        ...found.inclusions.filter(isPore).map(unaligned),
        countedAsMatrix(found.inclusions.filter((phase) => !isPore(phase))),
      ];
    },
  },
  'second-order': {
    purpose: 'Fillers or fibres in a rubber, at large strains.',
    refusals: ({ matrix, inclusions }) => [
      needsLaw(matrix, ['neo-hooke', 'mooney-rivlin', 'filled-rubber'], 'a rubber matrix'),
      ...inclusions.map(
        (phase) => !needsFiniteStrain(phase.material) && needsLaw(phase, ['elastic'], 'elastic fillers'),
      ),
    ],
    doubts(found) {
      const softer = found.inclusions.find(
        (phase) => phase.fraction > negligible && shearModulus(phase) < shearModulus(found.matrix),
      );
      return [
        unclearMatrix(found),
        tooPorous(found),
        softer && `The model is for a soft matrix, but ${softer.name} is softer than ${found.matrix.name}.`,
      ];
    },
  },
  'reduced-model': {
    purpose: 'Any arrangement of the phases, with local fields. It is trained first.',
    refusals: (found) => [smallStrain(found)],
    doubts: (found) => [tooPorous(found)],
  },
};

export function judge(model: ModelName, found: Microstructure): Suitability {
  const range = ranges[model];
  const said = (findings: Finding[]): string[] => findings.filter((finding) => typeof finding === 'string');
  const refusals = said([...range.refusals(found), refuseOriented(model, [found.matrix, ...found.inclusions])]);
  const doubts = said(range.doubts(found));
  const named = { model, title: modelTitles[model] };
  if (refusals.length > 0) return { ...named, verdict: 'unusable', reasons: refusals };
  if (doubts.length > 0) return { ...named, verdict: 'doubtful', reasons: doubts };
  return { ...named, verdict: 'fits', reasons: [range.purpose] };
}

/** Those that fit come first. */
export function judgeAll(found: Microstructure): Suitability[] {
  const all = (Object.keys(modelTitles) as ModelName[]).map((model) => judge(model, found));
  return ['fits', 'doubtful', 'unusable'].flatMap((wanted) => all.filter(({ verdict }) => verdict === wanted));
}
