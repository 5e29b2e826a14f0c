import type { Block, Chart, Figure } from '../../../common/blocks';
import { formatNumber, formatPercent } from '../../../common/format';
import { presentFast } from '../../shared/fast/present';
import { describeShape } from '../../shared/fast/shape';
import { curveOfSteps, turningPoints, type Point } from '../../shared/load/curve';
import type { MeanFieldResult } from './result';

const sources = {
  'mori-tanaka': 'Mori–Tanaka (Mercier et al. 2019)',
  'coated-tfa': 'Mori–Tanaka with transformation fields and a fictitious coating (Barral et al. 2019)',
  'porous-cyclic': 'A porous von Mises solid with evolving pores (Cheng et al. 2017)',
  'second-order': "The second-order estimate on the scan's spectrum (Lahellec et al. 2004)",
};

const limits = {
  'mori-tanaka':
    'Each phase has one mean stress, so early local yielding is missed, and the first cycle is the least exact.',
  'coated-tfa': 'The overall stress is fitted. The stress in the fibres is not, and can come out a third too high.',
  'porous-cyclic':
    'Stresses are true ones. No pores form or join. A full-field check at small strain tests the loops, but not the growth of the pores.',
  'second-order': 'It is an estimate and no bound. Its authors tested it in plane strain only.',
};

function porosityBlocks({ steps, gauge, inclusions }: MeanFieldResult): { figures: Figure[]; blocks: Chart[] } {
  const { porosity, pore } = steps[steps.length - 1];
  if (porosity === undefined || !pore) return { figures: [], blocks: [] };
  const first = inclusions[0].fraction;
  const percents = [first, ...steps.map((step) => step.porosity ?? NaN)].map((share) => 100 * share);
  const curve = curveOfSteps(gauge, steps);
  const peaks = turningPoints(curve).filter((_, turn) => turn % 2 === 0);
  const chart = (title: string, x: string, points: Point[]): Chart => ({
    kind: 'chart',
    title,
    x: { label: x },
    y: { label: 'Porosity gained, % of the volume' },
    series: [{ name: title, points: points.map(([place, percent]) => [place, percent - 100 * first]) }],
  });
  return {
    figures: [
      { label: 'Last porosity', value: formatPercent(porosity, 4), note: `from ${formatPercent(first, 4)}` },
      { label: 'Pore aspect', value: formatNumber(pore.radii[2] / pore.radii[0], 3), note: 'at the end' },
    ],
    blocks: [
      peaks.length > 2
        ? chart(
            'Porosity at the peak of each cycle',
            'Cycle',
            peaks.map((step, cycle) => [cycle, percents[step]]),
          )
        : chart(
            'Porosity',
            `${gauge.strainName}, %`,
            curve.map(([strain], step) => [100 * strain, percents[step]]),
          ),
    ],
  };
}

function coatingRows({ coating, calibration }: MeanFieldResult): string[][] {
  if (!coating) return [];
  const { fibreShare, normal, transverseShear, axialShear } = coating;
  const factors = [normal, transverseShear, axialShear].map((factor) => formatNumber(factor, 3));
  const row = [
    'Coating',
    `fibre share ${formatNumber(fibreShare)}; factors ${factors[0]} (normal), ${factors[1]} (transverse shear) and ${factors[2]} (axial shear)`,
  ];
  if (!calibration) return [row];
  const { onSection, strain, misfits } = calibration;
  const fit = `three full-field runs on ${onSection ? 'one cross-section' : 'the whole scan'} to a strain of ${formatPercent(strain)}, matched within ${formatPercent(Math.max(...Object.values(misfits)), 2)} in the mean`;
  return [row, ['Calibration', fit]];
}

export function presentMeanField(result: MeanFieldResult): Block[] {
  const { model, matrix, inclusions, interaction, incompressible, coating, calibration } = result;
  const variant = [
    interaction && (interaction === 'kroner' ? "with Kröner's interaction" : 'with the additive tangent interaction'),
    incompressible !== undefined && (incompressible ? 'incompressible' : 'compressible'),
  ];
  const { figures, blocks } = porosityBlocks(result);
  const calibrationOffer: Block = {
    kind: 'text',
    text: 'The factors of the coating were not fitted to this scan.',
    offer: { label: 'Calibrate on the full field', inputs: { calibrate: true } },
  };
  return presentFast(result, {
    figures,
    blocks: [...blocks, ...(coating && !calibration ? [calibrationOffer] : [])],
    rows: [
      ['Model', [sources[model], ...variant].filter(Boolean).join(', ')],
      ['Matrix', matrix],
      ...inclusions.map(({ name, fraction, shape }) => [
        'Inclusions',
        `${formatPercent(fraction)} of ${name}${shape ? `, as ${describeShape(shape)}` : ''}`,
      ]),
      ...coatingRows(result),
    ],
    note: limits[model],
  });
}
