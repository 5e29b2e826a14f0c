import type { Block, Figure } from '../../../common/blocks';
import { formatNumber, formatStress, listOf } from '../../../common/format';
import { voigtNames } from '../../../common/geometry';
import type { StressResult } from './stress-field';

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
