import type { Block, Figure } from '../../../common/blocks';
import { formatFixed, formatLength, formatNumber, formatPercent, lengthScale } from '../../../common/format';
import { axisNames } from '../../../common/geometry';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import type { FibresResult } from './result';

function figuresOf(result: FibresResult): Figure[] {
  const { count, whole, meanLength, meanLengthSeen, diameter, curvature, lengthUnit, errorBudget } = result;
  const length = (value: number): string => formatLength(value, lengthUnit, 3);
  const [main] = result.principal;
  const figures: Figure[] = [
    meanLength === null
      ? { label: 'Mean length', value: `over ${length(meanLengthSeen)}`, note: 'the fibres are longer than the scan' }
      : { label: 'Mean length', value: length(meanLength), note: rangeNote(errorBudget, 'meanLength', length) },
    { label: 'Diameter', value: length(diameter), note: rangeNote(errorBudget, 'diameter', length) },
    { label: 'Fibres', value: String(count), note: `${result.phase}, ${whole} whole` },
    {
      label: 'Alignment',
      value: formatFixed(main.share, 3),
      note: `along (${main.direction.map((part) => formatFixed(part, 2)).join(', ')}); 0.333 is random, 1 is parallel`,
    },
  ];
  if (curvature === null) return figures;
  // The steps of the voxels alone bend a traced axis about this much.
  const isStraight = curvature * diameter < 0.01;
  return [
    ...figures,
    {
      label: 'Curvature',
      value: `${formatNumber(curvature, 2)} per ${lengthUnit === 'mm' ? 'mm' : 'voxel'}`,
      note: isStraight
        ? 'median; straight, as far as the scan can tell'
        : `median; bends of radius ${length(1 / curvature)}`,
      detail: true,
    },
  ];
}

export function presentFibres(result: FibresResult): Block[] {
  const { lengths, lengthUnit, tensor, principal, picture, traced, meanLengthSeen } = result;
  const { unit, factor } = lengthScale(lengths.curve.at(-1)?.[0] ?? 0, lengthUnit);
  const [verdict, ...budget] = budgetBlocks(result.errorBudget);
  const distribution: Block = {
    ...{ kind: 'chart', title: 'Length distribution', x: { label: `Length (${unit})` } },
    y: { label: 'Share that is shorter (%)' },
    series: [{ name: 'By number', points: lengths.curve.map(([length, share]) => [length * factor, 100 * share]) }],
  };
  return [
    { kind: 'figures', figures: figuresOf(result) },
    verdict,
    {
      ...{ kind: 'field', title: 'Traced fibres', quantity: 'length', ...picture },
      note: `They hold ${formatPercent(traced)} of the phase. Their pieces in the scan are ${formatLength(meanLengthSeen, lengthUnit, 3)} long on average, and the mean length makes up for what the scan cuts off.`,
    },
    ...(lengths.curve.length > 0 ? [distribution] : []),
    {
      kind: 'table',
      title: 'Orientation tensor',
      columns: ['', ...axisNames],
      rows: tensor.map((row, axis) => [axisNames[axis], ...row.map((entry) => formatFixed(entry, 3))]),
      note: `The mean of a ⊗ a by length, where a is the direction of a fibre. Its eigenvalues are ${principal.map(({ share }) => formatFixed(share, 3)).join(', ')}.`,
    },
    ...budget,
  ];
}
