import type { Block, Chart } from '../../../common/blocks';
import { formatNumber, formatPercent, formatSize } from '../../../common/format';
import { axes, axisNames, planeAxes } from '../../../common/geometry';
import { formatCrackEnergy } from '../../shared/failure/resistance';
import { describeNormal, isParallel, turnAbout } from './normals';
import type { CrackEnergyResult, Cut } from './result';

function polarPlot(cuts: Cut[]): Chart {
  const series = axes.map((about) => {
    const [first, second] = planeAxes(about);
    const half = turnAbout(about).map((normal): [number, number] => {
      const radius = 1000 * (cuts.find((cut) => isParallel(cut.normal, normal))?.energy ?? NaN);
      return [radius * normal[first], radius * normal[second]];
    });
    const opposite = half.map(([x, y]): [number, number] => [-x, -y]);
    return { name: `${axisNames[first]} → ${axisNames[second]} ↑`, points: [...half, ...opposite, half[0]] };
  });
  return {
    kind: 'chart',
    title: 'Crack energy by normal',
    polar: true,
    x: { label: 'J/m²' },
    y: { label: 'J/m²' },
    series,
  };
}

export function presentCrackEnergy(result: CrackEnergyResult): Block[] {
  const { energy, lower, upper, normal, flatMean, cuts, weakest, picture, boundary, cells, iterations } = result;
  const blocks: Block[] = [
    {
      kind: 'figures',
      figures: [
        {
          label: `Crack energy across ${describeNormal(normal)}`,
          value: formatCrackEnergy(energy),
          note: `between ${formatCrackEnergy(lower)} and ${formatCrackEnergy(upper)}`,
        },
        {
          label: 'Of a flat crack',
          value: formatPercent(flatMean > 0 ? energy / flatMean : 0),
          note: `which costs ${formatCrackEnergy(flatMean)} on average`,
        },
        ...(cuts.length > 1
          ? [
              {
                label: 'Weakest normal',
                value: describeNormal(weakest.normal),
                note: `${formatCrackEnergy(weakest.energy)}, of ${cuts.length} tried`,
              },
            ]
          : []),
      ],
    },
    {
      kind: 'text',
      text: `This is the least energy that any crack needs, for each area of the whole section. It is no measured toughness, and a growing crack may take a dearer path. Solved on ${formatSize(cells)} cells in ${iterations[0]} iterations; ${boundary === 'periodic' ? 'the crack must meet itself at the faces' : 'the crack may leave the sides anywhere'}.`,
    },
  ];
  if (cuts.length > 3) blocks.push(polarPlot(cuts));
  if (cuts.length > 1) {
    blocks.push({
      kind: 'table',
      title: 'Normals',
      columns: ['Normal', 'Lower bound (J/m²)', 'Upper bound (J/m²)'],
      rows: cuts.map((cut) => [
        describeNormal(cut.normal),
        formatNumber(1000 * cut.lower),
        formatNumber(1000 * cut.upper),
      ]),
      detail: cuts.length > 3,
    });
  }
  if (picture) {
    const note = 'Cuts that cost the same share the crack between them. Pores are blank.';
    blocks.push({ kind: 'field', title: 'The cheapest crack', quantity: 'cut', ...picture, filled: 0, note });
  }
  return blocks;
}
