import { axes, axisNames } from '../../../common/geometry';
import type { Digest, Measure } from '../../core/digest';
import type { OrientationsResult, PhaseOrientations } from './result';

const methods: Record<PhaseOrientations['source'], string> = {
  table: 'were read from a grain map and a table',
  grains: 'were drawn at random for periodic Laguerre grains',
  particles: 'were drawn at random for the particles that a watershed had split',
  fibres: 'were measured by the structure tensor (Krause et al. 2010)',
};

export const orientationsDigest: Digest<OrientationsResult> = {
  measures: ({ phases, lengthUnit }) =>
    phases.flatMap(({ name, grains, tensor }): Measure[] =>
      grains
        ? [
            { title: 'Mean grain diameter', part: name, unit: lengthUnit, value: grains.meanDiameter },
            { title: 'Grains', part: name, unit: '', value: grains.count },
          ]
        : axes.map((axis) => ({
            ...{ title: 'Fibre orientation', part: `${name} ${axisNames[axis].repeat(2)}` },
            ...{ unit: '', value: tensor[axis][axis] },
          })),
    ),
  method: ({ phases }) =>
    [
      ...phases.map(({ name, source }) => `The orientations of ${name} ${methods[source]}.`),
      'They were averaged by volume into an orientation tensor (Advani and Tucker 1987).',
    ].join(' '),
};
