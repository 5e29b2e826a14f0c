import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tomomech } from '../support/command.js';
import { data, hasData, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';

const entries = hasData ? JSON.parse(readFileSync(data('expected.json'), 'utf8')) : [];
const projections = entries.find(({ path }) => path.endsWith('.txrm'));
const volumes = entries.filter((entry) => entry.kind !== 'sidecar' && entry !== projections);
const millimetres = { mm: 1, um: 1e-3, angstrom: 1e-7 };

function expectVoxelSize(found, { path, spacing, unit, spacingFrom }) {
  if (!unit || spacingFrom) return expect(found).toBeNull();
  // The figure for the AIM file is rounded to three digits.
  const digits = path.endsWith('.AIM') ? 3 : 5;
  spacing.forEach((edge, axis) => {
    if (edge === null) expect(found[axis]).toBeNull();
    else expect(found[axis] / (edge * millimetres[unit])).toBeCloseTo(1, digits);
  });
}

async function expectValues(pipeline, entry) {
  const { size, type, stored } = await pipeline.imported();
  expect([size, type]).toEqual([entry.size, entry.type.replace('bit', 'uint8')]);
  for (const key of ['min', 'max', 'mean'])
    expect(Math.abs(stored[key] - entry[key])).toBeLessThanOrEqual(1e-6 * Math.abs(entry[key]));
}

describe.skipIf(!hasData)('files of other programs', () => {
  test.each(volumes)('$path reads with its size, type, values and voxel size', async (entry) => {
    const raw = entry.path.endsWith('.raw') ? { size: entry.size, type: entry.type } : undefined;
    const pipeline = pipelineOf({ scan: { path: data(entry.path), raw, series: entry.dataset } });
    await expectValues(pipeline, entry);
    expectVoxelSize((await pipeline.scan()).voxelSize, entry);
    if (entry.otsu === undefined) return;
    expect((await pipeline.segmented()).thresholds).toEqual([entry.otsu]);
    expect((await pipeline.phases())[1].fraction).toBeCloseTo(entry.fractionAboveOtsu, 5);
  });

  test.each(entries.filter(({ kind }) => kind === 'sidecar'))('info on $path gives its voxel size', async (entry) => {
    const { size, voxelSize } = JSON.parse((await tomomech(['info', data(entry.path), '--json'])).stdout);
    expect(size).toEqual(entry.size);
    expectVoxelSize(voxelSize, entry);
  });

  test('Zeiss projections need reconstructing', async () => {
    await expect(pipelineOf({ scan: { path: data(projections.path) } }).scan()).rejects.toThrow(/reconstructing first/);
  });

  test('the container of the projections reads when it is named as a volume', async () => {
    const path = join(scratch(), 'chip.txm');
    copyFileSync(data(projections.path), path);
    const pipeline = pipelineOf({ scan: { path } });
    await expectValues(pipeline, projections);
    expect((await pipeline.scan()).voxelSize[0] * 1000).toBeCloseTo(projections.spacing[0], 6);
  });
});
