import { formatBytes } from '../common/format';
import type { Project } from '../project/project-file';
import { StepCache } from '../project/step-cache';
import { printable } from './terminal';

export interface CacheOptions {
  clear?: boolean;
}

export async function cacheCommand(project: Project, { clear }: CacheOptions): Promise<number> {
  const cache = await StepCache.of(project.path);
  const size = formatBytes(await cache.bytes());
  if (clear) await cache.clear();
  console.log(
    printable(
      clear
        ? `${size} were removed from ${cache.folder}. The next run computes everything again.`
        : `${cache.folder} holds ${size}. With --clear it is emptied.`,
    ),
  );
  return 0;
}
