// Volumes for other programs: NRRD files that ParaView, 3D Slicer and Fiji open.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline as pipe } from 'node:stream/promises';
import { product, wholeRegion } from '../common/geometry';
import { headerBytes, nrrdTypeName, readVolumeHeader } from '../engine/volume-file';
import type { Run } from '../project/runner';
import { checkDiskSpace } from '../scans/limits';
import type { Outline } from '../studies/study';
import { safeFileName } from '../system/files';

/** The engine's own files say nothing of the voxel size. */
async function copyWithSpacing(
  source: string,
  target: string,
  { from, size, spacing: [x, y, z], lengthUnit }: Outline,
  notes: string[],
): Promise<void> {
  const header = [
    'NRRD0004',
    ...notes.map((note) => `# ${note.replace(/[^ -~]/g, '?')}`),
    `type: ${nrrdTypeName((await readVolumeHeader(source)).type)}`,
    'dimension: 3',
    'space dimension: 3',
    `sizes: ${size.join(' ')}`,
    `space directions: (${x},0,0) (0,${y},0) (0,0,${z})`,
    `space origin: (${from[0] * x},${from[1] * y},${from[2] * z})`,
    ...(lengthUnit === 'mm' ? ['space units: "mm" "mm" "mm"'] : []),
    'encoding: raw',
    'endian: little',
  ];
  const output = createWriteStream(target);
  output.write(`${header.join('\n')}\n\n`);
  await pipe(createReadStream(source, { start: headerBytes, highWaterMark: 2 ** 22 }), output);
}

/** Writes the phases, and of each study the named quantities that it has, or else its first. */
export async function exportVolumes({ pipeline, studies }: Run, folder: string, names: string[]): Promise<void> {
  const [outline, classes, phases] = await Promise.all([pipeline.outline(), pipeline.segmented(), pipeline.phases()]);
  await mkdir(folder, { recursive: true });
  const key = [...phases.map(({ name }, position) => `${position}: ${name}`), `${phases.length}: outside the specimen`];
  const whole: Outline = { ...outline, from: [0, 0, 0], size: (await pipeline.prepared()).size };
  await copyWithSpacing(classes.path, join(folder, 'phases.nrrd'), whole, key);
  const taken = new Set<string>();
  for (const [position, { settings, outcome }] of studies.entries()) {
    if (outcome.status !== 'ok' || !outcome.fields) continue;
    const { steps, quantities } = outcome.fields;
    const plain = safeFileName(settings.id);
    const stem = taken.has(plain.toLowerCase()) ? `${plain}-${position + 1}` : plain;
    taken.add(stem.toLowerCase());
    const wanted = quantities.filter(({ name }) => names.includes('all') || names.includes(name));
    for (const { name, title, unit, quantity } of wanted.length > 0 ? wanted : [quantities[0]]) {
      pipeline.workshop.report({ task: `Exporting ${title}` });
      await checkDiskSpace(folder, 8 * product(outline.size), 'Exporting a field');
      const output = join(folder, `.${stem}.partial`);
      try {
        await pipeline.workshop.engine.run('field-sample', {
          field: steps[steps.length - 1].field,
          quantity,
          region: wholeRegion(outline.size),
          output,
        });
        await copyWithSpacing(output, join(folder, `${stem}.${name}.nrrd`), outline, [
          `${title}${unit ? ` in ${unit}` : ''}; NaN where nothing carries load`,
        ]);
      } finally {
        await rm(output, { force: true });
      }
    }
  }
}
