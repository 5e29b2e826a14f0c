import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

function containerLimit(path: string): number {
  try {
    return Number(readFileSync(path, 'utf8')) || Infinity;
  } catch {
    return Infinity;
  }
}

/** Of a machine's memory. */
export const plannedShare = 0.8;

/**
 * The bytes that a job may plan for: `TOMOMECH_MEMORY_GB`, or 80 % of the machine or container.
 * Free memory is left out of it, so that the same recipe makes the same choices on every run.
 */
export function memoryBudget(): number {
  const chosen = Number(process.env.TOMOMECH_MEMORY_GB);
  if (chosen > 0) return chosen * 1e9;
  const limits = ['/sys/fs/cgroup/memory.max', '/sys/fs/cgroup/memory/memory.limit_in_bytes'].map(containerLimit);
  return plannedShare * Math.min(totalmem(), ...limits);
}
