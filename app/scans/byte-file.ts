import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { damaged } from './faults';

/** A file read at chosen places. It blocks, so it belongs in workers. */
export class ByteFile {
  readonly length: number;

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
  ) {
    this.length = fstatSync(descriptor).size;
  }

  static use<Result>(path: string, use: (file: ByteFile) => Result): Result {
    const descriptor = openSync(path, 'r');
    try {
      return use(new ByteFile(path, descriptor));
    } finally {
      closeSync(descriptor);
    }
  }

  /** Throws unless the file holds these bytes. */
  require(offset: number, length: number): void {
    if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(length) || offset < 0 || length < 0) {
      throw damaged(this.path, 'its header is garbled');
    }
    if (offset + length > this.length) {
      throw damaged(this.path, `it is cut off after ${this.length} bytes, of at least ${offset + length}`);
    }
  }

  read(offset: number, length: number): Buffer {
    this.require(offset, length);
    if (length >= 2 ** 31) throw damaged(this.path, 'its header is garbled');
    return this.readInto(Buffer.allocUnsafe(length), offset);
  }

  readInto(buffer: Buffer, offset: number): Buffer {
    this.require(offset, buffer.length);
    if (readSync(this.descriptor, buffer, 0, buffer.length, offset) < buffer.length) {
      throw damaged(this.path, 'it changed while it was being read');
    }
    return buffer;
  }

  /** Up to `length` bytes from the start. */
  start(length: number): Buffer {
    return this.read(0, Math.min(length, this.length));
  }
}

/** Turns big-endian values into little-endian ones, in place. */
export function swapBytes(bytes: Buffer, width: number): Buffer {
  if (width === 2) return bytes.swap16();
  if (width === 4) return bytes.swap32();
  return width === 8 ? bytes.swap64() : bytes;
}

const getters = {
  ...({ uint8: ['getUint8', 1], int16: ['getInt16', 2], uint16: ['getUint16', 2], int32: ['getInt32', 4] } as const),
  ...({ uint32: ['getUint32', 4], int64: ['getBigInt64', 8], uint64: ['getBigUint64', 8] } as const),
  ...({ float32: ['getFloat32', 4], float64: ['getFloat64', 8] } as const),
};

/** Reads the `item`-th number of a list that starts at `offset` in a header. */
export function numberReader(
  path: string,
  header: Buffer,
  bigEndian: boolean,
): (type: keyof typeof getters, offset: number, item?: number) => number {
  const view = new DataView(header.buffer, header.byteOffset, header.length);
  return (type, offset, item = 0) => {
    const [getter, width] = getters[type];
    const at = offset + item * width;
    if (!(at >= 0 && at + width <= header.length)) throw damaged(path, 'its header is cut off or garbled');
    return Number(view[getter](at, !bigEndian));
  };
}
