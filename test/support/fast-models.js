// Fast models on generated cells, and the cells and materials of their papers.
import { readFileSync } from 'node:fs';
import { Engine } from '../../app/engine/engine';
import { engineLawOf } from '../../app/materials/engine-law';
import { sphere } from '../../app/studies/shared/fast/shape';
import { engineSegments, pathSchema } from '../../app/studies/shared/load/path';
import { cell, randomFrom } from './cells.js';
import { data } from './files.js';
import { load, loadProject, runLoad } from './loading.js';

export function meanField(labels, materials, study, recipe) {
  return load(labels, materials, { type: 'mean-field', ...study }, recipe);
}

export function reduced(labels, materials, study, recipe) {
  return load(labels, materials, { type: 'reduced-model', savedSteps: 0, ...study }, recipe);
}

/** Whatever its status. */
export function attempt(labels, materials, study) {
  return runLoad(loadProject(labels, materials, { type: 'mean-field', ...study }));
}

/** The steps of a model with exact fractions and shapes, which no voxels give. The first material is the matrix. */
export async function followModel(model, [matrix, inclusion], fraction, path, shape = sphere) {
  const phases = [
    { law: engineLawOf(matrix), fraction: 1 - fraction, shape: sphere },
    { law: engineLawOf(inclusion), fraction, shape },
  ];
  const job = { ...model, phases, path: engineSegments(pathSchema.parse(path)), temperature: 293.15 };
  const { converged, steps } = await new Engine({ threads: 1 }).run('mean-field', job);
  if (!converged) throw new Error(`The model stopped after ${steps.length} steps.`);
  return steps;
}

/** The voxels nearest to the centres, as many as the fraction asks for. `distance` takes a voxel's centre. */
export function nearest(size, fraction, distance) {
  const distances = cell(size, (...place) => distance(place.map((part) => part + 0.5)), Float64Array).values;
  const limit = distances.toSorted()[Math.round(fraction * distances.length) - 1];
  return { size, values: Uint8Array.from(distances, (value) => Number(value <= limit)) };
}

export function fibreArray(n, fraction) {
  return nearest([n, n, 1], fraction, ([x, y]) => Math.hypot(x - n / 2, y - n / 2));
}

/** Equal spheres in a periodic cube, placed at random with a gap of a tenth of their radius. */
export function randomSpheres(n, count, fraction, seed = 1) {
  const [random, radius] = [randomFrom(seed), n * Math.cbrt((3 * fraction) / (4 * Math.PI * count))];
  const apart = (one, other) =>
    Math.hypot(...one.map((part, axis) => n / 2 - Math.abs(n / 2 - Math.abs(part - other[axis]))));
  const centres = [];
  while (centres.length < count) {
    const centre = [0, 1, 2].map(() => n * random());
    if (centres.every((other) => apart(centre, other) > 2.1 * radius)) centres.push(centre);
  }
  return nearest([n, n, n], fraction, (place) => Math.min(...centres.map((centre) => apart(place, centre))));
}

/** To +strain along x, and then to and fro, at a rate of 0.001/s. */
export function ramps(strain, count, steps) {
  return Array.from({ length: count }, (_, ramp) => ({
    strain: { xx: ramp % 2 === 0 ? strain : -strain },
    steps: ramp === 0 ? steps / 2 : steps,
    time: (ramp === 0 ? 1000 : 2000) * strain,
  }));
}

/** Mercier et al. 2019: the soft material, then the hard one. */
export function mercierMaterials(changes = {}) {
  const shared = { law: 'perzyna', poisson: 0.3, hardening: 5000, kinematicHardening: 10_000, referenceRate: 3e-4 };
  return [100, 500].map((size) => ({
    ...shared,
    rateExponent: 0.1,
    young: 1000 * size,
    yieldStress: size,
    ...changes,
  }));
}

/** Barral et al. 2019: the metal, then the fibre. */
export const barralMaterials = [
  { young: 75_000, poisson: 0.3, yieldStress: 75, powerHardening: { modulus: 416, exponent: 0.3895 } },
  { young: 400_000, poisson: 0.2 },
];

/** Cheng et al. 2017, in units of the yield stress. Their power law is given as a table. */
export function chengMetal({ young = 300, exponent, kinematic = 0 } = {}) {
  const rows = Array.from({ length: 400 }, (_, row) => [Math.expm1(row / 40) / young, Math.exp(row / 40 / exponent)]);
  return { young, poisson: 0.3, yieldStress: 1, kinematicHardening: kinematic, hardeningTable: exponent && rows };
}

/**
 * The first cell of Sepe et al. 2013, whose inclusion is 4 × 4 elements of their mesh. With two `rows` to the mm it can
 * be centred. `corner` is where it starts, in pixels.
 */
export function sepeCell(rows, [left, bottom] = [4, Math.floor(2.5 * rows)]) {
  const labels = cell([12, 9 * rows, 1], (x, y) =>
    Number(x >= left && x < left + 4 && y >= bottom && y < bottom + 4 * rows),
  );
  return { labels, recipe: { voxelSize: [1.25, 1 / rows, 1] } };
}

export function sepeMaterials(yieldStress = Math.sqrt(6)) {
  return [
    { young: 2500, poisson: 0.15, yieldStress, hardening: 1 },
    { young: 25_000, poisson: 0.15 },
  ];
}

/** Their loads A and B. */
export const sepeLoads = [0, 0.005].map((yy) => [{ strain: { xx: 0.005, yy, xy: 0 }, steps: 20 }]);

/** The bending stiffness of their fully integrated elements, over that of hourglass control. */
export const sepeHourglass = 1 / (1 - 0.15) + 1 / 2;

/** The stress xx at the end of load A, then xx and yy at the end of B. `solve` is `load` or `reduced`. */
export async function sepeStresses(solve, { labels, recipe }, study, yieldStress) {
  const settings = { slice: 'plane-stress', savedSteps: 0, ...study };
  const end = async (path) => (await solve(labels, sepeMaterials(yieldStress), { ...settings, path }, recipe)).last;
  return [(await end(sepeLoads[0])).stress[0], ...(await end(sepeLoads[1])).stress.slice(0, 2)];
}

/** The real scan, with iron as label 0 and graphite as label 1. */
export function castIron() {
  const values = Uint8Array.from(readFileSync(data('scans/cast-iron-100/ggg40_100.raw')), (grey) =>
    Number(grey === 87),
  );
  return { size: [100, 100, 100], values };
}

/** The elastic constants are those that the scan is published with. */
export const ironAndGraphite = [
  { young: 210_000, poisson: 0.3, yieldStress: 300, hardening: 1000, kinematicHardening: 2000 },
  { young: 39_700, poisson: 0.2225 },
];

export const plasticCycle = { test: 'cycles', direction: 'z', strain: 0.005, cycles: 1 };
