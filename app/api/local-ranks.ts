// How many MPI ranks share the solves of an open project. Like `--ranks`, this is no part of its recipe.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../common/errors';
import { checkLocalRanks, type Ranks } from '../engine/ranks';
import { loadSystemPackages } from '../system/build-scripts';
import { root } from '../system/installation';
import type { ProjectState } from './state';

/** Builds the engine's MPI module if it is out of date. Nothing is installed, since that would take the network. */
async function prepareMpi(): Promise<void> {
  const packages = await loadSystemPackages();
  if (!packages)
    throw new InputError('no-mpi', 'The desktop application has no ranks. Install Tomomech with npm to use them.');
  if (!packages.mpiRequirement.isPresent())
    throw new InputError('no-mpi', 'Ranks need mpirun and mpicxx. Install Open MPI or MPICH, and try again.');
  await promisify(execFile)(process.execPath, [join(root, 'scripts/build-mpi.js')], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  }).catch((error: unknown) => {
    throw new InputError('no-mpi', `The engine's MPI module could not be built. ${messageOf(error)}`);
  });
}

export class LocalRanks {
  private count = 1;
  private readonly reasons = new Set<string>();

  get state(): ProjectState['ranks'] {
    return { count: this.count, reasons: [...this.reasons] };
  }

  /** For the solves that start from now on. */
  get ranks(): Ranks | undefined {
    const onFewer = (reason: string): void => void this.reasons.add(reason);
    return this.count > 1 ? { count: this.count, nodes: 1, onFewer } : undefined;
  }

  /** Throws, and changes nothing, if this machine cannot run them. */
  async choose(count: number): Promise<void> {
    checkLocalRanks(count);
    if (count > 1) await prepareMpi();
    this.count = count;
    this.reasons.clear();
  }
}
