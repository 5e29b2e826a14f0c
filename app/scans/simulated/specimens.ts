// The shapes of the simulated specimens, in a periodic unit cube. Stored projects name them by seed, so the same
// seed must give the same shapes in every release: add a new kind rather than change one.
import { normalise, perAxis, sum, type Triple } from '../../common/geometry';
import type { Capsule } from '../../engine/protocol/simulation-jobs';
import type { SpecimenSimulation } from './settings';

export type Random = () => number;

export interface Specimen {
  /** Of the cube, in mm. */
  edge: number;
  background: number;
  /** The standard deviation of the grey values, where it is not the usual one. */
  noise?: number;
  shapes: (random: Random) => Capsule[];
}

export const air = 40;
export const metal = 190;

function ball(centre: Triple, radius: number, grey: number): Capsule {
  return { start: centre, end: centre, radius, grey };
}

export function between(from: Triple, to: Triple, share: number): Triple {
  return perAxis((axis) => from[axis] + share * (to[axis] - from[axis]));
}

/** Places balls of the given radii at random, leaving out those that find no room. */
function scatter(random: Random, radii: number[], gap: number, flat = false): { centre: Triple; radius: number }[] {
  const placed: { centre: Triple; radius: number }[] = [];
  const apart = (one: Triple, other: Triple): number =>
    Math.sqrt(sum(perAxis((axis) => (0.5 - Math.abs(0.5 - Math.abs(one[axis] - other[axis]))) ** 2)));
  for (const radius of radii) {
    for (let attempt = 0; attempt < 300; attempt++) {
      const centre: Triple = [random(), random(), flat ? 0 : random()];
      if (placed.some((other) => apart(centre, other.centre) < radius + other.radius + gap)) continue;
      placed.push({ centre, radius });
      break;
    }
  }
  return placed;
}

/** 2 × 2 × 2 body-centred cells with upright struts (BCCZ). One upright is necked, and the struts hold gas pores. */
function lattice(random: Random): Capsule[] {
  const radius = 0.046;
  const corner = (number: number): Triple => perAxis((axis) => ((number >> axis) & 1) / 2);
  const cells = Array.from({ length: 8 }, (_, cell) => perAxis((axis) => corner(cell)[axis] + 0.25));
  const at = (origin: Triple, number: number): Triple => perAxis((axis) => origin[axis] + corner(number)[axis]);
  const struts = cells.flatMap((origin) => [
    { start: origin, end: at(origin, 4) },
    ...[0, 1, 2, 3].map((low) => ({ start: at(origin, low), end: at(origin, 7 - low) })),
  ]);
  const necked = 5;
  const beads = (start: Triple, end: Triple, thickness: (share: number) => number): Capsule[] =>
    Array.from({ length: 12 }, (_, piece) => ({
      start: between(start, end, piece / 12),
      end: between(start, end, (piece + 1) / 12),
      radius: radius * thickness((piece + 0.5) / 12) * (0.95 + 0.1 * random()),
      grey: metal,
    }));
  const solid = struts.flatMap(({ start, end }, strut) =>
    beads(start, end, (share) => (strut === necked ? 1 - 0.45 * Math.sin(Math.PI * share) ** 0.5 : 1)),
  );
  const pores = Array.from({ length: 36 }, () => {
    const { start, end } = struts[(necked + 1 + Math.floor(random() * (struts.length - 1))) % struts.length];
    const centre = between(start, end, random());
    return ball(
      perAxis((axis) => centre[axis] + 0.4 * radius * (random() - 0.5)),
      radius * (0.3 + 0.2 * random()),
      air,
    );
  });
  return [...solid, ...pores];
}

/** Round gas pores, and one branching shrinkage cavity. */
function casting(random: Random): Capsule[] {
  const radii = Array.from({ length: 90 }, (_, rank) => 0.11 / (rank + 1) ** 0.38);
  const shapes = scatter(random, radii, 0.02).map(({ centre, radius }) => ball(centre, radius, air));
  const tips: Triple[] = [[0.5, 0.5, 0.5]];
  while (tips.length < 22) {
    const start = tips[Math.floor(tips.length * Math.sqrt(random()))];
    const end = perAxis((axis) => start[axis] + (axis === 2 ? 0.08 : 0.2) * (random() - 0.5));
    tips.push(end);
    shapes.push({ start, end, radius: 0.016 + 0.012 * random(), grey: air });
  }
  return shapes;
}

