import type { Digest, Measure } from '../../core/digest';
import type { Estimates, EstimatesResult } from './result';

function measuresOf(title: string, unit: string, estimates: Estimates | undefined): Measure[] {
  if (!estimates) return [];
  const { hashinShtrikmanLower, moriTanaka, moriTanakaMeasured = moriTanaka, hashinShtrikmanUpper, solved } = estimates;
  const parts = {
    'at least': hashinShtrikmanLower,
    estimated: moriTanakaMeasured,
    'at most': hashinShtrikmanUpper,
    solved,
  };
  return Object.entries(parts).flatMap(([part, value]) => (value === undefined ? [] : [{ title, part, unit, value }]));
}

export const estimatesDigest: Digest<EstimatesResult> = {
  measures: ({ young, conductivity }) => [
    ...measuresOf("Young's modulus", 'MPa', young),
    ...measuresOf('Conductivity', 'W/(m·K)', conductivity),
  ],
  method: ({ shapes, settings }) =>
    [
      'The Voigt, Reuss and Hashin–Shtrikman bounds and the Mori–Tanaka and self-consistent estimates were computed from the phase fractions.',
      shapes.length > 0 &&
        `Fourier series of order ${settings.order} gave further bounds (Chen and Schuh 2009), and the measured ellipsoids a second Mori–Tanaka estimate.`,
      shapes.length === 1 && 'The optimal strong-contrast expansion was taken to its second order (To et al. 2017).',
      settings.solved &&
        'They were compared with FFT-based homogenisation on hex8 elements (Leuschner and Fritzen 2018).',
    ]
      .filter(Boolean)
      .join(' '),
};
