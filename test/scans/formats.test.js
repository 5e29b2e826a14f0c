import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import h5wasm from 'h5wasm/node';
import { describe, expect, test } from 'vitest';
import { checkDiskSpace } from '../../app/scans/limits';
import { scratch } from '../support/files.js';
import { fileWith, folderWith, read } from './reading.js';
import { bzip2, pages, samples, voxels } from './samples.js';
import { bmp, dicom, nifti, nrrd, ramp, size, sliceOf, tiff, zip } from './writers.js';

const stackOf = (name, write) => Object.fromEntries(pages.map((page, z) => [name(z), write(page, z)]));

test.each(Object.keys(samples))('each voxel of %s keeps its place', async (name) => {
  const [content, voxelSize = null] = samples[name];
  expect(await read(fileWith(name, content))).toMatchObject({ size, values: ramp, voxelSize });
});

test('NRRD packed by bzip2', async () => {
  expect((await read(fileWith('scan.nrrd', bzip2))).values).toEqual(ramp.map((position) => position % 5));
});

test('PNG slices keep 16 bits', async () => {
  const write = (page) => encode({ width: 5, height: 7, depth: 16, channels: 1, data: Uint16Array.from(page) });
  expect(await read(folderWith(stackOf((z) => `${z}.png`, write)))).toMatchObject({ size, values: ramp });
});

test('BMP slices are turned upright', async () => {
  const { values } = await read(folderWith(stackOf((z) => `${z}.bmp`, bmp)));
  expect(values).toEqual(ramp.map((value) => value % 256));
});

describe('channels and time points', () => {
  const description = 'ImageJ=1.54\nimages=22\nchannels=2\nslices=11\nhyperstack=true\n';
  const shifted = (values) => values.map((value) => value + 1000);

  test('of a hyperstack', async () => {
    const path = fileWith(
      'two.tif',
      tiff(
        pages.flatMap((page) => [page, shifted(page)]),
        { description },
      ),
    );
    const first = await read(path);
    expect(first.values).toEqual(ramp);
    expect(first.warnings[0]).toMatch(/2 channels/);
    expect((await read(path, { channel: 1 })).values).toEqual(shifted(ramp));
    await expect(read(path, { channel: 2 })).rejects.toThrow(/channels 0 to 1/);
  });

  test('of a NIfTI file', async () => {
    const path = fileWith('two.nii', nifti([...ramp, ...shifted(ramp)], 2));
    expect((await read(path, { timePoint: 1 })).values).toEqual(shifted(ramp));
  });
});

describe('DICOM', () => {
  const files = stackOf(
    (z) => `IM${(7 * z) % 11}`,
    (page, z) => dicom(page, { z: z / 2 - 2 }),
  );

  test('is ordered by position, whatever the names, and keeps its stored values', async () => {
    expect(await read(folderWith(files))).toMatchObject({ size, values: ramp, voxelSize: [0.2, 0.1, 0.5] });
  });

  test('keeps its stored values when it is compressed', async () => {
    expect((await read(fileWith('slice.dcm', dicom(sliceOf(9), { runLength: true })))).values).toEqual(sliceOf(9));
  });

  test('is split by series', async () => {
    const others = { IM20: dicom(sliceOf(1), { series: '1.9', z: 1 }), IM21: dicom(sliceOf(0), { series: '1.9' }) };
    const folder = folderWith({ ...files, ...others });
    await expect(read(folder)).rejects.toThrow(/holds 2 series/);
    expect((await read(folder, { series: '1.9' })).values).toEqual(ramp.slice(0, 70));
    expect((await read(join(folder, 'IM3'))).stack).toEqual({ path: folder, series: '1.2.3', slices: 11 });
  });

  test('names a gap', async () => {
    const { warnings } = await read(folderWith(Object.fromEntries(Object.entries(files).toSpliced(2, 1))));
    expect(warnings[0]).toMatch(/"IM7" and "IM10" have a gap of 1 mm/);
  });
});

test('HDF5 offers its datasets, and follows the order that FANS marks', async () => {
  await h5wasm.ready;
  const folder = scratch();
  const path = join(folder, 'cell.h5');
  const file = new h5wasm.File(path, 'w');
  file.create_group('sphere').create_dataset({ name: 'ms', data: Uint16Array.from(ramp), shape: [11, 7, 5] });
  const turned = ramp.map((at) => Math.floor(at / 77) + 5 * (Math.floor(at / 11) % 7) + 35 * (at % 11));
  file
    .create_dataset({ name: 'turned', data: Int32Array.from(turned), shape: size })
    .create_attribute('permute_order', 'xyz');
  file.close();
  await expect(read(path)).rejects.toThrow(/\/sphere\/ms/);
  for (const series of ['/sphere/ms', 'turned'])
    expect(await read(path, { series })).toMatchObject({ size, values: ramp });
  const { choice } = await read(folder).catch((error) => error);
  expect((await read(folder, { series: choice.options[0].value })).values).toEqual(ramp);
});

describe('archives', () => {
  test('hold slices too', async () => {
    const slices = stackOf(
      (z) => `my scan/é ${z}.tif`,
      (page) => tiff([page]),
    );
    expect((await read(fileWith('scan.zip', zip({ ...slices, '__MACOSX/._1.tif': 'x' })))).values).toEqual(ramp);
  });

  test('cannot write outside their folder', async () => {
    await expect(read(fileWith('scan.zip', zip({ '../stray.nii': nifti(ramp) })))).rejects.toThrow(
      /outside the archive/,
    );
    expect(existsSync(join(process.env.TOMOMECH_HOME, 'cache/archives/stray.nii'))).toBe(false);
  });

  test('cannot read outside their folder', async () => {
    const header = nrrd('raw', '', `type: ushort\nsizes: 5 7 11\ndata file: ${fileWith('other.raw', voxels)}`);
    await expect(read(fileWith('scan.zip', zip({ 'scan.nhdr': header })))).rejects.toThrow(/outside the archive/);
  });

  test('cannot hold more than they claim', async () => {
    await expect(read(fileWith('scan.zip', zip({ 'scan.nii': nifti(ramp) }, 10)))).rejects.toThrow(/garbled/);
  });
});

describe('refusals before any voxel is read', () => {
  const parts = Object.fromEntries(Array.from({ length: 40 }, (_, part) => [`${part}.raw`, 'x']));
  test.each([
    ['wide.tif', tiff(pages, { width: 70000 }), /limits are 65536/],
    ['slice.nrrd', nrrd('raw', voxels, 'type: double\nsizes: 60000 60000 2'), /limits are/],
    ['long.nrrd', nrrd('raw', voxels, 'type: ushort\nsizes: 8192 8192 8192'), /cut off/],
    ['packed.nrrd', nrrd('gzip', voxels, 'type: ushort\nsizes: 8192 8192 8192'), /cut off/],
    ['whole.nrrd', nrrd('bzip2', voxels, 'type: ushort\nsizes: 2000 2000 2000'), /decoded whole/],
    ['huge.zip', zip(parts, 4e9), /the limit is/],
  ])('%s', async (name, content, message) => {
    await expect(read(fileWith(name, content))).rejects.toThrow(message);
  });

  test('a disk that is too small', async () => {
    await expect(checkDiskSpace(scratch(), 2 ** 60, 'Reading the scan')).rejects.toThrow(/of disk space/);
  });
});
