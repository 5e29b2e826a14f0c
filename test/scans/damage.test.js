import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { InputError } from '../../app/common/errors';
import { sliceBytes } from '../../app/scans/limits';
import { probeScan } from '../../app/scans/probe';
import { readSlices } from '../../app/scans/slices';
import { explainFileError } from '../../app/system/files';
import { data, hasData } from '../support/files.js';
import { folderWith } from './reading.js';
import { bzip2, samples, voxels } from './samples.js';
import { bmp, dicom, sliceOf } from './writers.js';

const runs = Number(process.env.TOMOMECH_DAMAGE_RUNS ?? 150);
const shared = {
  'chip.txm': 'zeiss/txrm_test_chip_tomo.txrm',
  'old.aim': 'scanco/test_aim.AIM',
  'tiled.tif': 'tiff/seq-1c-16b-tiled-68f373a0.tiff',
};
const files = {
  ...Object.fromEntries(Object.entries(samples).map(([name, [content]]) => [name, content])),
  ...Object.fromEntries(
    Object.entries(hasData ? shared : {}).map(([name, path]) => [name, readFileSync(data(`formats/${path}`))]),
  ),
  'bzip2.nrrd': bzip2,
  'slice.dcm': dicom(sliceOf(3)),
  'slice.bmp': bmp(sliceOf(3)),
  'slice.png': encode({ width: 5, height: 7, channels: 1, data: Uint8Array.from(sliceOf(3)) }),
  'slice.jpg': Buffer.from('ffd8ffe000040000ffc0000b080007000501011100ffd9', 'hex'),
  'list.nhdr':
    'NRRD0004\ntype: ushort\nsizes: 5 7 11\nencoding: raw\nline skip: 0\nbyte skip: 0\ndata file: part.vol\n',
  'part.mhd': 'DimSize = 5 7 11\nElementType = MET_USHORT\nHeaderSize = 0\nElementDataFile = part.vol\n',
  'part.vgi': '[file1]\nSize = 5 7 11\nName = part.vol\nDatatype = unsigned\nBitsPerElement = 16\nSkipHeader = 0\n',
  'part.pcr': 'Volume_SizeX=5\nVolume_SizeY=7\nVolume_SizeZ=11\nVoxelSizeRec=0.01\n',
  'part_rec.log': '[Reconstruction]\nPixel Size (um)=12.5\nSections Count=11\n',
};

function damages(length) {
  // Headers lie at the start of a file, and the directories of TIFF and zip at its end.
  const near = fc.nat(Math.min(length, 400) - 1);
  const place = fc.oneof(
    near,
    near.map((back) => length - 1 - back),
    fc.nat(length - 1),
  );
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255, ...Buffer.from('09-. \n')));
  const changes = fc.array(fc.tuple(place, byte), { maxLength: 4 });
  return fc.tuple(fc.noBias(changes), fc.option(place, { freq: 2, nil: length }));
}

async function readAll(path) {
  const source = await probeScan({ path });
  // What itk-wasm decodes is not ours to test, and takes long to start.
  if (source.parts.some(({ kind, pages }) => kind === 'itk' || pages?.some(({ compression }) => compression !== 1)))
    return;
  let bytes = 0;
  for await (const slice of readSlices(source, 0, source.size[2])) bytes += slice.length;
  expect(bytes).toBe(sliceBytes(source) * source.size[2]);
}

test.each(Object.keys(files))('%s, cut and altered, gives a result or a message', async (name) => {
  const path = join(folderWith({ 'part.vol': voxels }), name);
  const property = fc.asyncProperty(damages(files[name].length), async ([changes, length]) => {
    const content = Buffer.from(files[name]);
    for (const [place, byte] of changes) content[place] = byte;
    writeFileSync(path, content.subarray(0, length));
    const failure = await readAll(path).catch(explainFileError);
    if (failure) expect(failure, failure.stack).toBeInstanceOf(InputError);
  });
  await fc.assert(property, { seed: 4, numRuns: runs, timeout: 5000, endOnFailure: true });
});
