// Load studies on generated cells, and the cells and materials of the papers.
import { wholeRegion } from '../../app/common/geometry';
import { Engine } from '../../app/engine/engine';
import { runProject } from '../../app/project/runner';
import { fieldJob } from '../../app/studies/core/fields';
import { cell, writeProject } from './cells.js';
import { scratch } from './files.js';
import { pipelineAt } from './solve.js';

export const schemes = ['hourglass', 'hex8', 'rotated', 'staggered', 'spectral'];
export const aluminium = { law: 'j2', young: 70_000, poisson: 0.3, yieldStress: 200, hardening: 1000 };
export const ceramic = { young: 400_000, poisson: 0.2 };

export function loadProject(labels, materials, study, recipe = {}) {
  const bare = study.type === 'part' ? {} : { errorBudget: false };
  return writeProject(scratch(), labels, materials, {
    ...recipe,
    studies: [{ id: 'it', type: 'load', ...bare, ...study }],
  });
}

/** The study's result, with its `last` step and the voxels of a `field` at a saved step. */
export async function runLoad(path, options = { threads: 1 }) {
  const { results, studies } = await runProject(await pipelineAt(path, options));
  const field = async (name, step = -1) => {
    const quantity = studies[0].outcome.fields.quantities.find((candidate) => candidate.name === name);
    return (await new Engine().load(...fieldJob(quantity, wholeRegion(quantity.box.size), { step }))).values;
  };
  const [result] = Object.values(results.studies);
  return { ...result, last: result.steps?.at(-1), field };
}

/** Throws unless the study ends well. */
export async function load(labels, materials, study, { threads = 1, ...recipe } = {}) {
  const result = await runLoad(loadProject(labels, materials, study, recipe), { threads });
  if (result.status !== 'ok') throw new Error(`${result.status}: ${result.warnings.join(' ')}`);
  return result;
}

/** All six mean strains are prescribed. */
export function confined(strain, more = {}) {
  return { strain: { xx: 0, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0, ...strain }, ...more };
}

export function stresses({ steps }, entry) {
  return steps.map(({ stress }) => stress[entry]);
}

/** The largest difference of two curves, over the largest stress of the expected one. */
export function curveGap(actual, expected) {
  const [found, wanted] = [actual, expected].map(({ steps }) => steps.flatMap(({ stress }) => stress));
  if (found.length !== wanted.length) return Infinity;
  return Math.max(...wanted.map((value, at) => Math.abs(found[at] - value))) / Math.max(...wanted.map(Math.abs));
}

/** Moulinec and Suquet 1998: the matrix, then the fibre. */
export function fibreMaterials(matrix = {}) {
  return [
    { young: 68_900, poisson: 0.35, ...matrix },
    { young: 400_000, poisson: 0.23 },
  ];
}

const fibreFraction = 0.475;

export function squareArray(n, radius = Math.sqrt(fibreFraction / Math.PI)) {
  return cell([n, n, 1], (x, y) => Number(Math.hypot((x + 0.5) / n - 0.5, (y + 0.5) / n - 0.5) < radius));
}

/** Its pixels are √3/2 by 1. */
export function hexagonalArray(n) {
  const [width, radius] = [Math.sqrt(3), Math.sqrt((fibreFraction * Math.sqrt(3)) / (2 * Math.PI))];
  return cell([2 * n, n, 1], (column, row) => {
    const [x, y] = [Math.abs(((column + 0.5) / (2 * n) - 0.5) * width), Math.abs((row + 0.5) / n - 0.5)];
    return Number(Math.min(Math.hypot(x, y), Math.hypot(x - width / 2, y - 0.5)) < radius);
  });
}

/** Tension across the fibres, at 0° or 45°, to 1 % along it. */
export function transverse(degrees, steps = 20) {
  return { preset: { direction: degrees === 0 ? 'x' : [1, 1, 0], strain: 0.01, steps }, savedSteps: 0 };
}

export const original = { scheme: 'spectral', solver: 'basic' };
