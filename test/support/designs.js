// Projects on designs and on their simulated prints, and design files made by hand.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProject } from '../../app/project/runner';
import { scratch } from './files.js';
import { pipelineOf } from './solve.js';

/** The PA12 of Lucarini, Cobian, Voitus and Segurado (2021). */
export const polyamide = { law: 'elastic', young: 1700, poisson: 0.4 };
const phases = [
  { label: 0, name: 'air', material: 'void' },
  { label: 1, name: 'solid', material: polyamide },
];

export const cubicDiagonal = { kind: 'cubic-diagonal', cellSize: 6.2, strutDiameter: 0.9 };
export const octet = { kind: 'octet', cellSize: 1, strutDiameter: 2 * 0.04657 };

export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function designPipeline(design, files = {}, studies = []) {
  const recipe = { scan: { design }, segment: { method: 'threshold', values: [127] }, phases, grid: { boxel: 1 } };
  return pipelineOf({ ...recipe, studies }, folderWith(files));
}

export async function densityOf(design, files) {
  return (await designPipeline(design, files).scan()).design.relativeDensity;
}

export async function solveDesign(design, files, study = { tolerance: 1e-6 }) {
  const pipeline = designPipeline(design, files, [{ type: 'stiffness', scheme: 'rotated', ...study }]);
  const { results } = await runProject(pipeline);
  const { stiffness, engineering } = results.studies.stiffness;
  return {
    density: results.phases[1].fraction,
    stiffness,
    young: engineering.young[2],
    poisson: engineering.poisson.xz,
  };
}

/** The lattice study of a simulated print, with the truth of the simulation. */
export async function inspectPrint(simulate, study = {}, { files = {}, ...recipe } = {}) {
  const pipeline = pipelineOf(
    {
      scan: { simulate: { kind: 'design', ...simulate } },
      phases,
      studies: [{ type: 'lattice', design: simulate.design, mechanics: false, ...study }],
      ...recipe,
    },
    folderWith(files),
  );
  const { results, studies } = await runProject(pipeline);
  const { defects, spacing } = results.scan;
  return { ...results.studies.lattice, outcome: studies[0].outcome, truth: defects, voxel: spacing[0] };
}

export function numbersOf({ struts }, state) {
  return struts.rows
    .filter((row) => row.state === state)
    .map(({ number }) => number)
    .sort((left, right) => left - right);
}

/** In voxels: the worst error of a mean or least diameter, over the struts that join their nodes. */
export function worstDiameterError({ struts, truth, voxel }) {
  const errors = struts.rows
    .filter(({ number }) => !truth.missing.includes(number) && !truth.broken.includes(number))
    .flatMap(({ number, designedDiameter, meanDiameter, leastDiameter }) => {
      const printed = designedDiameter * (truth.thin.includes(number) ? 0.6 : 1);
      return [meanDiameter, leastDiameter].map((found) => Math.abs(found - printed) / voxel);
    });
  return Math.max(...errors);
}

/** Twelve triangles with their normals outward. */
export function boxFacets(low, high) {
  return [0, 1, 2].flatMap((axis) =>
    [low, high].flatMap((side) => {
      const corner = (first, second) => {
        const point = [...side];
        point[(axis + 1) % 3] = [low, high][first][(axis + 1) % 3];
        point[(axis + 2) % 3] = [low, high][second][(axis + 2) % 3];
        return point;
      };
      const ring = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
      if (side === low) ring.reverse();
      return [ring.slice(0, 3), [ring[0], ring[2], ring[3]]];
    }),
  );
}

export function asciiStl(facets) {
  const facet = (corners) =>
    `facet normal 0 0 0\n outer loop\n${corners.map((corner) => `  vertex ${corner.join(' ')}\n`).join('')} endloop\nendfacet\n`;
  return `solid part\n${facets.map(facet).join('')}endsolid part\n`;
}

/** Its header begins with "solid", as those of many CAD programs do. */
export function binaryStl(facets) {
  const bytes = Buffer.alloc(84 + 50 * facets.length);
  bytes.write('solid part');
  bytes.writeUInt32LE(facets.length, 80);
  facets.forEach((corners, facet) =>
    corners.flat().forEach((value, at) => bytes.writeFloatLE(value, 96 + 50 * facet + 4 * at)),
  );
  return bytes;
}
