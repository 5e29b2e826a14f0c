import { copyFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Image } from 'itk-wasm';
import { perAxis } from '../common/geometry';
import { asBytes, voxelTypes } from '../common/voxel-types';
import { withScratchFolder } from '../system/files';
import { damaged, unsupported } from './faults';
import type { Layout } from './layout';
import type { ItkReader } from './source';

const usualExtension: Partial<Record<ItkReader, string>> = { tiff: 'tif', jpeg: 'jpg', gdcm: 'dcm' };

export interface Decoded extends Layout {
  bytes: Uint8Array;
}

async function readImage(reader: ItkReader, path: string): Promise<Image | undefined> {
  // Loading the library takes longer than copying a small uncompressed scan, which does not need it.
  const library = await import('@itk-wasm/image-io');
  try {
    const { couldRead, image } = await library[`${reader}ReadImageNode`](path);
    return couldRead ? image : undefined;
  } catch {
    // The library fails with bare numbers, which tell the user nothing.
    return undefined;
  }
}

/** ITK judges some formats by a lower-case extension, and cannot see files in the root folder. */
async function readUnderPlainName(reader: ItkReader, path: string): Promise<Image | undefined> {
  const extension = usualExtension[reader] ?? /\.([^.]+(?:\.gz)?)$/i.exec(basename(path))?.[1].toLowerCase();
  return withScratchFolder(async (folder) => {
    const plain = join(folder, `scan.${extension}`);
    await copyFile(path, plain);
    return readImage(reader, plain);
  });
}

/** Decodes a whole file through itk-wasm. `shownPath` is the file that errors name. */
export async function decodeWithItk(reader: ItkReader, path: string, shownPath = path): Promise<Decoded> {
  const image = (await readImage(reader, path)) ?? (await readUnderPlainName(reader, path));
  if (!image?.data) throw damaged(shownPath, 'its voxels are cut off, garbled or packed in an unknown way');
  const { componentType, components } = image.imageType;
  const layout = { size: perAxis((axis) => image.size[axis] ?? 1), channels: components };
  if (image.data instanceof BigInt64Array || image.data instanceof BigUint64Array) {
    return { ...layout, type: 'float64', bytes: asBytes(Float64Array.from(image.data, Number)) };
  }
  const type = voxelTypes.find((known) => known === componentType);
  if (!type) throw unsupported(shownPath, `holds values of the type ${componentType}`);
  return { ...layout, type, bytes: asBytes(image.data) };
}
