// The notes that the user has pinned to places in the scan.
import type { Table } from '../common/blocks';
import { formatPosition } from '../common/format';
import { axes, perAxis } from '../common/geometry';
import type { Run } from '../project/runner';
import type { ReportItem } from './document';
import { closeUpPictures } from './scan-pictures';
import type { Section } from './sections';

/** Nothing without any. A note that a crop has left outside the scan keeps its text, and has no picture. */
export async function pinSections({ pipeline, results }: Run): Promise<Section<ReportItem>[]> {
  const [pins, { size, spacing }] = [pipeline.recipe.report.pins ?? [], results.prepared];
  if (pins.length === 0) return [];
  const table: Table = {
    kind: 'table',
    title: 'Notes on places',
    columns: ['No.', 'Position', 'Note'],
    rows: pins.map(({ at, text }, pin) => [String(pin + 1), formatPosition(at, results.scan.lengthUnit), text]),
  };
  const inside = pins
    .map(({ at }, pin) => ({
      caption: `Note ${pin + 1}`,
      voxel: perAxis((axis) => Math.floor(at[axis] / spacing[axis])),
    }))
    .filter(({ voxel }) => axes.every((axis) => voxel[axis] >= 0 && voxel[axis] < size[axis]));
  const closeUps = inside.map(({ caption }) => ({ caption, size: 24 * Math.max(...spacing) }));
  const pictures =
    inside.length > 0
      ? [await closeUpPictures({ ...table, closeUps, voxels: inside.map(({ voxel }) => voxel) }, pipeline)]
      : [];
  return [{ title: 'Pinned notes', items: [table, ...pictures] }];
}
