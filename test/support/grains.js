// Crystals, rotations and projects for the tests of grains and fibres. The rotations share no code with the application.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readVolume } from '../../app/engine/volume-file';
import { runProject } from '../../app/project/runner';
import { seededRandom } from '../../app/scans/simulated/simulate';
import { specimens } from '../../app/scans/simulated/specimens';
import { cell, writeProject } from './cells.js';
import { scratch } from './files.js';
import { pipelineAt, pipelineOf } from './solve.js';

export const copper = { cubic: { c11: 168_000, c12: 121_000, c44: 75_000 } };
/** Nguyen 2019: λ = 1, μ₁ = 1 and μ₂ = 2. */
export const unitCrystal = { cubic: { c11: 3, c12: 1, c44: 2 } };
export const carbon = {
  fibre: { along: 230_000, across: 15_000, shear: 15_000, poissonAlong: 0.2, poissonAcross: 0.3 },
};

export function slipping(lattice, more = {}) {
  return {
    law: 'crystal',
    ...copper,
    slip: { lattice, strength: 50 },
    referenceRate: 1e-3,
    rateExponent: 0.02,
    ...more,
  };
}

export const block = (size) => cell(size, () => 0);

const three = [0, 1, 2];
const pairs = [[0, 0], [1, 1], [2, 2], [1, 2], [0, 2], [0, 1]]; // prettier-ignore
const entryOf = (i, j) => (i === j ? i : 6 - i - j);
const sumOver = (term) => term(0) + term(1) + term(2);

export const dot = (left, right) => sumOver((axis) => left[axis] * right[axis]);
export const unit = (vector) => vector.map((part) => part / Math.hypot(...vector));

/** Rodrigues' formula. */
export function turnAbout(axis, degrees) {
  const [n, angle] = [unit(axis), (degrees * Math.PI) / 180];
  const skew = [[0, -n[2], n[1]], [n[2], 0, -n[0]], [-n[1], n[0], 0]]; // prettier-ignore
  return three.map((i) =>
    three.map(
      (j) => Math.cos(angle) * Number(i === j) + Math.sin(angle) * skew[i][j] + (1 - Math.cos(angle)) * n[i] * n[j],
    ),
  );
}

export function bunge([first, tilt, last]) {
  return [turnAbout([0, 0, 1], first), turnAbout([1, 0, 0], tilt), turnAbout([0, 0, 1], last)].reduce((left, right) =>
    three.map((i) => three.map((j) => sumOver((k) => left[i][k] * right[k][j]))),
  );
}

/** Of the six components of a symmetric tensor. */
export function turnComponents(turn, components) {
  return pairs.map(([i, j]) => sumOver((k) => sumOver((l) => turn[i][k] * turn[j][l] * components[entryOf(k, l)])));
}

export function turnStiffness(turn, stiffness) {
  const half = stiffness.map((row) => turnComponents(turn, row));
  return pairs.map((_, column) =>
    turnComponents(
      turn,
      half.map((row) => row[column]),
    ),
  );
}

export function cubicMatrix({ cubic: { c11, c12, c44 } }) {
  return pairs.map((_, i) => pairs.map((__, j) => (i === j ? (i < 3 ? c11 : c44) : Math.max(i, j) < 3 ? c12 : 0)));
}

export function named(components) {
  return Object.fromEntries(['xx', 'yy', 'zz', 'yz', 'xz', 'xy'].map((name, entry) => [name, components[entry]]));
}

/** The project of phases that are numbered from 0. `files` holds the texts of further files, by their names. */
export function orientedProject(labels, phases, studies, { files = {}, ...recipe } = {}) {
  const numbered = phases.map((phase, label) => ({ label, ...phase }));
  const path = writeProject(scratch(), labels, [], { phases: numbered, studies, ...recipe });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dirname(path), name), text);
  return path;
}

/** The result of each study, with its `outcome`. */
export async function runStudies(labels, phases, studies, { threads = 1, ...recipe } = {}) {
  const withIds = studies.map((study, position) => ({ id: `study-${position}`, ...study }));
  const run = await runProject(await pipelineAt(orientedProject(labels, phases, withIds, recipe), { threads }));
  return run.studies.map(({ settings, outcome }) => ({ ...run.results.studies[settings.id], outcome }));
}

/** Throws unless every study ends well. */
export async function solveStudies(...project) {
  const results = await runStudies(...project);
  const failed = results.find(({ status }) => status !== 'ok');
  if (failed) throw new Error(`${failed.type} ${failed.status}: ${failed.warnings.join(' ')}`);
  return results;
}

/** For a scan of grain numbers from 1, with Bunge angles in degrees for each: its one phase, and the rest of its recipe. */
export function measuredGrains(material, angles) {
  const rows = angles.map((row, grain) => [grain + 1, ...row].join());
  return {
    phases: [{ label: 1, name: 'metal', material, orientation: { source: 'table', path: 'grains.csv' } }],
    recipe: {
      segment: { method: 'threshold', values: [0] },
      files: { 'grains.csv': ['grain,phi1 (deg),Phi (deg),phi2 (deg)', ...rows].join('\n') },
    },
  };
}

