// STL files, binary and ASCII, as nine coordinates for each triangle.
import { InputError } from '../../common/errors';
import { decodeText } from '../../system/text';

const [headerBytes, facetBytes] = [84, 50];

function readBinary(bytes: Buffer, count: number): Float32Array {
  return Float32Array.from({ length: 9 * count }, (_, at) =>
    bytes.readFloatLE(headerBytes + facetBytes * Math.floor(at / 9) + 12 + 4 * (at % 9)),
  );
}

function readText(text: string, refuse: (cause: string) => InputError): Float32Array {
  const values: number[] = [];
  for (const match of text.matchAll(/(?<=^\s*|loop\s+|\d\s+)vertex\s+(\S+)\s+(\S+)\s+(\S+)/gim)) {
    // Some exporters follow the decimal comma of their system.
    const corner = match.slice(1).map((word) => Number(word.replace(',', '.').replace('−', '-')));
    if (corner.some(Number.isNaN))
      throw refuse(`has a vertex without three numbers on line ${text.slice(0, match.index).split('\n').length}`);
    values.push(...corner);
  }
  const facets = text.match(/\bendfacet\b/gi)?.length ?? 0;
  if (values.length !== 9 * facets) throw refuse('has a facet without exactly three vertices');
  if (!/\bend\s?solid\b/i.test(text.slice(-1000))) throw refuse('is cut off: it does not close with "endsolid"');
  return Float32Array.from(values);
}

export function parseStl(file: string, bytes: Buffer): Float32Array {
  const refuse = (cause: string): InputError =>
    new InputError('bad-stl', `"${file}" ${cause}. Export the design as STL again.`);
  const count = bytes.length >= headerBytes ? bytes.readUInt32LE(80) : 0;
  const wanted = headerBytes + facetBytes * count;
  // Many binary files begin with "solid" too, so the length decides first.
  const isText = bytes.length !== wanted && /\bfacet\s+normal\b/i.test(decodeText(bytes.subarray(0, 4096)));
  if (!isText && bytes.length < wanted) throw refuse('is cut off, or is no STL file');
  if (isText && bytes.length > 5e8) throw refuse('is too long to read as text, and must be binary');
  const corners = isText ? readText(decodeText(bytes), refuse) : readBinary(bytes, count);
  if (corners.length === 0) throw refuse('holds no triangles');
  if (!corners.every(Number.isFinite)) throw refuse('holds coordinates that are no numbers');
  return corners;
}
