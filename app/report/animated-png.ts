// Pictures of one size as an animated PNG, which browsers play and other viewers show as its first picture.
import { gzipSync } from 'node:zlib';
import { encode } from 'fast-png';
import type { Picture } from './document';

const signatureBytes = 8;

function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type, 'latin1'), data]);
  // Node 18 has no crc32 of its own, but a gzip stream ends with it and the length.
  const checksum = gzipSync(body, { level: 0 }).subarray(-8).readUInt32LE();
  return Buffer.concat([words(data.length), body, words(checksum)]);
}

function dataOf(png: Buffer, wanted: string): Buffer {
  const parts: Buffer[] = [];
  for (let at = signatureBytes; at < png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === wanted)
      parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  return Buffer.concat(parts);
}

/** It loops, and shows each picture for its number of milliseconds. */
export function animatedPng(frames: { picture: Picture; milliseconds: number }[]): Buffer {
  const stills = frames.map(({ picture: { width, height, rgba } }) =>
    Buffer.from(encode({ width, height, data: rgba })),
  );
  let sequence = 0;
  const body = frames.flatMap(({ picture: { width, height }, milliseconds }, frame) => {
    const delay = (milliseconds << 16) | 1000;
    const control = chunk('fcTL', Buffer.concat([words(sequence++, width, height, 0, 0, delay), Buffer.alloc(2)]));
    const pixels = dataOf(stills[frame], 'IDAT');
    return [control, frame === 0 ? chunk('IDAT', pixels) : chunk('fdAT', Buffer.concat([words(sequence++), pixels]))];
  });
  return Buffer.concat([
    stills[0].subarray(0, signatureBytes),
    chunk('IHDR', dataOf(stills[0], 'IHDR')),
    chunk('acTL', words(frames.length, 0)),
    ...body,
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
