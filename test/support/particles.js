// Packings, foams and fibres whose every member is known, and the studies that should find them.
import { cross, dot } from '../../app/common/geometry';
import { runProject } from '../../app/project/runner';
import { recordRows } from '../../app/studies/core/records';
import { cell, randomFrom } from './cells.js';
import { pipelineOn } from './imaging.js';
import { normalFrom } from './phantoms.js';

const minus = (left, right) => left.map((part, axis) => part - right[axis]);
const along = (start, way, share) => start.map((part, axis) => part + share * way[axis]);

/** The outcome of one study of a volume with the labels 0 (pore) and 1 (solid), with the rows of its table. */
export async function measure(volume, study, { threads, ...recipe } = {}) {
  const phases = [
    { label: 0, name: 'pore', material: 'void' },
    { label: 1, name: 'solid', material: { young: 70_000, poisson: 0.3 } },
  ];
  const pipeline = pipelineOn(volume, {
    ...{ segment: { method: 'labels' }, phases, ...recipe },
    studies: [{ id: 'it', ...study }],
  });
  if (threads) pipeline.runtime.engine = pipeline.runtime.engine.withThreads(threads);
  const { results, studies } = await runProject(pipeline);
  const [{ outcome }] = studies;
  const [headings, ...cells] = outcome.records ? await recordRows(outcome.records) : [];
  const rows = cells.map((row) => Object.fromEntries(row.map((value, at) => [headings[at].split(' (')[0], value])));
  return { ...results.studies.it, rows, outcome, pipeline };
}

/** Calls `visit(offset, centre)` for the voxels of a box. */
function forBox(size, least, most, visit) {
  const [first, end] = [
    least.map((place) => Math.max(0, Math.floor(place))),
    most.map((place, axis) => Math.min(size[axis], place + 1)),
  ];
  for (let z = first[2]; z < end[2]; z++)
    for (let y = first[1]; y < end[1]; y++)
      for (let x = first[0]; x < end[0]; x++) visit((z * size[1] + y) * size[0] + x, [x + 0.5, y + 0.5, z + 0.5]);
}

/** Label 1 fills the balls. `seen` are those with the 14 voxels that a particle needs. */
export function ballsIn(size, balls) {
  const volume = cell(size, () => 0);
  const seen = balls.filter(({ centre, radius }) => {
    let voxels = 0;
    const [least, most] = [-1, 1].map((sign) => centre.map((place) => place + sign * radius));
    forBox(size, least, most, (offset, place) => {
      if (Math.hypot(...minus(place, centre)) < radius) voxels += volume.values[offset] = 1;
    });
    return voxels >= 14;
  });
  return { ...volume, seen };
}

/** A cut from a packing that fills `share`. Its balls overlap by 4 % of their radii, as in a blurred scan. */
export function packing({ side, radii: [least, most], share = 0.6, seed = 1 }) {
  const [random, period, balls] = [randomFrom(seed), side + 2 * most, []];
  for (let filled = 0; filled < share * period ** 3;) {
    balls.push({ centre: [0, 1, 2].map(() => period * random()), radius: least * (most / least) ** random() });
    filled += (4 / 3) * Math.PI * balls.at(-1).radius ** 3;
  }
  const wayOf = (one, other) =>
    minus(one.centre, other.centre).map((part) => part - period * Math.round(part / period));
  let pairs;
  for (let round = 0; round < 150; round++) {
    const isNear = (one, other) => Math.hypot(...wayOf(one, other)) < one.radius + other.radius + most;
    if (round % 25 === 0 || round === 5)
      pairs = balls.flatMap((one, rank) =>
        balls.slice(0, rank).flatMap((other) => (isNear(one, other) ? [[one, other]] : [])),
      );
    for (const [one, other] of pairs) {
      const way = wayOf(one, other);
      const overlap = (0.96 * (one.radius + other.radius)) / Math.sqrt(dot(way, way)) - 1;
      if (overlap > 0)
        [one.centre, other.centre] = [along(one.centre, way, 0.6 * overlap), along(other.centre, way, -0.6 * overlap)];
    }
  }
  const placed = balls.map(({ centre, radius }) => ({
    centre: centre.map((place) => place - period * Math.floor(place / period) - most),
    radius,
  }));
  return { ...ballsIn([side, side, side], placed), diameters: balls.map(({ radius }) => 2 * radius) };
}

/**
 * A ball of Voronoi foam in a solid cube, so that no cell is cut. Label 1 is its walls, or only their edges if it is open.
 * `cells` is their count.
 */
