// The closed-form bounds and estimates of a specimen, and their chart against the fraction.
import type { Block, Chart } from '../../../common/blocks';
import { roundDown, stressUnit } from '../../../common/format';
import { sum } from '../../../common/geometry';
import { isotropicAverages } from '../../../mechanics/engineering-constants';
import { moriTanaka } from '../../../mechanics/green';
import {
  gibsonAshby,
  hashinShtrikman,
  reuss,
  selfConsistent,
  spheresIn,
  voigt,
  youngOf,
  type Isotropic,
  type Part,
} from '../../../mechanics/mixtures';
import { diagonal, invertModuli, type Rows } from '../../../mechanics/tensors';
import type { SegmentedImage, Specimen } from '../../core/study';
import type { Physics } from './physics';

/** The isotropic solids that are nearest to some moduli: at equal strain, which is stiffer, and at equal stress. */
export interface Averages {
  upper: Isotropic;
  lower: Isotropic;
}

export interface Constituent extends Averages {
  name: string;
  fraction: number;
  /** Its `diluteFactors` in the matrix, once its shapes are measured. */
  factors?: number[];
}

/** The phases that a specimen holds, with the matrix first. */
export type Mixture = Constituent[];

export function averagesOf(moduli: Rows): Averages {
  const { inverse, rank } = invertModuli(moduli);
  const trace = (matrix: Rows): number => sum(diagonal(matrix));
  const { upper, lower } =
    moduli.length === 3
      ? { upper: [trace(moduli) / 3], lower: [3 / trace(inverse)] }
      : isotropicAverages(moduli, inverse);
  return { upper, lower: rank === moduli.length ? lower : upper.map(() => 0) };
}

/** The average of Hill 1952. */
export function middleOf({ upper, lower }: Averages): Isotropic {
  return upper.map((modulus, entry) => (modulus + lower[entry]) / 2);
}

export function isAnisotropic({ upper, lower }: Averages): boolean {
  return upper.some((modulus, entry) => modulus > 1.000001 * lower[entry]);
}

export function carriesLoad({ upper }: Averages): boolean {
  return upper[0] > 0;
}

/** Without a name, the matrix is the commonest phase that carries load. */
export function mixtureOf(physics: Physics, specimen: Specimen, { masked }: SegmentedImage, matrix?: string): Mixture {
  const { phases: plain } = specimen.split?.plain ?? specimen;
  const volumes = plain.map(({ voxels, fraction }) => (masked ? voxels : (fraction ?? voxels)));
  const empty = physics.components === 3 ? [0, 0] : [0];
  const phases = plain.map((phase, position): Constituent => {
    const moduli = physics.moduliOf(phase);
    const averages = moduli ? averagesOf(moduli) : { upper: empty, lower: empty };
    return { name: phase.name, fraction: volumes[position] / sum(volumes), ...averages };
  });
  const rank = (phase: Constituent): number =>
    phase.name === matrix ? 2 : Number(carriesLoad(phase)) * phase.fraction;
  const first = phases.reduce((best, phase) => (rank(phase) > rank(best) ? phase : best));
  return [first, ...phases.filter((phase) => phase !== first && phase.fraction > 0)];
}

export interface ClosedForms<Value = Isotropic> {
  voigt: Value;
  reuss: Value;
  hashinShtrikmanUpper: Value;
  hashinShtrikmanLower: Value;
  /** For spheres. */
  moriTanaka: Value;
  moriTanakaMeasured?: Value;
  selfConsistent: Value;
  /** For the stiffness of a porous solid. */
  gibsonAshby?: Value;
}

/** `precision` is the relative one of the estimate that needs a search. */
export function closedForms(mixture: Mixture, precision = 0): ClosedForms {
  const partsOf = (moduliOf: (phase: Constituent) => Isotropic): Part[] =>
    mixture.map((phase) => ({ fraction: phase.fraction, moduli: moduliOf(phase) }));
  const [stiff, soft, parts] = [partsOf(({ upper }) => upper), partsOf(({ lower }) => lower), partsOf(middleOf)];
  const factors = mixture.flatMap((phase) => (phase.factors ? [phase.factors] : []));
  const isFoam = parts[0].moduli.length === 2 && !mixture.every(carriesLoad);
  return {
    voigt: voigt(stiff),
    reuss: reuss(soft),
    hashinShtrikmanUpper: hashinShtrikman(stiff, 'upper'),
    hashinShtrikmanLower: hashinShtrikman(soft, 'lower'),
    moriTanaka: spheresIn(parts[0].moduli, parts),
    ...(factors.length > 0 && { moriTanakaMeasured: moriTanaka(parts, factors) }),
    selfConsistent: selfConsistent(parts, precision),
    ...(isFoam && { gibsonAshby: gibsonAshby(parts) }),
  };
}

