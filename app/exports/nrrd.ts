// NRRD files, which ParaView, 3D Slicer and Fiji open.
import { join } from 'node:path';
import { nrrdTypeName } from '../engine/volume-file';
import { asciiLine, chosenQuantities, type Exporter } from './source';
import {
  labelKey,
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

function writeNrrd(path: string, layer: Layer, placing: Placing, notes: string[]): Promise<void> {
  const {
    from,
    size,
    spacing: [x, y, z],
    inMillimetres,
  } = placing;
  const header = [
    'NRRD0004',
    ...notes.map((note) => `# ${asciiLine(note)}`),
    `type: ${nrrdTypeName(layer.type)}`,
    'dimension: 3',
    'space dimension: 3',
    `sizes: ${size.join(' ')}`,
    `space directions: (${x},0,0) (0,${y},0) (0,0,${z})`,
    `space origin: (${from[0] * x},${from[1] * y},${from[2] * z})`,
    ...(inMillimetres ? ['space units: "mm" "mm" "mm"'] : []),
    'encoding: raw',
    'endian: little',
  ];
  async function* content(): Bytes {
    yield `${header.join('\n')}\n\n`;
    yield* layer.bytes();
  }
  return writeStream(path, lengthOf(layer, placing), content());
}

export const exportNrrd: Exporter = async (source, folder) => {
  await writeNrrd(join(folder, 'grey.nrrd'), await storedLayer(source.grey), placingOf(source), ['The prepared scan']);
  await writeNrrd(join(folder, 'labels.nrrd'), await labelLayer(source), placingOf(source), labelKey(source));
  return [];
};

/** The positions of the phases, and of each study the named quantities that it has, or else its first. */
export const exportFields: Exporter = async (source, folder, engine) => {
  const { labels, results, fieldNames, studies } = source;
  const names = [
    ...labels.map((label) => results.phases.find((phase) => phase.label === label)?.name),
    'outside the specimen',
  ];
  const key = names.map((name, position) => `${position}: ${name}`);
  await writeNrrd(join(folder, 'phases.nrrd'), await storedLayer(source.classes), placingOf(source), key);
  await withFieldLayers(folder, engine, async (layerOf) => {
    for (const { fields, stem } of studies) {
      if (!fields) continue;
      for (const quantity of fieldNames.length > 0 ? chosenQuantities(fields, fieldNames) : [fields.quantities[0]]) {
        const { name, title, unit, box } = quantity;
        await writeNrrd(join(folder, `${stem}.${name}.nrrd`), layerOf(quantity), placingOf(source, box), [
          `${title}${unit ? ` in ${unit}` : ''}; NaN where ${'map' in quantity ? 'it has no value' : 'nothing carries load'}`,
        ]);
      }
    }
  });
  return [];
};