export function foam({ side, apart, wall, isOpen = false, seed = 1 }) {
  const [random, seeds] = [randomFrom(seed), []];
  for (let attempt = 0; attempt < 20_000; attempt++) {
    const place = [0, 1, 2].map(() => (side + apart) * random() - apart / 2);
    if (seeds.every((other) => Math.hypot(...minus(place, other)) > apart)) seeds.push(place);
  }
  const nearest = Array.from({ length: side ** 3 }, () => []);
  seeds.forEach((centre, own) => {
    const [least, most] = [-1, 1].map((sign) => centre.map((place) => place + sign * 1.4 * apart));
    forBox([side, side, side], least, most, (offset, place) => {
      const way = minus(place, centre);
      nearest[offset].push([dot(way, way), own]);
    });
  });
  const isKept = seeds.map((centre) => centre.every((place) => place > 0.9 * apart && place < side - 0.9 * apart));
  const values = Uint8Array.from(nearest, (found) => {
    const [[squares, own], ...others] = found.sort((one, other) => one[0] - other[0]).slice(0, 5);
    const depths = others.map(
      ([more, other]) => (more - squares) / (2 * Math.hypot(...minus(seeds[own], seeds[other]))),
    );
    return Number(!isKept[own] || depths.filter((depth) => depth < wall / 2).length >= (isOpen ? 2 : 1));
  });
  return { size: [side, side, side], values, cells: isKept.filter(Boolean).length };
}

/** The distance between two segments, by going to and fro between their nearest points. */
function gapOf(one, other) {
  const nearestOn = ({ start, way }, place) =>
    along(start, way, Math.min(1, Math.max(0, dot(minus(place, start), way) / dot(way, way))));
  let [first, second] = [along(one.start, one.way, 0.5)];
  for (let round = 0; round < 12; round++) first = nearestOn(one, (second = nearestOn(other, first)));
  return Math.hypot(...minus(first, second));
}

/** Each voxel's share of cylinders with flat ends. */
export function cylindersIn(size, cylinders, diameter) {
  const { values } = cell(size, () => 0, Float32Array);
  const ramp = (depth) => Math.min(1, Math.max(0, depth + 0.5));
  for (const { start, way } of cylinders) {
    const [end, length] = [along(start, way, 1), Math.hypot(...way)];
    const [least, most] = [Math.min, Math.max].map((pick, side) =>
      start.map((place, axis) => pick(place, end[axis]) + (2 * side - 1) * diameter),
    );
    forBox(size, least, most, (offset, place) => {
      const from = minus(place, start);
      const height = dot(from, way) / length;
      const share =
        ramp(diameter / 2 - Math.sqrt(Math.abs(dot(from, from) - height ** 2))) * ramp(height) * ramp(length - height);
      values[offset] = Math.min(1, values[offset] + share);
    });
  }
  return { size, values };
}

/** A cut from straight fibres that may touch but do not cross. `spread` scales the parts of their directions. */
export function fibreMat({ side, diameter, lengths: [least, most], share = 0.13, spread = [1, 1, 1], seed = 1 }) {
  const [random, normal, fibres, period] = [randomFrom(seed), normalFrom(seed + 1000), [], Math.max(side, 2.2 * most)];
  const wrapped = (part) => part - period * Math.round(part / period);
  const isClear = ({ middle, way, length }, other) => {
    const [x, y, z] = [
      wrapped(other.middle[0] - middle[0]),
      wrapped(other.middle[1] - middle[1]),
      wrapped(other.middle[2] - middle[2]),
    ];
    if (x * x + y * y + z * z > ((length + other.length) / 2 + diameter) ** 2) return true;
    const across = cross(way, other.way);
    if (dot([x, y, z], across) ** 2 > diameter ** 2 * dot(across, across)) return true;
    return (
      gapOf(
        { start: along([0, 0, 0], way, -0.5), way },
        { start: along([x, y, z], other.way, -0.5), way: other.way },
      ) >= diameter
    );
  };
  for (let filled = 0; filled < share * period ** 3;) {
    const [length, direction] = [least + (most - least) * random(), spread.map((scale) => scale * normal())];
    const fibre = { length, way: direction.map((part) => (length * part) / Math.hypot(...direction)) };
    // It keeps its length and direction until it finds room, so that the long ones are not lost.
    do fibre.middle = [0, 1, 2].map(() => period * random());
    while (!fibres.every((other) => isClear(fibre, other)));
    fibres.push(fibre);
    filled += (Math.PI / 4) * diameter ** 2 * length;
  }
  const copies = fibres.flatMap(({ middle, way }) =>
    Array.from({ length: 27 }, (_, copy) => {
      const steps = [copy % 3, Math.floor(copy / 3) % 3, Math.floor(copy / 9)].map((step) => step - 1);
      return { start: along(along(middle, steps, period), way, -0.5), way };
    }),
  );
  const total = fibres.reduce((sum, { length }) => sum + length, 0);
  return {
    ...cylindersIn([side, side, side], copies, diameter),
    meanLength: total / fibres.length,
    alongX: fibres.reduce((sum, { way, length }) => sum + way[0] ** 2 / length, 0) / total,
  };
}

export function labelsOf({ size, values }) {
  return { size, values: Uint8Array.from(values, (share) => Number(share > 0.5)) };
}
