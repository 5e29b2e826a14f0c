import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/**
 * The least limit of this process's control group and of those above it. A scheduler such as Slurm sets it on the job, which lies
 * above the process's own group. `system` is the root of the file system.
 */
export function controlGroupLimit(system = '/'): number {
  const groups = textOf(join(system, 'proc/self/cgroup'));
  const versions: [own: RegExp, folder: string, file: string][] = [
    [/^0::(.*)/m, 'sys/fs/cgroup', 'memory.max'],
    [/^\d+:(?:[^:]*,)?memory(?:,[^:]*)?:(.*)/m, 'sys/fs/cgroup/memory', 'memory.limit_in_bytes'],
  ];
  const limits = versions.flatMap(([own, folder, file]) => {
    const names = (own.exec(groups)?.[1] ?? '').split('/');
    return names.map(
      (_, depth) => Number(textOf(join(system, folder, ...names.slice(0, depth + 1), file))) || Infinity,
    );
  });
  return Math.min(...limits);
}

/** Of a machine's memory. */
export const plannedShare = 0.8;

/**
 * The bytes that a job may plan for: `TOMOMECH_MEMORY_GB`, or 80 % of the machine, container or cluster job.
 * Free memory is left out of it, so that the same recipe makes the same choices on every run.
 */
export function memoryBudget(): number {
  const chosen = Number(process.env.TOMOMECH_MEMORY_GB);
  if (chosen > 0) return chosen * 1e9;
  return plannedShare * Math.min(totalmem(), controlGroupLimit());
}
