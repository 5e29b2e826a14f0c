import { join, resolve } from 'node:path';
import { formatNumber, formatSize } from '../common/format';
import { Pipeline } from '../project/pipeline';
import { recipeSchema } from '../project/recipe';
import { StepCache } from '../project/step-cache';
import { openWorkshop } from '../project/workshop';
import { describeCalibration } from '../scans/calibration';
import { withScratchFolder } from '../system/files';
import { interruptible } from './interrupt';
import { scanInput, type ScanOptions } from './options';
import { ProgressBar } from './progress-bar';
import { alignColumns, printable } from './terminal';

export async function infoCommand(path: string, options: ScanOptions & { json?: boolean }): Promise<number> {
  const recipe = recipeSchema.parse({ scan: scanInput(resolve(path), options) });
  const bar = new ProgressBar();
  const [scan, stored] = await interruptible((signal) =>
    withScratchFolder(async (folder) => {
      const workshop = openWorkshop(new StepCache(folder), {
        signal,
        report: process.stderr.isTTY ? bar.show : undefined,
      });
      const pipeline = new Pipeline({ path: join(folder, 'info.yaml'), recipe }, workshop);
      return [await pipeline.scan(), (await pipeline.imported()).stored] as const;
    }),
  ).finally(() => bar.clear());
  const { size, type, voxelSize, voxelSizeOrigin, format, warnings, leftOut = [], stack } = scan;
  const rows = [
    ['Format', format],
    ['Size', `${formatSize(size)} voxels of ${type}`],
    ['Voxel size', voxelSize ? describeCalibration({ voxelSize, origin: voxelSizeOrigin ?? '' }) : 'unknown'],
    [
      'Values',
      `${formatNumber(stored.min, 7)} to ${formatNumber(stored.max, 7)}, mean ${formatNumber(stored.mean, 7)}`,
    ],
  ];
  const json = { size, type, voxelSize, ...stored, format, voxelSizeOrigin, warnings, leftOut };
  console.log(options.json ? JSON.stringify(json, null, 2) : printable(alignColumns(rows).join('\n')));
  const notes = [
    ...warnings.map((text) => `Warning: ${text}`),
    ...leftOut.map(({ name, reason }) => `Left out: ${name} (${reason})`),
    ...(stack ? [`This is one of ${stack.slices} slices. Name the folder "${stack.path}" to read the stack.`] : []),
  ];
  for (const note of notes) console.error(printable(note));
  return 0;
}