/** Continuous fibres along z, and a few long voids between them. */
function fibres(random: Random): Capsule[] {
  const radii = [...Array<number>(48).fill(0.05), ...Array<number>(6).fill(0.026)];
  return scatter(random, radii, 0.015, true).map(({ centre: [x, y], radius }) => {
    const [start, length, grey] = radius < 0.05 ? [random(), 0.4, 20] : [0, 1, 200];
    return { start: [x, y, start], end: [x, y, start + length], radius, grey };
  });
}

/** Graded aggregate and air voids in mortar. */
function concrete(random: Random): Capsule[] {
  const radii = Array.from({ length: 220 }, (_, rank) => 0.19 / (rank + 1) ** 0.33);
  return scatter(random, radii, 0.015).map(({ centre, radius }, rank) =>
    ball(centre, radius, rank > 20 && rank % 6 === 0 ? 20 : 200),
  );
}

/** A cylinder along z that stands in air, with round pores. */
function core(random: Random): Capsule[] {
  const radii = Array.from({ length: 160 }, () => 0.03 + 0.025 * random());
  const pores = scatter(random, radii, 0.03).map(({ centre, radius }) => ball(centre, radius, air));
  return [{ start: [0.5, 0.5, 0], end: [0.5, 0.5, 1], radius: 0.43, grey: metal }, ...pores];
}

/** Straight fibres that prefer x, as in an injection moulding, and do not touch. */
function shortFibres(random: Random): Capsule[] {
  const [radius, length, placed] = [0.035, 0.7, [] as (Capsule & { beads: Triple[] })[]];
  for (let attempt = 0; attempt < 600 && placed.length < 36; attempt++) {
    const start = perAxis(() => random());
    const direction = normalise(perAxis((axis) => (random() - 0.5) * [3, 1.5, 0.8][axis]));
    const end = perAxis((axis) => start[axis] + length * direction[axis]);
    const beads = Array.from({ length: 15 }, (_, bead) => between(start, end, bead / 14));
    const isNear = (one: Triple, other: Triple): boolean =>
      sum(perAxis((axis) => (one[axis] - other[axis] - Math.round(one[axis] - other[axis])) ** 2)) < (3 * radius) ** 2;
    if (!placed.some((fibre) => fibre.beads.some((one) => beads.some((other) => isNear(one, other)))))
      placed.push({ start, end, radius, grey: 200, beads });
  }
  return placed.map(({ start, end, grey }) => ({ start, end, radius, grey }));
}

/** A hub with a bore, on a plate with four bolt holes. It holds gas pores, and one flat lack of fusion. */
function flange(random: Random): Capsule[] {
  const disc = ([x, y]: number[], from: number, to: number, radius: number, grey: number): Capsule => ({
    ...{ start: [x, y, from], end: [x, y, to] },
    ...{ radius, grey, flat: true },
  });
  const onCircle = (radius: number, turns: number): number[] =>
    [Math.cos, Math.sin].map((part) => 0.5 + radius * part(2 * Math.PI * turns));
  const bolts = [0, 1, 2, 3].map((bolt) => onCircle(0.34, (bolt + 0.5) / 4));
  const pores = Array.from({ length: 36 }, (_, pore) => {
    const inHub = pore < 20;
    // Between the bolts, and clear of every surface.
    const [x, y] = inHub
      ? onCircle(0.16 + 0.03 * random(), random())
      : onCircle(0.2 + 0.17 * random(), (pore + 0.4 * (random() - 0.5)) / 4);
    return ball([x, y, inHub ? 0.2 + 0.4 * random() : 0.19 + 0.08 * random()], 0.011 + 0.016 * random() ** 2, air);
  });
  return [
    disc([0.5, 0.5], 0.12, 0.34, 0.45, metal),
    disc([0.5, 0.5], 0.3, 0.86, 0.25, metal),
    ...[[0.5, 0.5], ...bolts].map((centre, hole) => disc(centre, 0.05, 0.95, hole === 0 ? 0.1 : 0.05, air)),
    ...pores,
    disc(onCircle(0.175, random()), 0.71, 0.716, 0.045, air),
  ];
}

