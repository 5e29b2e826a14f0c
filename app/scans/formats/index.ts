import { ByteFile } from '../byte-file';
import type { Format } from '../source';
import { metaImage } from './meta-image';
import { nrrd } from './nrrd';
import { raw } from './raw';
import { tiff } from './tiff';

export const formats: Format[] = [tiff, nrrd, metaImage, raw];

export function formatByName(name: string): Format | undefined {
  return formats.find(({ extensions }) => extensions.some((extension) => name.toLowerCase().endsWith(extension)));
}

/** The content decides before the name, since files get renamed. */
export function formatOf(path: string): Format | undefined {
  const start = ByteFile.use(path, (file) => file.start(1024));
  return formats.find((format) => format.recognises?.(start)) ?? formatByName(path);
}