/** Young's modulus, or the conductivity. */
export function headlineOf(moduli: Isotropic): number {
  return moduli.length === 1 ? moduli[0] : youngOf(moduli);
}

/** Values at the specimen's own fraction. */
export interface Marks {
  name: string;
  values: number[];
  result?: boolean;
}

const curves: [name: string, key: keyof ClosedForms, dashed?: boolean][] = [
  ['Voigt, Reuss', 'voigt', true],
  ['Voigt, Reuss', 'reuss', true],
  ['Hashin–Shtrikman', 'hashinShtrikmanUpper'],
  ['Hashin–Shtrikman', 'hashinShtrikmanLower'],
  ['Mori–Tanaka', 'moriTanaka', true],
  ['Self-consistent', 'selfConsistent'],
  ['Gibson–Ashby', 'gibsonAshby'],
];

/** The phases beside the matrix keep their proportions along the curves. A single phase has no chart. */
export function boundsChart(mixture: Mixture, marks: Marks[]): Chart[] {
  const [matrix, ...others] = mixture;
  if (others.length === 0 || !carriesLoad(matrix)) return [];
  const own = 1 - matrix.fraction;
  const step = roundDown(own / 2);
  const reach = Math.min(1, step * Math.ceil((1.5 * own) / step));
  const samples = Array.from({ length: 61 }, (_, sample) => {
    // The bounds jump where a phase vanishes.
    const share = reach * Math.min(1 - 1e-9, Math.max(1e-9, sample / 60));
    const scaled = others.map((phase) => ({ ...phase, fraction: (share * phase.fraction) / own }));
    const forms = closedForms([{ ...matrix, fraction: 1 - share }, ...scaled], 1e-4);
    return { share, forms: { ...forms, moriTanaka: forms.moriTanakaMeasured ?? forms.moriTanaka } };
  });
  const elastic = matrix.upper.length === 2;
  const { unit, factor } = elastic ? stressUnit(youngOf(matrix.upper)) : { unit: 'W/(m·K)', factor: 1 };
  const quantity = elastic ? "Young's modulus" : 'Conductivity';
  const lines = curves.map(([name, key, dashed]): Chart['series'][number] => ({
    name,
    dashed,
    points: samples.flatMap(({ share, forms: { [key]: moduli } }) =>
      moduli ? [[100 * share, factor * headlineOf(moduli)]] : [],
    ),
  }));
  const dots = marks.map(({ name, values, result }): Chart['series'][number] => ({
    name,
    result,
    dots: true,
    points: values.map((value) => [100 * own, factor * value]),
  }));
  return [
    {
      kind: 'chart',
      title: `${quantity} among its bounds`,
      x: {
        label: `Fraction of ${others.length === 1 ? others[0].name : `all but ${matrix.name}`} (%)`,
        range: [0, 100 * reach],
      },
      y: { label: `${quantity} (${unit})`, tight: true },
      series: [...lines, ...dots].filter(({ points }) => points.length > 0),
    },
  ];
}

/** For a solved study: its values along the axes, among the closed forms. */
export function boundsBlocks(mixture: Mixture, alongAxes: number[]): Block[] {
  const text =
    'All curves but Voigt and Reuss are for a mixture without direction, so layers and fibres may lie outside them. Features of a few voxels come out a little too stiff.';
  return boundsChart(mixture, [{ name: 'Solved: x, y, z', values: alongAxes, result: true }]).flatMap(
    (chart): Block[] => {
      const [low, high] = (['hashinShtrikmanLower', 'hashinShtrikmanUpper'] as const).map((key) =>
        headlineOf(closedForms(mixture)[key]),
      );
      return alongAxes.every((value) => value >= low && value <= high) ? [chart] : [chart, { kind: 'text', text }];
    },
  );
}