/** Two eyes for pins along y, on a round shank along z. It holds gas pores, the largest in the shank. */
function lug(random: Random): Capsule[] {
  const eye = (z: number, radius: number, half: number, grey: number): Capsule => ({
    ...{ start: [0.5, 0.5 - half, z], end: [0.5, 0.5 + half, z] },
    ...{ radius, grey, flat: true },
  });
  const heights = [0.21, 0.79];
  const pores = Array.from({ length: 12 }, (_, pore) => {
    const turn = (2 * Math.PI * (pore + 0.5 * random())) / 6;
    const centre: Triple = [
      0.5 + 0.125 * Math.cos(turn),
      0.44 + 0.12 * random(),
      heights[pore < 6 ? 0 : 1] + 0.125 * Math.sin(turn),
    ];
    return ball(centre, 0.01 + 0.008 * random(), air);
  });
  return [
    ...heights.map((z) => eye(z, 0.17, 0.11, metal)),
    { start: [0.5, 0.5, 0.3], end: [0.5, 0.5, 0.7], radius: 0.1, grey: metal, flat: true },
    ...heights.map((z) => eye(z, 0.07, 0.14, air)),
    ...pores,
    ball([0.53, 0.5, 0.5], 0.035, air),
  ];
}

/** Balls of several sizes that fill 55 % of the cube. They are pushed apart until they only touch. */
function powder(random: Random): Capsule[] {
  const sizes = Array.from({ length: 260 }, () => Math.exp(0.7 * random()));
  const scale = Math.cbrt(0.55 / sum(sizes.map((size) => (4 / 3) * Math.PI * size ** 3)));
  const balls = sizes.map((size) => ({ centre: perAxis(() => random()), radius: scale * size }));
  const pairs = balls.flatMap((one, rank) => balls.slice(0, rank).map((other) => [one, other]));
  for (let round = 0; round < 80; round++) {
    for (const [{ centre, radius }, other] of pairs) {
      const way = perAxis((axis) => centre[axis] - other.centre[axis] - Math.round(centre[axis] - other.centre[axis]));
      const overlap = (radius + other.radius) / Math.sqrt(way[0] ** 2 + way[1] ** 2 + way[2] ** 2) - 1;
      for (let axis = 0; axis < 3 && overlap > 0; axis++) {
        centre[axis] += 0.6 * overlap * way[axis];
        other.centre[axis] -= 0.6 * overlap * way[axis];
      }
    }
  }
  return balls.map(({ centre, radius }) =>
    ball(
      perAxis((axis) => centre[axis] - Math.floor(centre[axis])),
      radius,
      metal,
    ),
  );
}

export const specimens: Record<SpecimenSimulation['kind'], Specimen> = {
  lattice: { edge: 4.8, background: air, shapes: lattice },
  casting: { edge: 1.92, background: metal, shapes: casting },
  fibres: { edge: 0.144, background: 110, shapes: fibres },
  concrete: { edge: 48, background: 110, shapes: concrete },
  core: { edge: 9.6, background: air, shapes: core },
  // With one grey value, these are one phase for generated grains or defects to fill.
  block: { edge: 0.48, background: 1, noise: 0, shapes: () => [] },
  crystallite: { edge: 160e-6, background: 1, noise: 0, shapes: () => [] },
  'short-fibres': { edge: 0.096, background: 110, shapes: shortFibres },
  flange: { edge: 12.8, background: air, shapes: flange },
  lug: { edge: 12.8, background: air, shapes: lug },
  powder: { edge: 0.24, background: air, shapes: powder },
};
