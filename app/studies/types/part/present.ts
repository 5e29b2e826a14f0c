import type { Block, Figure, Table } from '../../../common/blocks';
import {
  formatLength,
  formatNumber,
  formatPercent,
  formatSize,
  formatSpringRate,
  lengthScale,
  onRanks,
  plural,
} from '../../../common/format';
import { product, type Triple } from '../../../common/geometry';
import { multigridMethod } from '../../shared/linear/multigrid';
import { stressBlocks } from '../../shared/stress/stress-blocks';
import type { CaseResult, LoadResult, PartResult } from './result';

const loadTitles: Record<LoadResult['kind'], string> = {
  force: 'force',
  bearing: 'pin force',
  pressure: 'pressure',
  torque: 'torque',
  gravity: 'gravity',
};

function describeStiffness({ value, unit }: NonNullable<CaseResult['stiffness']>): string {
  return unit === 'N/mm' ? formatSpringRate(value) : `${formatNumber(value / 1e3)} N·m/rad`;
}

function figuresOf({ stiffness, largestDisplacement }: PartResult): Figure[] {
  return [
    ...(stiffness
      ? [
          {
            label: 'Stiffness',
            value: describeStiffness(stiffness),
            note: `between "${stiffness.region}" and the fixtures`,
          },
        ]
      : []),
    { label: 'Largest displacement', value: formatLength(largestDisplacement, 'mm', 3) },
  ];
}

/** What the solver's tolerance leaves of a zero reads as zero. */
function describeParts(vector: Triple, largest: number): string {
  return vector.map((part) => formatNumber(Math.abs(part) < 5e-4 * largest ? 0 : part, 3)).join(', ');
}

function actionTables({ fixtures, loads, largestDisplacement, name }: CaseResult): Table[] {
  const actions = [
    ...fixtures.map((own) => ({ ...own, force: own.reaction })),
    ...loads.map((own) => ({ ...own, region: own.region ?? 'whole part', kind: loadTitles[own.kind] })),
  ];
  const largest = (key: 'force' | 'moment' | 'centre'): number =>
    Math.max(...actions.flatMap((own) => own[key].map(Math.abs)));
  const moments = Math.max(largest('moment'), largest('force') * largest('centre'));
  const { unit, factor } = lengthScale(largestDisplacement, 'mm');
  const ofCase = name ? `: ${name}` : '';
  return [
    {
      kind: 'table',
      title: `Fixtures and loads${ofCase}`,
      columns: ['Region', 'Kind', 'Force x, y, z (N)', `Displacement (${unit})`],
      rows: actions.map(({ region, kind, force, displacement }) => [
        region,
        kind,
        describeParts(force, moments / largest('centre')),
        describeParts(displacement.map((part) => factor * part) as Triple, factor * largestDisplacement),
      ]),
      note: 'The force of a fixture is its reaction on the part. Displacements are means over the region.',
    },
    {
      kind: 'table',
      title: `Moments${ofCase}`,
      columns: ['Region', 'Moment x, y, z (N·mm)', 'About its centre (mm)'],
      rows: actions.map(({ region, moment, centre }) => [
        region,
        describeParts(moment, moments),
        describeParts(centre, 0),
      ]),
      detail: true,
    },
  ];
}

function caseTable({ cases, case: worst }: PartResult): Table[] {
  if (cases.length < 2) return [];
  const rows = cases.map(({ name, load, largestDisplacement, stiffness }) => {
    const safety = load.safetyFactor?.peak?.factor ?? load.safetyFactor?.firstVoxel;
    return [
      name,
      formatNumber(load.peak?.vonMises ?? load.vonMises.max, 3),
      safety === undefined ? '–' : formatNumber(safety, 3),
      formatLength(largestDisplacement, 'mm', 3),
      stiffness ? describeStiffness(stiffness) : '–',
    ];
  });
  const columns = ['Case', 'Peak (MPa)', 'Safety factor', 'Displacement', 'Stiffness'];
  return [
    {
      kind: 'table',
      title: 'Load cases',
      columns,
      rows,
      note: `The figures and pictures are those of the worst, "${worst}".`,
    },
  ];
}

export function describeGrid({ grid, connectivity }: PartResult): string {
  return product(grid.cells) === product(grid.voxels)
    ? `${plural(connectivity.solidVoxels, 'solid voxel')}, at full resolution`
    : `the solid among ${formatSize(grid.cells)} boxels of up to ${formatSize(grid.boxel)} voxels`;
}

function trustTable(result: PartResult): Table {
  const { looseIslands, looseFraction } = result.connectivity;
  const imbalance = Math.max(1e-6, ...result.cases.map((own) => own.imbalance));
  return {
    kind: 'table',
    title: 'How it was solved',
    rows: [
      [
        'Solver error',
        `about ${formatPercent(Math.max(result.estimatedError, 1e-6), 1)} or less, after ${result.iterations.join(', ')} iterations`,
      ],
      ['Balance', `the reactions meet the loads to ${formatPercent(imbalance, 1)}`],
      ['Grid', describeGrid(result)],
      ...(result.microstructure
        ? [
            [
              'Material',
              `the homogenised stiffness of ${result.microstructure.project}, whose axes are taken to be those of the part; stresses are means over its pores and phases`,
            ],
          ]
        : []),
      [
        'Loose pieces',
        looseIslands > 0
          ? `${plural(looseIslands, 'piece')}, ${formatPercent(looseFraction, 2)} of the solid, left out`
          : 'none',
      ],
      ['Method', `hex8 elements, ${multigridMethod}${onRanks(result)}, single precision`],
    ],
    note: 'The solve is linear and elastic, without contact or buckling. Stiffness and displacements have no range: a wall that the segmentation makes 1 % too thick is 3 % too stiff in bending.',
  };
}

export function presentPart(result: PartResult): Block[] {
  const [figures, ...stresses] = stressBlocks(
    result.load,
    result.case ? `Under the load case "${result.case}"` : 'Under its loads',
  );
  return [
    figures,
    { kind: 'figures', figures: figuresOf(result) },
    ...caseTable(result),
    ...stresses,
    ...result.cases.flatMap(actionTables),
    trustTable(result),
  ];
}
