// A strip six voxels long in uniaxial stress, and a cell with a pore to make it of.
import { sphere, writeProject } from './cells.js';
import { scratch } from './files.js';
import { plane } from './parts.js';

const glass = { young: 1000, poisson: 0.3, crackEnergy: 0.001 };
const ball = sphere(10, 0.3);
const poreCell = { size: ball.size, values: ball.values.map((label) => 1 - label) };

export const strip = {
  glass,
  poreCell,
  regions: [plane('foot', 2, 0), plane('head', 2, 6), plane('left', 0, 0), plane('front', 1, 0)],
  pulled: (force) => ({
    fixtures: [
      { region: 'foot', displacement: { z: 0 } },
      { region: 'left', displacement: { x: 0 } },
      { region: 'front', displacement: { y: 0 } },
    ],
    loads: [{ region: 'head', force: [0, 0, force] }],
  }),
  project: (study = { type: 'stiffness' }) =>
    writeProject(scratch(), poreCell, ['void', glass], { studies: [{ ...study, errorBudget: false }] }),
};
