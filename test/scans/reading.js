// Reads scans in this thread, which is far quicker than starting workers for each of many small files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { viewAs } from '../../app/common/voxel-types';
import { factsOfSource } from '../../app/project/scan-facts';
import { probeScan } from '../../app/scans/probe';
import { readSlices } from '../../app/scans/slices';
import { scratch } from '../support/files.js';

export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileWith(name, content) {
  return join(folderWith({ [name]: content }), name);
}

/** The scan's facts, with its stored `values` in all channels. */
export async function read(path, settings = {}) {
  const source = await probeScan({ ...settings, path });
  const values = [];
  for await (const slice of readSlices(source, 0, source.size[2]))
    for (const value of viewAs(source.type, slice)) values.push(value);
  return { ...factsOfSource(settings, path, source), values };
}
