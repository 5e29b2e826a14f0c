import { join } from 'node:path';
import type { Triple } from '../../../common/geometry';
import type { StepRuntime } from '../../../engine/step-runtime';
import { writeVolume } from '../../../engine/volume-file';
import type { FieldSet } from '../../core/fields';
import type { RecordSet } from '../../core/records';

const goldenRatio = (1 + Math.sqrt(5)) / 2;

/** The table's columns, after a colouring in which neighbours differ even if they are alike. */
export async function fieldsOfRecords(records: RecordSet, size: Triple, runtime: StepRuntime): Promise<FieldSet> {
  const [count, file] = [Math.max(1, records.shape.count), 'shades.nrrd'];
  const { folder } = await runtime.keep('shades', count, async (draft) => {
    const values = Float64Array.from({ length: count }, (_, row) => (row * goldenRatio) % 1);
    await writeVolume(join(draft, file), { size: [count, 1, 1], type: 'float64', values });
    return null;
  });
  const shades = {
    ...{ name: 'shade', title: `A colour for each ${records.shape.noun}`, unit: '', signed: false },
    box: { from: [0, 0, 0] as Triple, size },
    map: { volume: records.numbers, table: join(folder, file), column: 0 },
    spread: { min: 0, max: 1, low: 0, high: 1 },
  };
  return { key: records.key, steps: [''], quantities: [shades, ...records.quantities] };
}
