// VTK image data. Each voxel is a cell, so the files line up with the positions in the results and with the STL files.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { perAxis } from '../common/geometry';
import { headingOf } from '../common/records';
import { asBytes } from '../common/voxel-types';
import { escapeMarkup } from '../report/drawings';
import type { FieldQuantity } from '../studies/core/fields';
import { chosenQuantities, type Exporter } from './source';
import {
  labelLayer,
  lengthOf,
  placingOf,
  storedLayer,
  withFieldLayers,
  writeStream,
  type Bytes,
  type Layer,
  type Placing,
} from './volumes';

type NamedLayer = Layer & { name: string };

function writeVti(path: string, layers: NamedLayer[], placing: Placing): Promise<void> {
  const { from, size, spacing } = placing;
  const extent = size.map((cells) => `0 ${cells}`).join(' ');
  let offset = 0;
  const arrays = layers.map((layer) => {
    const type = layer.type.replace(/^u?./, (start) => start.toUpperCase());
    const at = offset;
    offset += 8 + lengthOf(layer, placing);
    return `<DataArray type="${type}" Name="${escapeMarkup(layer.name)}" NumberOfComponents="${layer.components}" format="appended" offset="${at}"/>`;
  });
  const origin = perAxis((axis) => from[axis] * spacing[axis]).join(' ');
  async function* content(): Bytes {
    yield `<?xml version="1.0"?>
<!-- Lengths are in ${placing.inMillimetres ? 'mm' : 'voxels'}. -->
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="${origin}" Spacing="${spacing.join(' ')}">
<Piece Extent="${extent}">
<CellData Scalars="${escapeMarkup(layers[0].name)}">
${arrays.join('\n')}
</CellData>
</Piece>
</ImageData>
<AppendedData encoding="raw">
_`;
    for (const layer of layers) {
      yield asBytes(BigUint64Array.of(BigInt(lengthOf(layer, placing))));
      yield* layer.bytes();
    }
    yield '\n</AppendedData>\n</VTKFile>\n';
  }
  return writeStream(path, offset, content());
}

type LayerOf = Parameters<Parameters<typeof withFieldLayers>[2]>[0];

function layersOf(quantities: FieldQuantity[], layerOf: LayerOf, step?: number): NamedLayer[] {
  return quantities.map((quantity) => ({
    ...layerOf(quantity, { step, vectors: 'quantity' in quantity && quantity.name === 'displacement' }),
    name: headingOf(quantity),
  }));
}

export const exportVti: Exporter = async (source, folder, engine) => {
  const [grey, labels] = [await storedLayer(source.grey), await labelLayer(source)];
  await writeVti(
    join(folder, 'scan.vti'),
    [
      { ...grey, name: 'Grey value' },
      { ...labels, name: 'Label' },
    ],
    placingOf(source),
  );
  await withFieldLayers(folder, engine, async (layerOf) => {
    for (const { fields, stem } of source.studies) {
      const chosen = fields ? chosenQuantities(fields, source.fieldNames) : [];
      // A study may measure the whole scan and solve a part of it.
      const boxOf = ({ box }: FieldQuantity): string => String([box.from, box.size]);
      for (const [position, box] of [...new Set(chosen.map(boxOf))].entries()) {
        const group = chosen.filter((quantity) => boxOf(quantity) === box);
        const path = join(folder, `${stem}.fields${position > 0 ? `-${position + 1}` : ''}.vti`);
        await writeVti(path, layersOf(group, layerOf), placingOf(source, group[0].box));
      }
    }
  });
  return [];
};

export const exportPvd: Exporter = (source, folder, engine) =>
  withFieldLayers(folder, engine, async (layerOf) => {
    for (const { fields, stem } of source.studies) {
      if (!fields?.times) continue;
      const chosen = chosenQuantities(fields, source.fieldNames);
      await mkdir(join(folder, `${stem}.steps`));
      const entries = [];
      for (const [step, time] of fields.times.entries()) {
        const file = `${stem}.steps/${String(step + 1).padStart(4, '0')}.vti`;
        await writeVti(join(folder, file), layersOf(chosen, layerOf, step), placingOf(source, chosen[0].box));
        entries.push(`<DataSet timestep="${time}" part="0" file="${escapeMarkup(file)}"/>`);
      }
      const collection = [
        '<VTKFile type="Collection" version="1.0">',
        '<Collection>',
        ...entries,
        '</Collection>',
        '</VTKFile>',
      ];
      await writeFile(join(folder, `${stem}.pvd`), `<?xml version="1.0"?>\n${collection.join('\n')}\n`);
    }
    return source.studies.some(({ fields }) => fields?.times)
      ? []
      : ['No study has a load history with fields. Add a load or a fracture study.'];
  });
