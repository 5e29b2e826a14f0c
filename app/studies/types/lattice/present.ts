import type { Block, Figure, Table } from '../../../common/blocks';
import {
  formatLength,
  formatNumber,
  formatPercent,
  formatPosition,
  formatSize,
  formatStress,
  lengthScale,
  plural,
} from '../../../common/format';
import { axes, axisNames } from '../../../common/geometry';
import { fitRows } from '../../shared/design/align';
import { deviationChart } from '../../shared/design/spread';
import { leastParticleVoxels } from './deviation';
import type { Mechanics, Response } from './mechanics';
import type { LatticeResult } from './result';
import { leastPresent, type StrutSummary } from './struts';

const mostRows = 12;

function length(value: number | null, digits = 3): string {
  return value === null ? '–' : formatLength(value, 'mm', digits);
}

function builtModuli({ designed, built }: Mechanics, buildDirection: string): Block {
  const figures = axes.map((axis) => ({
    label: `Modulus ${axisNames[axis]} as built`,
    value: formatStress(built.engineering.young[axis], 3),
    note: `designed ${formatStress(designed.engineering.young[axis], 3)}`,
    detail: axisNames[axis] !== buildDirection,
  }));
  return { kind: 'figures', figures };
}

function sideBySide({ designed, built, load }: Mechanics): Table {
  const row = (
    title: string,
    pick: (response: Response) => number | undefined,
    show: (value: number) => string,
  ): string[] => {
    const [before, after] = [pick(designed), pick(built)];
    const change = before && after !== undefined ? after / before - 1 : undefined;
    return [
      title,
      ...[before, after].map((value) => (value === undefined ? '–' : show(value))),
      change === undefined ? '–' : `${change < 0 ? '−' : '+'}${(100 * Math.abs(change)).toFixed(1)} %`,
    ];
  };
  const stress = (value: number): string => formatStress(value, 3);
  return {
    kind: 'table',
    title: 'As designed and as built',
    columns: ['', 'Designed', 'Built', 'Change'],
    rows: [
      row('Relative density', ({ relativeDensity }) => relativeDensity, formatPercent),
      ...axes.map((axis) => row(`Modulus ${axisNames[axis]}`, ({ engineering }) => engineering.young[axis], stress)),
      row('High stress', ({ vonMises }) => vonMises?.nearPeak, stress),
      row('Peak stress', ({ vonMises }) => vonMises?.max, stress),
      ...(designed.safetyFactor
        ? [
            row(
              'Safety factor',
              ({ safetyFactor }) => safetyFactor?.nearPeak,
              (value) => formatNumber(value, 3),
            ),
          ]
        : []),
    ],
    note: load
      ? `Young's moduli along the design's axes. Von Mises stresses under the same mean stress: for the design, ${load.description}. 0.1 % of the solid exceeds the high stress. The peak is one voxel, and less sure.`
      : undefined,
  };
}

function strutFigures(struts: StrutSummary): Figure[] {
  const note = `of ${plural(struts.count, 'strut')}`;
  return [
    { label: 'Missing', value: String(struts.missing), note },
    { label: 'Broken', value: String(struts.broken), note },
    { label: 'Thin', value: String(struts.thin), note },
  ];
}

function strutTables({ rows, byAngle }: StrutSummary, { buildDirection }: LatticeResult): Table[] {
  const worst = rows.filter(({ state }) => state !== 'sound' && state !== 'unseen').slice(0, mostRows);
  const { unit, factor } = lengthScale(Number(rows[0].designedDiameter), 'mm');
  const show = (value: number | null, scale = factor): string =>
    value === null ? '–' : formatNumber(value * scale, 3);
  const stressed = worst.some(({ stress }) => stress !== null);
  const tables: Table[] = [
    {
      kind: 'table',
      title: 'The worst struts',
      columns: ['No.', 'State', `Mean ⌀ (${unit})`, `Least ⌀ (${unit})`, ...(stressed ? ['Stress (MPa)'] : [])],
      rows: worst.map((row) => [
        String(row.number),
        row.state,
        show(row.meanDiameter),
        show(row.leastDiameter),
        ...(stressed ? [show(row.stress, 1)] : []),
      ]),
      voxels: worst.map(({ voxel }) => voxel),
      closeUps: worst.map((row) => ({ caption: `No. ${row.number}, ${row.state}`, size: Number(row.length) / 2 })),
    },
    {
      kind: 'table',
      title: `Diameter by angle to the build direction, ${buildDirection}`,
      columns: ['Angle', 'Struts', 'Median, of the designed'],
      rows: byAngle.map(({ angle, count, diameterRatio }) => [
        `${angle.toFixed(0)}°`,
        String(count),
        formatPercent(diameterRatio),
      ]),
      detail: true,
    },
  ];
  return tables.filter((table) => table.rows.length > 0);
}

/** Less than a picometre is the rounding of a smooth design. */
function tidyRoughness(roughness: number): number {
  return roughness < 1e-9 ? 0 : roughness;
}

