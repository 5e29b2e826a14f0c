import { clamp, type Region, type Triple } from '../common/geometry';
import { voxelArrays } from '../common/voxel-types';
import type { Engine } from '../engine/engine';
import type { VolumeData } from '../engine/volume-file';

const voxelsInBand = 2 ** 23;
/** The grey values and the phases, on either side of a border between bands. */
const mostBands = 4;

/** A slice across x touches every row of its file. Its neighbours come at no further cost, and are kept for scrolling. */
export class ColumnBands {
  private readonly bands = new Map<string, Promise<VolumeData>>();

  constructor(private readonly engine: Engine) {}

  /** Nothing, for a region that is no whole slice across x. */
  async read(volume: string, [length, rows, planes]: Triple, { from, size }: Region): Promise<VolumeData | undefined> {
    if (String(size) !== String([1, rows, planes])) return undefined;
    const usual = clamp(Math.floor(voxelsInBand / (rows * planes)), 1, 64);
    const first = from[0] - (from[0] % usual);
    const [key, width] = [`${first} ${volume}`, Math.min(usual, length - first)];
    const band =
      this.bands.get(key) ??
      this.engine.load('sample', {
        volume,
        region: { from: [first, 0, 0], size: [width, rows, planes], step: [1, 1, 1] },
      });
    this.bands.set(key, band);
    band.catch(() => this.bands.delete(key));
    for (const older of [...this.bands.keys()].slice(0, -mostBands)) this.bands.delete(older);
    const { type, values: all } = await band;
    const values = new voxelArrays[type](rows * planes);
    for (let row = 0; row < values.length; row++) values[row] = all[row * width + from[0] - first];
    return { size, type, values };
  }
}
