import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, read } from './reading.js';
import { pages } from './samples.js';
import { ramp, size, sliceOf, tiff } from './writers.js';

const stack = (name) => Object.fromEntries(pages.map((page, z) => [name(z + 1), tiff([page])]));
const plain = stack((number) => `slice${number}.tif`);
const other = tiff([[1, 2, 3, 4]], { width: 2, height: 2 });

test.each([
  ['numbers without zeros', (number) => `slice${number}.tif`],
  ['any letter case', (number) => (number % 2 ? `Slice_${number}.TIF` : `slice_${number}.tiff`)],
  ['spaces and accents', (number) => `Prüfkörper é ${number}.tif`.normalize(number % 2 ? 'NFC' : 'NFD')],
  ['other numbers', (number) => `core 12_80kV_${String(number).padStart(4, '0')}_v2.tif`],
  ['a folder inside', (number) => `rec/${number}.tif`],
])('slices named with %s are stacked in order', async (_, name) => {
  expect(await read(folderWith(stack(name)))).toMatchObject({ size, values: ramp });
});

test('previews, projections and system files are left out, and listed', async () => {
  const strays = ['part_rec_spr.tif', 'part0001.tif', 'part0002.tif', 'Thumbs.db', '._part_rec1.tif'];
  const files = {
    ...stack((number) => `part_rec${number}.tif`),
    ...Object.fromEntries(strays.map((name) => [name, other])),
  };
  const { values, leftOut } = await read(folderWith({ ...files, 'notes.txt': 'dry' }));
  expect(values).toEqual(ramp);
  expect(Object.fromEntries(leftOut.map(({ name, reason }) => [name, reason]))).toEqual({
    'part_rec_spr.tif': 'preview',
    'part#.tif': 'projections',
    'Thumbs.db': 'hidden or system file',
    '._part_rec1.tif': 'hidden or system file',
    'notes.txt': 'not an image',
  });
});

test('two series give a choice', async () => {
  const folder = folderWith({ ...plain, 'wet1.tif': other, 'wet2.tif': other });
  const { choice } = await read(folder).catch((error) => error);
  expect(choice.options.map(({ value }) => value)).toEqual(['slice#.tif', 'wet#.tif']);
  expect((await read(folder, { series: 'wet#.tif' })).size).toEqual([2, 2, 2]);
});

test('a gap is named', async () => {
  const files = Object.entries(plain).filter(([name]) => name !== 'slice4.tif');
  expect((await read(folderWith(Object.fromEntries(files)))).warnings[0]).toMatch(/slice 4 is missing/);
});

test('an odd-sized slice is named', async () => {
  await expect(read(folderWith({ ...plain, 'slice1.tif': other }))).rejects.toThrow(/slice1\.tif" is 2.+2 uint16/);
});

test.each([0, 60])('a file cut off after %i bytes is named', async (length) => {
  const folder = folderWith({ ...plain, 'slice6.tif': plain['slice6.tif'].subarray(0, length) });
  await expect(read(folder)).rejects.toThrow(/slice6\.tif.*(cut off|empty)/);
});

test('one slice offers its stack', async () => {
  const folder = folderWith(plain);
  const slice = await read(join(folder, 'slice3.tif'));
  expect(slice).toMatchObject({ values: sliceOf(2), stack: { path: folder, slices: 11 } });
  expect((await read(folder, { series: slice.stack.series })).values).toEqual(ramp);
});
