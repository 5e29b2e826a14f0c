// The arrays of VTK's XML files: counts of bytes, then the values, either in zlib blocks or plain.
import { inflateSync } from 'node:zlib';
import { ByteFile, numberReader } from '../byte-file';
import { damaged } from '../faults';
import { limits } from '../limits';
import type { VtiPart } from '../source';

/** Bytes of the run that starts at `origin` in the file. Base64 spells every three bytes with four characters. */
function readRun({ path, base64 }: VtiPart, origin: number, start: number, length: number): Buffer {
  if (!base64) return ByteFile.use(path, (file) => file.read(origin + start, length));
  const [first, end] = [Math.floor(start / 3), Math.ceil((start + length) / 3)];
  const text = ByteFile.use(path, (file) => file.read(origin + 4 * first, 4 * (end - first))).toString('latin1');
  const bytes = Buffer.from(text, 'base64').subarray(start % 3, (start % 3) + length);
  if (bytes.length < length || /[^\w+/=]/.test(text)) throw damaged(path, 'its encoded voxels are cut off or garbled');
  return bytes;
}

/** The `length` bytes of an array, in pieces. */
export function* vtiChunks(part: VtiPart, length: number): Generator<Uint8Array> {
  const { path, offset, countBytes, base64 } = part;
  const behind = (bytes: number): number => offset + (base64 ? 4 * Math.ceil(bytes / 3) : bytes);
  if (!part.packed) {
    // Some writers encode the count on its own, which leaves padding behind it.
    const apart = ByteFile.use(path, (file) => file.read(behind(countBytes) - 1, 1)).toString() === '=';
    const [origin, start] = apart ? [behind(countBytes), 0] : [offset, countBytes];
    for (let done = 0; done < length; done += 2 ** 20)
      yield readRun(part, origin, start + done, Math.min(2 ** 20, length - done));
    return;
  }
  const counts = (number: number): ((item: number) => number) => {
    const read = numberReader(path, readRun(part, offset, 0, number * countBytes), part.bigEndian);
    return (item) => read(countBytes === 8 ? 'uint64' : 'uint32', 0, item);
  };
  // The number of blocks, the unpacked length of each and of the last, and then their packed lengths.
  const blocks = counts(1)(0);
  const count = counts(3 + blocks);
  for (let block = 0, start = 0; block < blocks; start += count(3 + block++)) {
    const packed = readRun(part, behind((3 + blocks) * countBytes), start, count(3 + block));
    yield inflateSync(packed, { maxOutputLength: Math.min(count(1), limits.sliceBytes) });
  }
}
