// What was examined, for the first page.
import {
  formatLength,
  formatLengths,
  formatNumber,
  formatPercent,
  formatSize,
  formatVoxelSize,
  listOf,
} from '../common/format';
import { perAxis, type Triple } from '../common/geometry';
import { countSections } from '../imaging/sections';
import { isMasked, type Run } from '../project/runner';
import { isPore } from '../studies/core/selection';
import { detectionLimit } from '../studies/shared/defects/detection';

/** In voxels, along the axes of the scan. */
async function extentOf({ pipeline, results }: Run): Promise<Triple> {
  if (!isMasked(results)) return results.prepared.size;
  const { classes, phases, spacing } = await pipeline.image();
  const sections = await countSections(classes, phases.length, spacing, pipeline.runtime);
  return perAxis((axis) => {
    const filled = sections[axis].flatMap((voxels, layer) => (voxels > 0 ? layer : []));
    return filled[filled.length - 1] + 1 - filled[0];
  });
}

export async function coverFacts(run: Run, isCertificate: boolean): Promise<string[][]> {
  const { name, scan, prepared, phases, specimen } = run.results;
  const { lengthUnit } = scan;
  const origin = scan.design ? 'None: this is a design' : scan.simulated ? 'Simulated, not measured' : scan.name;
  const extent = await extentOf(run);
  const shares = phases
    .filter(({ voxels }) => voxels > 0)
    .map((phase) => `${phase.name} ${formatPercent(phase.fraction)}`);
  const materials = phases.flatMap(({ voxels, material }) =>
    voxels > 0 && typeof material === 'object' && material.name ? [material.name] : [],
  );
  const smallest =
    isCertificate && (await detectionLimit(await run.pipeline.image(), Math.max(0, phases.findIndex(isPore))));
  return [
    ['Specimen', name],
    ['Scan', origin],
    [
      'Size',
      formatLengths(
        perAxis((axis) => extent[axis] * prepared.spacing[axis]),
        lengthUnit,
        3,
      ),
    ],
    specimen && [
      'Volume',
      `${formatNumber(specimen.volume)} ${lengthUnit === 'mm' ? 'mm³' : 'voxels'}, with its pores`,
    ],
    [
      'Voxels',
      `${formatSize(prepared.size)}, of ${lengthUnit === 'mm' ? formatVoxelSize(prepared.spacing) : 'unknown size'}`,
    ],
    ['Phases', listOf(shares, 5)],
    materials.length > 0 && ['Material', listOf([...new Set(materials)], 3)],
    smallest && [
      'Detection limit',
      `Pores of ${formatLength(smallest, lengthUnit, 2)} across. Smaller ones and closed cracks may be missed.`,
    ],
  ].filter((row) => Array.isArray(row));
}
