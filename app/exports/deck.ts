// The voxel model as an input deck for Abaqus and CalculiX: a brick for each solid voxel, pulled along one axis.
import { join } from 'node:path';
import { formatNumber } from '../common/format';
import { axes, axisNames, perAxis, product, type Axis, type Triple } from '../common/geometry';
import type { ElasticTest } from '../studies/core/elastic-test';
import { supportsOf, type Nodes, type Supports } from './deck-supports';
import { cardName, comment, materialCard, real } from './material-card';
import type { Exporter } from './source';
import { writeStream } from './volumes';
import { forElasticStudies, modelRemarks, noModel, voxelModelOf, type VoxelModel } from './voxel-model';

const brickCorners: Triple[] = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [1, 1, 1],
  [0, 1, 1],
];

function* placesIn([width, height, depth]: Triple, wanted: (offset: number) => boolean): Generator<Triple> {
  for (let z = 0, offset = 0; z < depth; z++)
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (wanted(offset++)) yield [x, y, z];
}

function cornersOf(voxel: Triple, { numberOf }: Pick<Nodes, 'numberOf'>): number[] {
  return brickCorners.map((corner) => numberOf(perAxis((axis) => voxel[axis] + corner[axis])));
}

/** A node's number follows from its place, so the numbers have gaps where the pores are. */
function nodesOf({ size, values }: VoxelModel): Nodes {
  const grid = perAxis((axis) => size[axis] + 1);
  const numberOf = ([x, y, z]: Triple): number => 1 + x + grid[0] * (y + grid[1] * z);
  const used = new Uint8Array(product(grid));
  for (const voxel of placesIn(size, (offset) => values[offset] > 0))
    for (const number of cornersOf(voxel, { numberOf })) used[number - 1] = 1;
  const controls = perAxis((axis) => used.length + 1 + axis);
  return { size, numberOf, controls, all: () => placesIn(grid, (offset) => used[offset] > 0) };
}

function* meshLines(model: VoxelModel, nodes: Nodes): Generator<string> {
  const { size, spacing, from, values, materials } = model;
  const line = (number: number, place: Triple): string =>
    `${number},${axes.map((axis) => Number(((from[axis] + place[axis]) * spacing[axis]).toPrecision(12))).join()}\n`;
  yield '*NODE, NSET=SPECIMEN\n';
  for (const place of nodes.all()) yield line(nodes.numberOf(place), place);
  yield '*NODE, NSET=CONTROLS\n';
  for (const number of nodes.controls) yield line(number, size);
  let element = 0;
  for (const [position, material] of materials.entries()) {
    if (!values.includes(position + 1)) continue;
    const name = `${cardName(material.name)}_${position + 1}`;
    yield `*ELEMENT, TYPE=C3D8, ELSET=${name}\n`;
    for (const voxel of placesIn(size, (offset) => values[offset] === position + 1))
      yield `${++element},${cornersOf(voxel, nodes).join()}\n`;
    yield `${materialCard(name, material.stiffness)}*SOLID SECTION, ELSET=${name}, MATERIAL=${name}\n`;
  }
}

function* supportLines({ held, equations }: Supports): Generator<string> {
  yield '*EQUATION\n';
  for (const terms of equations) {
    const written = terms.map(([node, direction, factor]) => `${node},${direction + 1},${factor}.`);
    // A line holds four terms.
    yield `${terms.length}\n${written.slice(0, 4).join()}\n${written.length > 4 ? `${written.slice(4).join()}\n` : ''}`;
  }
  yield '*BOUNDARY\n';
  for (const [node, direction] of held) yield `${node},${direction + 1},${direction + 1}\n`;
}

/** Along the axis that the study loads most, with its stress, or with 1 MPa under a shear. */
function testOf(
  { stresses, moduli, area: section }: ElasticTest,
  { size, spacing }: VoxelModel,
): Record<'length' | 'area' | 'stress' | 'modulus', number> & { axis: Axis } {
  const [axis] = axes
    .filter((along) => moduli[along] > 0)
    .sort((left, right) => Math.abs(stresses[right]) - Math.abs(stresses[left]))
    .concat(2);
  const lengths = perAxis((along) => size[along] * spacing[along]);
  const area = section ?? product(lengths) / lengths[axis];
  return { axis, length: lengths[axis], area, stress: stresses[axis] || 1, modulus: moduli[axis] };
}

/** A stream is slow with a write for each line. */
function* inPieces(...parts: Iterable<string>[]): Generator<string> {
  let piece = '';
  for (const lines of parts) {
    for (const line of lines) {
      piece += line;
      if (piece.length < 2 ** 16) continue;
      yield piece;
      piece = '';
    }
  }
  yield piece;
}

export const exportDeck: Exporter = (source, folder) =>
  forElasticStudies(source, async (study) => {
    const [model, { elasticTest, stem }] = [await voxelModelOf(study), study];
    if (!model) return [noModel];
    const { axis, length, area, stress, modulus } = testOf(elasticTest, model);
    if (modulus === 0) return ['the specimen carries no pull along an axis, so it has no deck.'];
    const [nodes, { name, version, scan }] = [nodesOf(model), source.results];
    const control = nodes.controls[axis];
    const head = [
      `${name}: voxel model with the ${elasticTest.boundary} boundary, by Tomomech ${version}.`,
      `Lengths are in ${scan.lengthUnit}, and stresses in MPa. A mean stress of ${formatNumber(stress, 6)} MPa acts along ${axisNames[axis]}.`,
      `The modulus is ${real(stress * length)} over U${axis + 1} of node ${control}. Tomomech found ${formatNumber(modulus, 6)} MPa.`,
    ];
    const step = ['*STEP', '*STATIC', '*CLOAD', `${control},${axis + 1},${real(stress * area)}`];
    const outputs = ['*NODE PRINT, NSET=CONTROLS', 'U', '*NODE FILE', 'U', '*EL FILE', 'S', '*END STEP'];
    const supports = supportsOf(nodes, elasticTest.boundary, axis, elasticTest.isBonded);
    const lines = inPieces(
      head.map(comment),
      meshLines(model, nodes),
      supportLines(supports),
      [...step, ...outputs].map((line) => `${line}\n`),
    );
    await writeStream(join(folder, `${stem}.model.inp`), 60 * product(model.size), lines);
    return modelRemarks(source, study);
  });
