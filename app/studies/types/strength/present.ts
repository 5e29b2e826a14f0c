import type { Block, Chart, Figure } from '../../../common/blocks';
import { formatNumber, formatPercent, formatSize, formatStress } from '../../../common/format';
import { lodeSection, porousCriteria, type EstimateName } from '../../../mechanics/porous-strength';
import { describeComponents, invariantsOf } from './loads';
import type { StrengthResult } from './result';
import type { StrengthSurface } from './surface';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import { describeCalibration } from '../../shared/failure/calibration';

type Series = Chart['series'][number];

const estimateTitles: Record<EstimateName, string> = {
  gurson: 'Gurson',
  moriTanaka: 'Mori–Tanaka',
  differential: 'Differential',
  selfConsistent: 'Self-consistent',
};

function estimateCurves({ estimates }: StrengthResult): Series[] {
  if (!estimates) return [];
  const { porosity, yieldStress } = estimates;
  return Object.entries(porousCriteria(porosity))
    .filter(([, { pressure }]) => pressure > 0)
    .map(([name, { pressure, deviatorAt }]) => ({
      name: estimateTitles[name as EstimateName],
      points: Array.from({ length: 31 }, (_, step) => {
        const mean = pressure * Math.sin((Math.PI * step) / 60);
        return [Math.sqrt(2 / 3) * yieldStress * mean, yieldStress * deviatorAt(mean)];
      }),
    }));
}

function meridians({ hydrostatic, sections }: StrengthSurface): Series[] {
  if (hydrostatic === null) return [];
  return [0, 2].map((angle) => ({
    name: `Scan, ${30 * angle}°`,
    points: [...sections.map(({ mean, vonMises }): [number, number] => [mean, vonMises[angle]]), [hydrostatic, 0]],
  }));
}

function pressureChart(result: StrengthResult): Block[] {
  const { mean, deviator } = invariantsOf(result.stress);
  const curves = [...(result.surface ? meridians(result.surface) : []), ...estimateCurves(result)];
  const point: Series = { name: 'This load', points: [[Math.abs(mean), Math.sqrt(3 / 2) * deviator]] };
  const [x, y] = [{ label: 'Mean stress (MPa)' }, { label: 'Von Mises stress (MPa)' }];
  return curves.length > 0
    ? [{ kind: 'chart', title: 'Strength against mean stress', x, y, series: [point, ...curves] }]
    : [];
}

function surfaceBlocks({ hydrostatic, sections }: StrengthSurface): Block[] {
  const series = sections.map(({ mean, vonMises }): Series => {
    const radiusAt = lodeSection(vonMises);
    const angles = Array.from({ length: 73 }, (_, step) => (Math.PI * step) / 36);
    return {
      name: formatStress(mean, 3),
      points: angles.map((angle) => [radiusAt(angle) * Math.sin(angle), radiusAt(angle) * Math.cos(angle)]),
    };
  });
  const axis = { label: 'Von Mises stress (MPa)' };
  return [
    { kind: 'chart', title: 'Strength by Lode angle, at each mean stress', polar: true, x: axis, y: axis, series },
    {
      kind: 'table',
      title: 'Strength surface: von Mises stress in MPa',
      columns: ['Mean stress', 'Lode angle 0°', '30°', '60°'],
      rows: [...sections, ...(hydrostatic === null ? [] : [{ mean: hydrostatic, vonMises: [0, 0, 0] }])].map(
        ({ mean, vonMises }) => [formatStress(mean), ...vonMises.map((stress) => formatNumber(stress))],
      ),
      note: '0° is a pull along z, and 60° a push along y. The other angles are drawn as if the specimen were isotropic.',
    },
  ];
}

function figuresOf({ load, factor, kinematicFactor, stress, errorBudget }: StrengthResult): Figure[] {
  const largest = stress.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  const range = rangeNote(errorBudget, 'factor', (value) => formatStress((value * largest) / factor, 3));
  return [
    {
      label: 'Limit stress',
      value: formatStress(largest),
      note: [`${describeComponents(stress)} MPa`, range].filter(Boolean).join('; '),
    },
    {
      label: load.isStress ? 'Load factor' : 'Dissipation (MPa/s)',
      value: formatNumber(factor),
      note: `${load.isStress ? 'on the stress' : 'at the strain rate'} ${describeComponents(load.components)}`,
    },
    { label: 'From the mechanism', value: formatNumber(kinematicFactor), note: 'a second estimate of the same' },
  ];
}

export function presentStrength(result: StrengthResult): Block[] {
  const { estimates, surface, picture, factor, cells, iterations, operator, boundary } = result;
  const blocks: Block[] = [
    { kind: 'figures', figures: figuresOf(result) },
    {
      kind: 'text',
      text: `The phases flow at their yield stresses without hardening or breaking, so a brittle solid fails earlier. Solved on ${formatSize(cells)} cells in ${iterations.at(0) ?? 0} iterations, with the ${boundary} boundary and the ${operator} operator. Neither estimate is a strict bound.`,
    },
    ...(result.calibration ? [{ kind: 'text', text: describeCalibration(result.calibration) } as const] : []),
    ...(factor > 0 ? budgetBlocks(result.errorBudget) : []),
    ...pressureChart(result),
    ...(surface ? surfaceBlocks(surface) : []),
  ];
  if (estimates?.factors) {
    blocks.push({
      kind: 'table',
      title: `Estimates for round pores, at ${formatPercent(estimates.porosity)} porosity`,
      columns: ['Estimate', 'Load factor', 'Scan over estimate'],
      rows: Object.entries(estimates.factors).map(([name, value]) => [
        estimateTitles[name as EstimateName],
        formatNumber(value),
        value > 0 ? formatPercent(factor / value) : '',
      ]),
    });
  }
  if (picture) {
    const note = 'The solid flows in the bright bands. Other mechanisms may give the same load.';
    blocks.push({ kind: 'field', title: 'Collapse mechanism', quantity: 'mechanism', ...picture, note });
  }
  return blocks;
}
