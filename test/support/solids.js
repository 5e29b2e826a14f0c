// Specimens as signed distances in voxels, negative inside, and their densities on a grid.
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { readVolume, writeVolume } from '../../app/engine/volume-file';
import { cell } from './cells.js';
import { scratch } from './files.js';

export const box = (a, b, c) => (x, y, z) => Math.max(Math.abs(x) - a, Math.abs(y) - b, Math.abs(z) - c);
export const rod =
  (radius, half = Infinity) =>
  (x, y, z) =>
    Math.max(Math.sqrt(x * x + y * y) - radius, Math.abs(z) - half);
export const ball = (radius) => (x, y, z) => Math.sqrt(x * x + y * y + z * z) - radius;
export const moved =
  (solid, [a, b, c]) =>
  (x, y, z) =>
    solid(x - a, y - b, z - c);
export const alongX = (solid) => (x, y, z) => solid(y, z, x);
export const alongY = (solid) => (x, y, z) => solid(z, x, y);
export const union = (...solids) => solids.reduce((one, other) => (x, y, z) => Math.min(one(x, y, z), other(x, y, z)));
export const without = (solid, ...holes) => {
  const hole = union(...holes);
  return (x, y, z) => Math.max(solid(x, y, z), -hole(x, y, z));
};

/** Tilted about x, and then turned about z. */
export function turned(solid, turn, tilt) {
  const [c, s, ct, st] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return (x, y, z) => {
    const across = c * y - s * x;
    return solid(c * x + s * y, ct * across + st * z, ct * z - st * across);
  };
}

const covered = (distance) => Math.min(1, Math.max(0, 0.5 - distance));
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

const compass = Array.from({ length: 27 }, (_, item) =>
  [item % 3, Math.floor(item / 3) % 3, Math.floor(item / 9)].map((step) => step - 1),
)
  .filter((way) => way.some(Boolean))
  .map((way) => way.map((step) => step / Math.hypot(...way)));

/** A grid whose origin is its middle. */
export class Phantom {
  constructor(size, solid, density = 1) {
    this.size = size;
    this.values = this.sample(solid).map((share) => share * density);
  }

  sample(solid) {
    const [a, b, c] = this.size.map((side) => (side - 1) / 2);
    return cell(this.size, (x, y, z) => covered(solid(x - a, y - b, z - c)), Float32Array).values;
  }

  /** Calls `visit(voxel, share)` where a solid about `centre` covers the grid. */
  near(centre, reach, solid, visit) {
    const [xs, ys, zs] = this.size.map((side, axis) => {
      const middle = centre[axis] + (side - 1) / 2;
      return {
        middle,
        first: Math.max(0, Math.ceil(middle - reach - 1)),
        last: Math.min(side - 1, middle + reach + 1),
      };
    });
    for (let z = zs.first; z <= zs.last; z++) {
      for (let y = ys.first; y <= ys.last; y++) {
        for (let x = xs.first; x <= xs.last; x++) {
          const share = covered(solid(x - xs.middle, y - ys.middle, z - zs.middle));
          if (share > 0) visit((z * this.size[1] + y) * this.size[0] + x, share);
        }
      }
    }
  }

  paint(centre, reach, solid, density) {
    this.near(centre, reach, solid, (voxel, share) => (this.values[voxel] += share * (density - this.values[voxel])));
  }

  /** Separate balls, a `skin` inside a solid, until they have the `wanted` volume. Returns each voxel's share of them. */
  scatter(random, solid, { wanted, radii, skin = 1.5, gap = 1, placed = [] }) {
    const shares = new Float32Array(this.values.length);
    for (let [attempt, volume] = [0, 0]; attempt < 60_000 && volume < wanted; attempt++) {
      const centre = this.size.map((side) => (random() - 0.5) * side);
      const radius = radii[0] + (radii[1] - radii[0]) * random() ** 2;
      const touches = (other) =>
        Math.hypot(...centre.map((place, axis) => place - other.centre[axis])) < radius + other.radius + gap;
      if (solid(...centre) > -radius - skin || placed.some(touches)) continue;
      // Some solids overstate their distances.
      if (
        skin > 0 &&
        compass.some((way) => solid(...centre.map((place, axis) => place + (radius + skin) * way[axis])) > 0)
      )
        continue;
      placed.push({ centre, radius });
      this.near(centre, radius, ball(radius), (voxel, share) => {
        volume += Math.max(0, share - shares[voxel]);
        shares[voxel] = Math.max(shares[voxel], share);
      });
    }
    return shares;
  }

  replace(shares, density) {
    shares.forEach((share, voxel) => (this.values[voxel] += share * (density - this.values[voxel])));
    return this;
  }

  /** Projected and reconstructed: air is 10,000, and a density of 1 about 40,000. */
  async scan({ attenuation = 0.02, photons = 2e4, blur = 0.55, seed = 1 } = {}) {
    const [volume, output] = ['densities', 'scan'].map((name) => join(scratch(), `${name}.nrrd`));
    await writeVolume(volume, { size: this.size, type: 'float32', values: this.values });
    await new Engine().run('scan-densities', { volume, scanner: { attenuation, photons, blur }, seed, output });
    return readVolume(output);
  }
}

export function cropped({ size, values }, from, kept) {
  const at = (x, y, z) => values[((z + from[2]) * size[1] + y + from[1]) * size[0] + x + from[0]];
  return cell(kept, at, values.constructor);
}
