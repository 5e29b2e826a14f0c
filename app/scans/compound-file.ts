// Microsoft's compound file ([MS-CFB]), a file system inside a file. The libraries for it load the whole file.
import type { ByteFile } from './byte-file';
import { damaged } from './faults';
import type { Extent } from './source';

/** Higher sector numbers are marks, such as the end of a chain. */
const lastSector = 0xfffffffa;
const [entryBytes, smallSectorBytes, smallStreamBytes] = [128, 64, 4096];

function isCompoundFile(start: Buffer): boolean {
  return start.toString('hex', 0, 8) === 'd0cf11e0a1b11ae1';
}

export class CompoundFile {
  private readonly sectorBytes: number;
  private readonly links: Buffer;
  private readonly smallLinks: Buffer;
  /** The sectors that hold all small streams. */
  private readonly smallStore: number[];
  /** By path, in lower case. */
  private readonly streams = new Map<string, Buffer>();

  constructor(private readonly file: ByteFile) {
    const header = file.read(0, 512);
    this.sectorBytes = 2 ** header.readUInt16LE(30);
    if (!isCompoundFile(header) || ![512, 4096].includes(this.sectorBytes)) throw this.garbled();
    this.links = this.readSectors(this.tableSectors(header));
    this.smallLinks = this.readSectors(this.chain(this.links, header.readUInt32LE(60)));
    const directory = this.readSectors(this.chain(this.links, header.readUInt32LE(48)));
    if (directory.length === 0) throw this.garbled();
    this.smallStore = this.chain(this.links, directory.readUInt32LE(116));
    this.listStreams(directory);
  }

  /** Where a stream's bytes lie in the file. */
  extents(path: string): Extent[] | undefined {
    const entry = this.streams.get(path.toLowerCase());
    if (!entry) return undefined;
    let left = entry.readUInt32LE(120);
    const small = left < smallStreamBytes;
    const extents: Extent[] = [];
    for (const sector of left > 0 ? this.chain(small ? this.smallLinks : this.links, entry.readUInt32LE(116)) : []) {
      const offset = small ? this.smallOffset(sector) : (sector + 1) * this.sectorBytes;
      const length = Math.min(left, small ? smallSectorBytes : this.sectorBytes);
      this.file.require(offset, length);
      const last = extents.at(-1);
      if (last && last[0] + last[1] === offset) last[1] += length;
      else extents.push([offset, length]);
      left -= length;
    }
    if (left > 0) throw this.garbled();
    return extents;
  }

  read(path: string): Buffer {
    return Buffer.concat(this.extents(path)?.map(([offset, length]) => this.file.read(offset, length)) ?? []);
  }

  private smallOffset(sector: number): number {
    const place = sector * smallSectorBytes;
    return (this.smallStore[Math.floor(place / this.sectorBytes)] + 1) * this.sectorBytes + (place % this.sectorBytes);
  }

  /** The header lists the first 109 sectors of the table of links, and a chain of sectors lists the rest. */
  private tableSectors(header: Buffer): number[] {
    const count = header.readUInt32LE(44);
    this.file.require(0, count * this.sectorBytes);
    const numbers = (bytes: Buffer): number[] =>
      Array.from({ length: bytes.length / 4 }, (_, item) => bytes.readUInt32LE(4 * item));
    const sectors = numbers(header.subarray(76));
    for (let next = header.readUInt32LE(68); sectors.length < count; next = sectors.pop() ?? 0)
      sectors.push(...numbers(this.readSectors([next])));
    return sectors.slice(0, count);
  }

  private chain(links: Buffer, first: number): number[] {
    const sectors: number[] = [];
    for (let sector = first; sector <= lastSector; sector = links.readUInt32LE(4 * sector)) {
      if (4 * Math.max(sector, sectors.length) >= links.length) throw this.garbled();
      sectors.push(sector);
    }
    return sectors;
  }

  private readSectors(sectors: number[]): Buffer {
    return Buffer.concat(sectors.map((sector) => this.file.read((sector + 1) * this.sectorBytes, this.sectorBytes)));
  }

  /** Each entry points to two siblings and a child. */
  private listStreams(directory: Buffer): void {
    const waiting = [{ number: directory.readUInt32LE(76), folder: '' }];
    const seen = new Set<number>();
    for (const { number, folder } of waiting) {
      if (number > lastSector) continue;
      const entry = directory.subarray(number * entryBytes, (number + 1) * entryBytes);
      if (seen.has(number) || entry.length < entryBytes) throw this.garbled();
      seen.add(number);
      const path = folder + entry.toString('utf16le', 0, 64).split('\0')[0].toLowerCase();
      if (entry[66] === 2) this.streams.set(path, entry);
      else waiting.push({ number: entry.readUInt32LE(76), folder: `${path}/` });
      waiting.push({ number: entry.readUInt32LE(68), folder }, { number: entry.readUInt32LE(72), folder });
    }
  }

  private garbled(): Error {
    return damaged(this.file.path, 'its table of contents is garbled');
  }
}
