// The logo and the views that a project adds to its report.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import type { Project } from '../project/project-file';
import { readWholeFile, resolveFrom } from '../system/files';
import type { ImageFile } from './document';

export function notAPicture(path: string): InputError {
  return new InputError('not-a-picture', `"${path}" is no whole PNG, JPEG or SVG picture. Save it as PNG again.`);
}

/** By the content, whatever the file is called. */
export function imageFile(path: string, bytes: Buffer): ImageFile {
  const start = bytes.toString('hex', 0, 4);
  if (start === '89504e47' && bytes.includes('IEND')) return { path, bytes, type: 'png' };
  if (start.startsWith('ffd8ff') && bytes.includes(Buffer.from([0xff, 0xd9]))) return { path, bytes, type: 'jpeg' };
  if (bytes.subarray(0, 4096).includes('<svg')) return { path, bytes, type: 'svg' };
  throw notAPicture(path);
}

export async function readUserPictures({ path, recipe }: Pick<Project, 'path' | 'recipe'>): Promise<{
  logo?: ImageFile;
  views: { kind: 'image'; title: string; file: ImageFile }[];
}> {
  const read = async (link: string): Promise<ImageFile> => {
    const file = resolveFrom(dirname(path), link);
    return imageFile(file, await readWholeFile(file));
  };
  const { logo, views } = recipe.report;
  return {
    logo: logo === undefined ? undefined : await read(logo),
    views: await Promise.all(
      (views ?? []).map(async (view, position) => ({
        kind: 'image' as const,
        title: view.caption ?? `View ${position + 1}`,
        file: await read(view.path),
      })),
    ),
  };
}
