import { isUtf8 } from 'node:buffer';

/** Windows-1252 differs from Latin-1 in these, from 0x80 on. Not every Node has a decoder for it. */
const windowsExtras = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decode(bytes: Buffer): string {
  const pairs = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const zeros = (parity: number): number =>
    bytes.subarray(0, 64).filter((byte, at) => !byte && at % 2 === parity).length;
  const many = Math.min(bytes.length, 64) / 4;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zeros(1) > many) return pairs().toString('utf16le');
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zeros(0) > many) return pairs().swap16().toString('utf16le');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // One stray byte must not garble the letters and the µ of a file that is otherwise UTF-8.
  const mend = (pair: string): string => Buffer.from(pair, 'latin1').toString('utf8');
  return bytes
    .toString('latin1')
    .replace(/[\u00c2\u00c3\u00ce][\u0080-\u00bf]/g, mend)
    .replace(/[\u0080-\u009f]/g, (code) => windowsExtras[code.charCodeAt(0) - 0x80]);
}

/** Text as editors save it: UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, with any line ends. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
}