/** The fibre whose axis passes nearest to a place of the periodic unit cube. */
function nearestFibre(fibres, place) {
  const distanceTo = ({ start, end, direction }) => {
    const middle = three.map((axis) => (start[axis] + end[axis]) / 2);
    const way = three.map((axis) => place[axis] - middle[axis] - Math.round(place[axis] - middle[axis]));
    const half = Math.hypot(...three.map((axis) => end[axis] - middle[axis]));
    const along = Math.max(-half, Math.min(half, dot(way, direction)));
    return Math.hypot(...three.map((axis) => way[axis] - along * direction[axis]));
  };
  const distances = fibres.map(distanceTo);
  return fibres[distances.indexOf(Math.min(...distances))];
}

/** How far the directions that the solvers get lie from those of the simulated short fibres, in degrees. */
export async function fibreErrors(n, radius) {
  const pipeline = pipelineOf({
    scan: { simulate: { kind: 'short-fibres', seed: 1, size: n } },
    segment: { method: 'threshold', values: [150] },
    phases: [{ label: 1, material: carbon, orientation: { source: 'fibres', radius } }],
  });
  const { classes, parts, maps } = await pipeline.oriented();
  const fibres = specimens['short-fibres'].shapes(seededRandom(1)).map(({ start, end }) => ({
    ...{ start, end, sum: [0, 0, 0], voxels: 0 },
    direction: unit(three.map((axis) => end[axis] - start[axis])),
  }));
  const degreesOff = (found, { direction }) =>
    (Math.acos(Math.min(1, Math.abs(dot(found, direction)))) * 180) / Math.PI;
  let [total, voxels] = [0, 0];
  (await readVolume(classes.path)).values.forEach((position, at) => {
    const found = parts[position].rotation?.map((row) => row[2]);
    if (!found) return;
    const fibre = nearestFibre(
      fibres,
      [1, n, n * n].map((stride) => ((Math.floor(at / stride) % n) + 0.5) / n),
    );
    fibre.sum = three.map((axis) => fibre.sum[axis] + Math.sign(dot(found, fibre.direction)) * found[axis]);
    fibre.voxels++;
    [total, voxels] = [total + degreesOff(found, fibre), voxels + 1];
  });
  const meanProduct = (i, j) =>
    fibres.reduce((sum, fibre) => sum + fibre.voxels * fibre.direction[i] * fibre.direction[j], 0) / voxels;
  return {
    worstFibre: Math.max(...fibres.map((fibre) => degreesOff(unit(fibre.sum), fibre))),
    meanVoxel: total / voxels,
    tensor: maps[1].measured.tensor,
    exactTensor: three.map((i) => three.map((j) => meanProduct(i, j))),
  };
}

/** Sharma et al. 2020. */
export const ferrite = {
  law: 'crystal',
  cubic: { c11: 233_000, c12: 135_000, c44: 118_000 },
  slip: {
    lattice: 'bcc',
    strength: 95,
    saturation: 222,
    strength211: 97,
    saturation211: 412,
    hardening: 1000,
    hardeningExponent: 2.25,
  },
  referenceRate: 1e-3,
  rateExponent: 0.05,
};

/**
 * A strip of four grains with the constants of Sharma et al. 2020, pulled along x until it parts. Their layout is only
 * drawn, so this one has the same neighbours: a notch leads into 1|4, which goes on as 1|2 and forks around grain 3.
 */
export async function partedGrains(n, material = ferrite) {
  const grainAt = (column, row) => {
    const [x, y] = [(column + 0.5) / n - 0.5, (row + 0.5) / n];
    if (row === n - 1 || y < 0.15 - 2 * Math.abs(x)) return 0;
    if (y > 0.7 + 1.5 * Math.abs(x)) return 3;
    return x < 0 ? 1 : y < 0.35 ? 4 : 2;
  };
  const { phases, recipe } = measuredGrains(material, [[5, 0, 0], [0, 0, 0], [0, 5, 0], [10, 0, 0]]); // prettier-ignore
  const band = Math.max(0.081, 2 / n);
  const study = {
    ...{ type: 'fracture', model: 'decohesion', band, length: 0.02, savedSteps: 1 },
    interfaces: [
      { between: ['metal'], strength: 340, crackEnergy: (340 * 0.0045 * band) / 3, openingRate: 100 * band },
    ],
    path: [{ strain: { xx: 0.02, zz: 0, yz: 0, xz: 0, xy: 0 }, steps: 100, time: 20 }],
  };
  const all = [{ material: 'void' }, ...phases];
  const [result] = await solveStudies(cell([n, n, 1], grainAt), all, [study], { ...recipe, voxelSize: 1 / n });
  const { values } = await readVolume(result.outcome.fields.quantities[0].map.volume);
  const reach = Math.ceil((band * n) / 2);
  const around = Array.from({ length: (2 * reach + 1) ** 2 }, (_, at) => [
    (at % (2 * reach + 1)) - reach,
    Math.floor(at / (2 * reach + 1)) - reach,
  ]);
  const grainsNear = (at) =>
    [...new Set(around.map(([x, y]) => grainAt((at % n) + x, Math.floor(at / n) + y)))]
      .filter(Boolean)
      .sort()
      .join('|');
  const broken = [...values.keys()].filter((at) => values[at] > 0.9);
  const [x, y] = result.crack.origin.voxel;
  return { ...result, brokenBetween: new Set(broken.map(grainsNear)), firstBetween: grainsNear(x + n * y) };
}
