import { InputError } from '../../common/errors';
import { sum } from '../../common/geometry';
import type { VoxelType } from '../../common/voxel-types';
import { ByteFile, numberReader } from '../byte-file';
import { calibrate, fromSingle } from '../calibration';
import { CompoundFile } from '../compound-file';
import { damaged, unsupported } from '../faults';
import type { Layout } from '../layout';
import { checkLayout, sliceBytes } from '../limits';
import type { Format, Part, StoredScan } from '../source';

const types: Partial<Record<number, VoxelType>> = { 3: 'uint8', 5: 'uint16', 10: 'float32' };

function probeVolume(file: ByteFile): StoredScan {
  const { path } = file;
  const container = new CompoundFile(file);
  const whole = (name: string): number => numberReader(path, container.read(`ImageInfo/${name}`), false)('uint32', 0);
  const type = types[whole('DataType')];
  if (!type) throw unsupported(path, `holds values of the Zeiss type ${whole('DataType')}`);
  const layout: Layout = { size: [whole('ImageWidth'), whole('ImageHeight'), whole('NoOfImages')], type, channels: 1 };
  checkLayout(path, layout);
  const parts = Array.from({ length: layout.size[2] }, (_, z): Part => {
    // Slices are counted from 1, a hundred to a folder.
    const extents = container.extents(`ImageData${Math.floor(z / 100) + 1}/Image${z + 1}`) ?? [];
    if (sum(extents.map(([, length]) => length)) !== sliceBytes(layout))
      throw damaged(path, `slice ${z + 1} is missing or has another size`);
    return { kind: 'extents', path, slices: 1, extents };
  });
  const stated = container.read('ImageInfo/PixelSize');
  const edge = stated.length >= 4 ? fromSingle(stated.readFloatLE()) : NaN;
  return { format: 'Zeiss TXM', ...layout, parts, ...calibrate([edge, edge, edge], 'um', 'Zeiss header') };
}

export const zeissVolume: Format = { extensions: ['.txm'], probe: ({ path }) => ByteFile.use(path, probeVolume) };

export const zeissProjections: Format = {
  extensions: ['.txrm', '.xrm'],
  probe({ path }) {
    throw new InputError(
      'projections',
      `"${path}" holds Zeiss projections, which need reconstructing first. ` +
        'Reconstruct them with the Zeiss software, and open the .txm file or its TIFF export.',
    );
  },
};