function finishFigures({ struts, nodes }: LatticeResult): Figure[] {
  const { upward, downward } = struts?.roughness ?? {};
  const least = nodes?.rows[0];
  return [
    downward !== undefined && {
      label: 'Roughness, downward',
      value: length(tidyRoughness(downward), 2),
      note: `Ra; upward ${length(upward === undefined ? null : tidyRoughness(upward), 2)}`,
    },
    nodes !== null &&
      least !== undefined && {
        label: 'Solid in the nodes',
        value: formatPercent(nodes.volumeRatio),
        note: `of the design's; least ${formatPercent(least.volumeRatio)} at ${formatPosition(least.position)}`,
        detail: true,
      },
  ].filter((figure) => figure !== false);
}

function rules({ design, fit, struts, powder, thinBelow, mechanics, withoutPlates }: LatticeResult): Table {
  const rows = [
    ...fitRows(design, fit),
    [
      'Surface',
      `The walls of pores do not count${withoutPlates ? ', and neither do the end plates' : ''}. Roughness finer than about three voxels is not seen.`,
    ],
    [
      'Powder',
      `Loose pieces outside the design, of ${leastParticleVoxels} voxels or more. ${plural(powder.specks, 'smaller speck')} not counted.`,
    ],
  ];
  if (struts) {
    rows.push([
      'States',
      `Broken: no solid joins its nodes. Missing: also, under ${formatPercent(leastPresent)} of its length is there. Thin: below ${formatPercent(thinBelow)} of its diameter somewhere. A crack narrower than two voxels may go unseen.`,
    ]);
  }
  if (mechanics) {
    const { grid, boundary, scheme } = mechanics.built;
    rows.push([
      'Solves',
      `The design's box on ${formatSize(grid.cells)} cells, with a ${boundary} boundary and ${scheme} elements.`,
    ]);
  }
  return { kind: 'table', title: 'How it was measured', rows };
}

export function presentLattice(result: LatticeResult): Block[] {
  const { struts, deviation, powder, mechanics, scale, through } = result;
  const filled = mechanics?.built.relativeDensity ?? 0;
  const shape: Figure[] = [
    {
      label: 'Mean deviation',
      value: length(deviation.mean, 2),
      note: `90 % from ${length(deviation.low, 2)} to ${length(deviation.high, 2)}`,
    },
    ...(struts
      ? [
          {
            label: 'Mean diameter',
            value: length(struts.meanDiameter),
            note: `${result.hasDesign ? 'designed' : 'median'} ${length(struts.designedDiameter)}`,
          },
        ]
      : []),
    {
      label: 'Loose powder',
      value: String(powder.count),
      note:
        powder.count > 0
          ? `particles, ${formatNumber(powder.volume, 2)} mm³, mean ⌀ ${length(powder.meanDiameter, 2)}`
          : 'particles',
    },
  ];
  const blocks: Block[] = struts ? [{ kind: 'figures', figures: strutFigures(struts) }] : [];
  blocks.push(
    { kind: 'figures', figures: [...shape, ...finishFigures(result)] },
    ...(mechanics ? [builtModuli(mechanics, result.buildDirection), sideBySide(mechanics)] : []),
    {
      kind: 'field',
      title: scale.label,
      quantity: 'deviation',
      scale,
      through,
      filled,
      note: `Positive is more solid than was designed. What is missing is drawn as designed, in the lowest colour.${struts ? ' The slice passes through the worst strut.' : ''}`,
    },
    ...(struts ? strutTables(struts, result) : []),
  );
  if (mechanics?.hottest) {
    const { scale: stress, voxel } = mechanics.hottest;
    const note = "In the design's box. The slice passes through the highest stress.";
    blocks.push({
      kind: 'field',
      title: stress.label,
      quantity: 'stress-as-built',
      scale: stress,
      through: voxel,
      filled,
      note,
    });
  }
  return [...blocks, deviationChart(deviation, [0]), rules(result)];
}

export function certifiedLattice(result: LatticeResult): Figure[] {
  const { struts, mechanics, buildDirection } = result;
  const axis = axisNames.indexOf(buildDirection);
  return [
    struts && {
      label: 'Faulty struts',
      value: `${struts.missing + struts.broken + struts.thin} of ${struts.count}`,
      note: `${struts.missing} missing, ${struts.broken} broken, ${struts.thin} thin`,
    },
    mechanics && {
      label: 'Modulus as built',
      value: formatStress(mechanics.built.engineering.young[axis], 3),
      note: `of the lattice as a material, along ${buildDirection}; designed ${formatStress(mechanics.designed.engineering.young[axis], 3)}`,
    },
    struts && {
      label: 'Mean diameter',
      value: length(struts.meanDiameter),
      note: result.hasDesign ? `designed ${length(struts.designedDiameter)}` : undefined,
    },
    result.hasDesign ? { label: 'Mean deviation', value: length(result.deviation.mean, 2) } : null,
  ].filter((figure) => figure !== null);
}
