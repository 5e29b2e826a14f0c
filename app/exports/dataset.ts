// The volumes that a study keeps for other programs to learn from, with a description of their channels.
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '../system/files';
import { lackingResults, type Exporter } from './source';

export const exportDataset: Exporter = async (source, folder) => {
  const datasets = source.studies.flatMap(({ stem, fields }) => (fields?.dataset ? { stem, ...fields.dataset } : []));
  for (const { stem, files, description } of datasets) {
    const own = join(folder, `${stem}.dataset`);
    await writeWhole(join(own, 'dataset.json'), `${JSON.stringify(description, null, 2)}\n`);
    for (const { name, path } of files) await copyFile(path, join(own, name));
  }
  return lackingResults(source, 'hasDataset');
};
