// Pore spaces whose permeability has a closed form.
import { cell } from './cells.js';
import { measure } from './particles.js';

export const flowThrough = (volume, inputs, recipe) =>
  measure(volume, { type: 'permeability', errorBudget: false, ...inputs }, recipe);

/** The mean velocity in a square duct of this width, under a unit gradient and viscosity. */
export function ductVelocity(width) {
  let series = 0;
  for (let order = 1; order < 40; order += 2) series += Math.tanh((order * Math.PI) / 2) / order ** 5;
  return (width ** 2 / 12) * (1 - (192 / Math.PI ** 5) * series);
}

/** The solid's share and the drag over Stokes's, from table 2 of Zick and Homsy (1982), as Basilisk's tests quote it. */
export const sphereDrags = [
  [0.027, 2.008],
  [0.064, 2.81],
  [0.125, 4.292],
  [0.216, 7.442],
  [0.343, 15.4],
  [0.45, 28.1],
  [0.5236, 42.1],
];

/** One cell of a simple cubic array, with its permeability in voxels². */
export function sphereArray(side, [share, drag]) {
  const radius = side * Math.cbrt((3 * share) / (4 * Math.PI));
  const volume = cell([side, side, side], (...voxel) =>
    Number(Math.hypot(...voxel.map((place) => place + 0.5 - side / 2)) < radius),
  );
  return { ...volume, permeability: side ** 3 / (6 * Math.PI * radius * drag) };
}
