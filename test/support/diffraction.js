// The cases of Eloh et al. 2018, for the engine and for the study.
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { readVolume, writeVolume } from '../../app/engine/volume-file';
import { hooke } from './closed-forms.js';
import { scratch } from './files.js';
import { block, solveStudies } from './grains.js';

export const medium = { young: 333_400, poisson: 0.26 };

async function solveDefects(n, defects, settings) {
  const folder = scratch();
  const [classes, output, slipped] = ['classes', 'output', 'slipped'].map((name) => join(folder, `${name}.nrrd`));
  await writeVolume(classes, { ...block([n, n, n]), type: 'uint8' });
  const usual = { stiffness: hooke(medium), sampling: 'centres', aliases: 4, patch: false, halfSlip: false };
  await new Engine().run('eigenstrain', { ...usual, ...settings, classes, defects, output, slipped });
  return { classes, displacements: output };
}

/** A function of a voxel that gives its displacement, in voxels. */
export async function displace(n, defects, settings = {}) {
  const { values } = await readVolume((await solveDefects(n, defects, settings)).displacements);
  return (x, y, z) => [0, 1, 2].map((axis) => values[3 * ((z * n + y) * n + x) + axis]);
}

/** Along z, with one turn of the phase for each voxel of displacement. */
export async function lineProfile(n, defects, settings) {
  const beam = { reflection: [0, 0, 1], drift: [0, 0, 0], diffracts: [true], bins: [0, 0, 1] };
  const files = { ...(await solveDefects(n, defects, settings)), output: join(scratch(), 'peak.nrrd') };
  return (await new Engine().run('diffraction', { ...beam, ...files })).profile;
}

/** A square on the middle plane across z, with ε₃₃ = 1. */
export function platelet(n, width) {
  const [first, end] = [(n - width) / 2, (n + width) / 2];
  return { shape: 'box', first: [first, first, n / 2], end: [end, end, n / 2 + 1], strain: [0, 0, 1, 0, 0, 0] };
}

/** The voxels of a box with x + y + z = offset. */
export function slipSheet(first, end, offset, [x, y, z]) {
  const strain = [x, y, z, y + z, x + z, x + y];
  return { shape: 'sheet', first, end, offset, normal: [1, 1, 1], burgers: [x, y, z], strain };
}

export function octahedralLoop(width) {
  return { plane: [1, 1, 1], burgers: [0, -0.5, 0.5], width };
}

/** The results of diffraction studies of one uniform crystal. */
export function peaks(n, studies) {
  const typed = studies.map((study) => ({ type: 'diffraction', ...study }));
  return solveStudies(block([n, n, n]), [{ material: medium }], typed, { voxelSize: '5 nm', threads: 2 });
}

/** The difference between the two sides of a profile, over all but its middle bin. */
export function asymmetryOf({ profile: { intensity } }) {
  const middle = intensity.length >> 1;
  const distances = Array.from({ length: middle - 1 }, (_, bin) => bin + 1);
  const total = (sign) =>
    distances.reduce((sum, bin) => sum + Math.abs(intensity[middle + bin] + sign * intensity[middle - bin]), 0);
  return total(-1) / total(1);
}
