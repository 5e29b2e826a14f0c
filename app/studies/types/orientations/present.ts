import type { Block, Chart, Figure } from '../../../common/blocks';
import { formatFixed, formatLength, type LengthUnit } from '../../../common/format';
import { axisNames } from '../../../common/geometry';
import type { OrientationsResult, PhaseOrientations } from './result';

function figuresOf({ name, grains, principal: [main] }: PhaseOrientations, lengthUnit: LengthUnit): Figure[] {
  if (grains) {
    return [
      { label: 'Grains', value: String(grains.count), note: name },
      { label: 'Mean diameter', value: formatLength(grains.meanDiameter, lengthUnit, 3), note: name },
    ];
  }
  return [
    { label: 'Alignment', value: formatFixed(main.share, 3), note: `${name}: 0.333 is random, 1 is parallel` },
    { label: 'Main direction', value: main.direction.map((part) => formatFixed(part, 2)).join(', '), note: name },
  ];
}

/** Lambert's projection of the upper half of the sphere, which keeps areas. */
function poleFigure({ name, poles, grains }: PhaseOrientations): Chart {
  const rim = Array.from({ length: 73 }, (_, step) => (step * Math.PI) / 36);
  const points = poles.map(([x, y, z]): [number, number] => {
    const scale = (z < 0 ? -1 : 1) / Math.sqrt(1 + Math.abs(z));
    return [scale * x, scale * y];
  });
  return {
    ...{ kind: 'chart', title: `Pole figure of ${name}, with z in the middle`, polar: true },
    ...{ x: { label: 'x' }, y: { label: 'y' } },
    series: [
      { name: grains ? '[001] of the largest grains' : 'Commonest fibre directions', points, dots: true },
      { name: 'Across z', points: rim.map((angle) => [Math.cos(angle), Math.sin(angle)]), dashed: true },
    ],
  };
}

export function presentOrientations({ phases: found, region, lengthUnit, picture }: OrientationsResult): Block[] {
  const phases = found.map((phase) =>
    region === undefined ? phase : { ...phase, name: `${phase.name} in ${region}` },
  );
  return [
    { kind: 'figures', figures: phases.flatMap((phase) => figuresOf(phase, lengthUnit)) },
    {
      kind: 'field',
      title: 'Orientation',
      ...picture,
      note: 'Directions between the three of the key mix their colours.',
    },
    ...phases.flatMap((phase): Block[] => [
      {
        kind: 'table',
        title: `Orientation tensor of ${phase.name}`,
        columns: ['', ...axisNames],
        rows: phase.tensor.map((row, axis) => [axisNames[axis], ...row.map((entry) => formatFixed(entry, 3))]),
        note: `The mean of a ⊗ a by volume, where a is ${phase.grains ? '[001] of a grain' : 'the direction of a fibre'}. Its eigenvalues are ${phase.principal.map(({ share }) => formatFixed(share, 3)).join(', ')}.`,
        detail: phase.grains !== undefined,
      },
      poleFigure(phase),
    ]),
  ];
}
