import type { Block, Figure } from '../../../common/blocks';
import {
  formatForce,
  formatLength,
  formatNumber,
  formatPercent,
  formatSize,
  formatSpringRate,
  plural,
} from '../../../common/format';
import { sum } from '../../../common/geometry';
import { rangeOf, type Digest } from '../../core/digest';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import { describeCalibration } from '../../shared/failure/calibration';
import { multigridMethod } from '../../shared/linear/multigrid';
import { fieldBlocks } from '../../shared/load/present';
import { travelChart } from '../../shared/part/history';
import type { YieldingPart } from './part';

function figuresOf({ travel, limitLoad, springRate, permanentSet, errorBudget }: YieldingPart): Figure[] {
  const last = travel[travel.length - 1];
  const range = rangeNote(errorBudget, 'limitLoad', (force) => formatForce(force, 3));
  return [
    ...(limitLoad === null
      ? []
      : [{ label: 'Limit load', value: formatForce(limitLoad), note: range ?? 'at twice the elastic displacement' }]),
    { label: 'Last load', value: formatForce(last.force), note: `at ${formatLength(last.displacement, 'mm', 3)}` },
    { label: 'Yielded', value: formatPercent(last.yielded), note: 'of the solid' },
    ...(permanentSet === null
      ? []
      : [{ label: 'Permanent set', value: formatLength(permanentSet, 'mm', 3), note: 'if it unloads elastically' }]),
    ...(springRate === null ? [] : [{ label: 'Stiffness', value: formatSpringRate(springRate), note: 'at the start' }]),
  ];
}

function describeMethod({ travel, grid, iterations }: YieldingPart): string {
  return `The part was loaded in ${plural(travel.length, 'step')} at small strain, on ${formatSize(grid.cells)} cells. Each step was solved by Newton's method and ${multigridMethod}, in ${plural(sum(iterations), 'iteration')} in all.`;
}

export function presentYieldingPart(result: YieldingPart): Block[] {
  const { travel, limitLoad, savedSteps, errorBudget, calibration } = result;
  const fieldPoints = savedSteps.length > 0 ? savedSteps.map((step) => step + 1) : undefined;
  const last = travel[travel.length - 1];
  const text =
    limitLoad === null
      ? 'The part does not reach its limit load on this path. That is the force at which it moves twice as far as it would elastically.'
      : `The limit load is the force at which the part moves twice as far as it would elastically. The last load is ${formatNumber(last.force / limitLoad, 3)} times that.`;
  return [
    { kind: 'figures', figures: figuresOf(result) },
    { ...travelChart(travel), fieldPoints },
    {
      kind: 'text',
      text,
      offer:
        result.suggestedTravel === undefined
          ? undefined
          : { label: 'Push it on to its limit load', inputs: { travel: result.suggestedTravel } },
    },
    ...(limitLoad === null ? [] : budgetBlocks(errorBudget)),
    ...fieldBlocks(result),
    {
      kind: 'text',
      text: `${describeMethod(result)} ${calibration ? describeCalibration(calibration) : ''} Nothing cracks, buckles or makes contact in this study.`.replace(
        '  ',
        ' ',
      ),
    },
  ];
}

export const yieldingPartDigest: Digest<YieldingPart> = {
  measures: ({ limitLoad, peakLoad, permanentSet, springRate, errorBudget }) => [
    { title: 'Limit load', unit: 'N', value: limitLoad, range: rangeOf(errorBudget, 'limitLoad') },
    { title: 'Largest load', unit: 'N', value: peakLoad },
    { title: 'Permanent set', unit: 'mm', value: permanentSet },
    { title: 'Stiffness', unit: 'N/mm', value: springRate },
  ],
  method: describeMethod,
};
