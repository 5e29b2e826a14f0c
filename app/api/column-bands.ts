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

  /** The last slice that was read, and the way that the one before it has led there. */
  private last = { column: -Infinity, step: 0 };

  constructor(private readonly engine: Engine) {}

  private bandOf(volume: string, [length, rows, planes]: Triple, first: number, width: number): Promise<VolumeData> {
    const key = `${first} ${volume}`;
    const region: Region = {
      from: [first, 0, 0],
      size: [Math.min(width, length - first), rows, planes],
      step: [1, 1, 1],
    };
    const band = this.bands.get(key) ?? this.engine.load('sample', { volume, region });
    this.bands.set(key, band);
    band.catch(() => this.bands.delete(key));
    for (const older of [...this.bands.keys()].slice(0, -mostBands)) this.bands.delete(older);
    return band;
  }

  /** Nothing, for a region that is no whole slice across x. */
  async read(volume: string, whole: Triple, { from, size }: Region): Promise<VolumeData | undefined> {
    const [, rows, planes] = whole;
    if (String(size) !== String([1, rows, planes])) return undefined;
    const usual = clamp(Math.floor(voxelsInBand / (rows * planes)), 1, 64);
    const first = from[0] - (from[0] % usual);
    const {
      type,
      values: all,
      size: [width],
    } = await this.bandOf(volume, whole, first, usual);
    // Whoever scrolls will soon need the next band.
    if (from[0] !== this.last.column) this.last = { column: from[0], step: from[0] - this.last.column };
    const next = first + usual * Math.sign(this.last.step);
    if (Math.abs(this.last.step) < usual / 2 && next >= 0 && next < whole[0])
      void this.bandOf(volume, whole, next, usual);
    const values = new voxelArrays[type](rows * planes);
    for (let row = 0; row < values.length; row++) values[row] = all[row * width + from[0] - first];
    return { size, type, values };
  }
}
