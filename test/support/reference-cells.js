// Results of FANS 0.6.2 on generated cells: C₁₁, C₁₂, C₆₆ and the conductivity, and C₁₁ with one-point integration.
import { gyroid, sphere } from './cells.js';
import { solve } from './solve.js';
import { validate } from './validation.js';

const solid = { young: 1, poisson: 0.3, conductivity: 1 };
const shapes = {
  sphere: (n) => [sphere(n, 0.3), [solid, { young: 10, poisson: 0.2, conductivity: 10 }]],
  pore: (n) => [sphere(n, 0.3), [solid, 'void']],
  gyroid: (n) => [gyroid(n), ['void', solid]],
};

export const references = [
  { shape: 'sphere', n: 32, stiffness: [1.6155001, 0.6425142] },
  { shape: 'sphere', n: 64, stiffness: [1.6094146, 0.6433724, 0.4632424], conductivity: 1.28461, rotated: 1.6039125 },
  { shape: 'sphere', n: 128, stiffness: [1.6065582, 0.6436838] },
  { shape: 'pore', n: 64, stiffness: [1.0455831, 0.4122557, 0.3030834], rotated: 1.0415084 },
  { shape: 'pore', n: 128, stiffness: [1.0454696, 0.4122793] },
  { shape: 'gyroid', n: 64, stiffness: [0.1542498, 0.06903, 0.0484523], conductivity: 0.200327, rotated: 0.1483566 },
  { shape: 'gyroid', n: 128, stiffness: [0.1545161, 0.0689689] },
];

export function solveReference({ shape, n }, study) {
  return solve(...shapes[shape](n), study);
}

/** To 10⁻⁴ of C₁₁, with the solver's own stopping rule. */
export async function expectReference(reference) {
  const { stiffness } = await solveReference(reference);
  const [name, source, expected] = [`${reference.shape} of ${reference.n}³`, 'FANS 0.6.2', reference.stiffness];
  const ours = [stiffness[0][0], stiffness[0][1], stiffness[5][5]].slice(0, expected.length);
  validate(`Stiffness of the ${name}`, { source, expected, ours, absolute: 1e-4 * expected[0] });
  if (!reference.conductivity) return;
  const { conductivity } = await solveReference(reference, { type: 'conductivity' });
  validate(`Conductivity of the ${name}`, {
    source,
    expected: reference.conductivity,
    ours: conductivity[0][0],
    relative: 1e-4,
  });
}
