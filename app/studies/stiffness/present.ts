import type { Block, Figure } from '../../common/blocks';
import { formatLength, formatNumber, formatStress, listOf, stressUnit } from '../../common/format';
import { axes, axisNames, voigtNames } from '../../common/geometry';
import { directionOnGrid } from '../../common/surface-mesh';
import { youngAlong } from '../../mechanics/engineering-constants';
import { invertModuli } from '../../mechanics/tensors';
import { budgetBlocks, rangeNote } from '../budget/present';
import { boundsBlocks } from '../linear/bounds';
import { matrixTable, trustBlocks } from '../linear/present';
import type { StressResult } from './stress-field';
import type { MaterialStiffness, SpecimenStiffness, StiffnessResult } from './study';

function safetyFigure({ safetyFactor }: StressResult): Figure {
  if (!safetyFactor) return { label: 'Safety factor', value: '–', note: 'give the material a yield stress' };
  const { nearPeak, firstVoxel, unratedPhases } = safetyFactor;
  const unrated = unratedPhases.length > 0 ? `; not rated: ${listOf(unratedPhases)}` : '';
  return {
    label: 'Safety factor',
    value: formatNumber(nearPeak, 3),
    note: `until 0.1 % of the solid yields; ${formatNumber(firstVoxel, 3)} for the worst single voxel${unrated}`,
  };
}

export function stressBlocks(load: StressResult, title: string): Block[] {
  const { vonMises, hotSpots } = load;
  const stresses = (values: number[]): string[] =>
    values.map((value) => (Math.abs(value) < 1e-3 * vonMises.mean ? '0' : formatNumber(value, 3)));
  return [
    {
      kind: 'figures',
      title,
      figures: [
        { label: 'Mean stress', value: formatStress(vonMises.mean, 3), note: 'von Mises, in the solid' },
        { label: 'High stress', value: formatStress(vonMises.nearPeak, 3), note: 'exceeded in 0.1 % of the solid' },
        safetyFigure(load),
      ],
    },
    {
      kind: 'field',
      title: 'Von Mises stress',
      quantity: 'von-mises',
      scale: load.scale,
      through: hotSpots.at(0)?.voxel ?? [0, 0, 0],
      note: `${title}. The slice passes through the first hot spot.`,
    },
    {
      kind: 'table',
      title: 'Hot spots',
      columns: ['Phase', 'Von Mises (MPa)', 'Voxel x, y, z'],
      rows: hotSpots.map((spot) => [spot.phase, formatNumber(spot.vonMises, 3), spot.voxel.join(', ')]),
      voxels: hotSpots.map(({ voxel }) => voxel),
      note: 'Single voxels overstate the stress: on a stepped surface, on the faces of the scan, and on a coarsened grid. Trust where a hot spot is more than how high it is.',
    },
    {
      kind: 'table',
      title: 'Mean stress in each phase (MPa)',
      columns: ['Phase', ...voigtNames],
      rows: load.phases.map(({ name, stress }) => [name, ...stresses(stress)]),
      detail: true,
    },
  ];
}

function constantBlocks({ stiffness, engineering, mixture }: MaterialStiffness): Block[] {
  const { young, shear, poisson, isotropic, anisotropy } = engineering;
  const { unit, factor } = stressUnit(Math.max(...young, ...shear));
  const ratios = (...values: (number | null)[]): string => values.map((value) => value?.toFixed(3) ?? '–').join(', ');
  const compliance = invertModuli(stiffness);
  const [rings, spokes] = [25, 48];
  const radii = Array.from({ length: rings }, (_, ring) =>
    Array.from(
      { length: spokes },
      (__, spoke) => factor * youngAlong(compliance, directionOnGrid(ring, rings, spoke, spokes)),
    ),
  );
  const rows = [
    ['Shear moduli yz, xz, xy', `${shear.map((value) => formatNumber(factor * value)).join(', ')} ${unit}`],
    ["Poisson's ratios yz, xz, xy", ratios(poisson.yz, poisson.xz, poisson.xy)],
  ];
  if (isotropic) {
    rows.push(
      [
        'Nearest isotropic solid',
        `E = ${formatStress(isotropic.young)}, ν = ${ratios(isotropic.poisson)}, K = ${formatStress(isotropic.bulk)}, G = ${formatStress(isotropic.shear)}`,
      ],
      ['Anisotropy index', `${ratios(anisotropy)} (0 is isotropic)`],
    );
  }
  return [
    { kind: 'table', title: 'Engineering constants', rows },
    ...(isotropic ? [{ kind: 'surface', title: "Young's modulus by direction", unit, radii } as const] : []),
    matrixTable(`Stiffness matrix (${unit})`, voigtNames, stiffness, factor),
    ...boundsBlocks(mixture, young),
  ];
}

function testFigures(result: SpecimenStiffness, note: string | undefined): Figure[] {
  const { apparentModulus, force, displacement, area, length } = result;
  const modulus = { label: 'Apparent modulus', value: formatStress(apparentModulus), note };
  if (force === null || displacement === null) return [modulus];
  return [
    modulus,
    { label: 'Force', value: `${formatNumber(force)} N`, note: `on ${formatNumber(area, 3)} mm²` },
    { label: 'Displacement', value: formatLength(displacement), note: `over ${formatLength(length, 'mm', 3)}` },
  ];
}

export function presentStiffness(result: StiffnessResult): Block[] {
  const { load, errorBudget } = result;
  const range = (name: string): string | undefined => rangeNote(errorBudget, name, (value) => formatStress(value, 3));
  const figures =
    'stiffness' in result
      ? axes.map((axis) => ({
          label: `Young's modulus ${axisNames[axis]}`,
          value: formatStress(result.engineering.young[axis]),
          note: range(`young ${axisNames[axis]}`),
        }))
      : testFigures(result, range('apparentModulus'));
  const [verdict, ...budget] = budgetBlocks(errorBudget);
  return [
    { kind: 'figures', figures },
    verdict,
    ...(load ? stressBlocks(load, `Under ${load.description}`) : []),
    ...('stiffness' in result ? constantBlocks(result) : []),
    ...budget,
    ...trustBlocks(result, voigtNames),
  ];
}
