// Scans with a known truth: shapes sampled finely, then blurred, cupped and made noisy as a scanner would.
import { cell, randomFrom } from './cells.js';

function blur(values, [nx, ny, nz], sigma) {
  const weights = [-3, -2, -1, 0, 1, 2, 3].map((step) => Math.exp(-0.5 * (step / sigma) ** 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return [
    [1, nx],
    [nx, ny],
    [nx * ny, nz],
  ].reduce(
    (before, [stride, length]) =>
      before.map((_, voxel) => {
        const place = Math.floor(voxel / stride) % length;
        let sum = 0;
        for (let step = -3; step <= 3; step++)
          sum += weights[step + 3] * before[voxel + stride * (Math.min(length - 1, Math.max(0, place + step)) - place)];
        return sum / total;
      }),
    values,
  );
}

export function normalFrom(seed) {
  const random = randomFrom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/**
 * A cylinder of grey 1 in air, tilted towards x, with separate balls of other greys that fill the given shares of it.
 * `fractions` are the exact shares. Air is 8000 and the matrix 28000 in the stored values.
 */
export function cylinderScan({
  size = [128, 128, 96],
  radius = 52,
  tilt = 0.06,
  balls,
  noise = 0.08,
  cupping = 0.2,
  seed = 1,
}) {
  const random = randomFrom(seed);
  const fromAxis = (x, y, z) => Math.hypot(x - size[0] / 2 - tilt * (z - size[2] / 2), y - size[1] / 2);
  const { values } = cell(
    size,
    (x, y, z) => Math.min(1, Math.max(0, radius + 0.5 - fromAxis(x + 0.5, y + 0.5, z + 0.5))),
    Float32Array,
  );
  const whole = values.reduce((total, share) => total + share);
  const placed = [];
  const fractions = balls.map(({ grey, share, radii }) => {
    let volume = 0;
    while (volume < share * whole) {
      const [centre, own] = [size.map((length) => random() * length), radii[0] + random() * (radii[1] - radii[0])];
      const touches = (other) =>
        Math.hypot(...centre.map((place, axis) => place - other.centre[axis])) < own + other.own + 2;
      if (fromAxis(...centre) > radius + own || placed.some(touches)) continue;
      placed.push({ centre, own });
      const [xs, ys, zs] = centre.map((place, axis) =>
        Array.from({ length: 2 * Math.ceil(own) + 3 }, (_, step) => Math.floor(place - own) - 1 + step).filter(
          (index) => index >= 0 && index < size[axis],
        ),
      );
      for (const z of zs) {
        for (const y of ys) {
          for (const x of xs) {
            const voxel = (z * size[1] + y) * size[0] + x;
            const covered =
              values[voxel] *
              Math.min(
                1,
                Math.max(0, own + 0.5 - Math.hypot(x + 0.5 - centre[0], y + 0.5 - centre[1], z + 0.5 - centre[2])),
              );
            values[voxel] += covered * (grey - 1);
            volume += covered;
          }
        }
      }
    }
    return volume / whole;
  });
  const [blurred, normal] = [blur(values, size, 0.7), normalFrom(seed)];
  let voxel = 0;
  const stored = (x, y, z) =>
    8000 +
    20000 *
      (blurred[voxel++] * (1 - cupping * (1 - (fromAxis(x + 0.5, y + 0.5, z + 0.5) / radius) ** 2)) + noise * normal());
  return {
    ...cell(size, (...place) => Math.max(0, Math.round(stored(...place))), Uint16Array),
    fractions,
    volume: whole,
  };
}
