import type { Dataset, Group } from 'h5wasm';
import { InputError } from '../../common/errors';
import { formatSize } from '../../common/format';
import { perAxis } from '../../common/geometry';
import type { VoxelType } from '../../common/voxel-types';
import { calibrate, fromSingle } from '../calibration';
import { pick, pickSeries } from '../choices';
import { withHdf5 } from '../decoders/hdf5';
import type { ScanRequest } from '../settings';
import type { Format, StoredScan } from '../source';

interface Volume {
  name: string;
  label: string;
  dataset: Dataset;
  type: VoxelType;
}

/** HDF5 numbers its classes: 0 integers, 1 floating point, 8 enumerations such as the booleans of h5py. */
function typeOf({ metadata: { type, size, signed } }: Dataset): VoxelType | undefined {
  if (type === 1) return size === 4 ? 'float32' : size === 8 ? 'float64' : undefined;
  if (![0, 8].includes(type) || ![1, 2, 4, 8].includes(size)) return undefined;
  return size === 8 ? 'float64' : (`${signed ? 'int' : 'uint'}${8 * size}` as VoxelType);
}

/** Links may lead in circles, so the search is bounded. */
function findVolumes(root: Group): Volume[] {
  const volumes: Volume[] = [];
  const groups = [root];
  for (const group of groups) {
    for (const key of group.keys()) {
      const entry = group.get(key);
      if (entry && 'keys' in entry && groups.length < 5000 && entry.path.split('/').length < 12) groups.push(entry);
      if (!entry || !('shape' in entry)) continue;
      const [shape, type] = [entry.shape ?? [], typeOf(entry)];
      if (!type || shape.length < 3 || shape.length > 5) continue;
      volumes.push({ name: entry.path, label: `${entry.path} (${formatSize(shape)}, ${type})`, dataset: entry, type });
    }
  }
  return volumes;
}

function describe(request: ScanRequest, root: Group): StoredScan {
  const { path } = request;
  const volumes = findVolumes(root);
  if (volumes.length === 0) {
    throw new InputError('no-slices', `"${path}" holds no dataset of numbers with three axes. Choose another file.`);
  }
  const { chosen, choices } = pickSeries(request, volumes);
  const { dataset, type } = chosen;
  const attribute = (name: string): unknown => (name in dataset.attrs ? dataset.attrs[name].json_value : undefined);
  const shape = dataset.shape ?? [];
  // Of four axes, a short last one holds channels; otherwise the first is time.
  const timed = shape.length === 5 || (shape.length === 4 && shape[3] > 9);
  const time = pick(request, 'timePoint', timed ? shape[0] : 1);
  const [extents, channels = 1] = [shape.slice(Number(timed), Number(timed) + 3), shape.at(Number(timed) + 3)];
  // FANS marks datasets whose first index is x.
  const zFastest = shape.length === 3 && String(attribute('permute_order')).toLowerCase() === 'xyz';
  const size = perAxis((axis) => extents[zFastest ? axis : 2 - axis]);
  const chunkDepth = dataset.metadata.chunks?.[zFastest ? 2 : Number(timed)] || 1;
  // Fiji and ilastik list this from z to x.
  const edges = attribute('element_size_um');
  const spacing = perAxis((axis) => (Array.isArray(edges) ? fromSingle(Number(edges[2 - axis])) : NaN));
  const leading = timed ? [time.chosen] : [];
  return {
    format: 'HDF5',
    size,
    type,
    channels,
    parts: [{ kind: 'hdf5', path, slices: size[2], dataset: chosen.name, leading, zFastest, chunkDepth }],
    choices: [...choices, ...time.choices],
    warnings: time.warnings,
    ...calibrate(spacing, spacing.every((edge) => edge === 1) ? undefined : 'um', 'HDF5 attribute element_size_um'),
  };
}

export const hdf5: Format = {
  extensions: ['.h5', '.hdf5', '.hdf', '.nxs'],
  recognises: (start) => start.toString('latin1', 0, 8) === '\x89HDF\r\n\x1a\n',
  probe: (request) => withHdf5(request.path, (file) => describe(request, file)),
};
