import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { parseInput } from '../common/input-problems';
import { exportForCluster } from '../exports/cluster';
import { clusterSchema, type ClusterSettings } from '../project/cluster-settings';
import { Pipeline } from '../project/pipeline';
import type { Project } from '../project/project-file';
import { openRuntime } from '../project/runtime';
import { StepCache } from '../project/step-cache';
import { interruptible } from './interrupt';
import { flagOf, wholeNumber } from './options';
import { ProgressBar } from './progress-bar';
import { printable } from './terminal';

export interface ClusterOptions extends Partial<ClusterSettings> {
  out: string;
}

export function addClusterOptions(command: Command): Command {
  return command
    .option('--out <folder>', 'a new or empty one', 'cluster')
    .option('--nodes <count>', 'machines to ask for', wholeNumber(1))
    .option('--memory <GB>', 'of each node', Number)
    .option('--hours <count>', 'the time limit', wholeNumber(1))
    .option('--ranks-per-node <count>', 'they share its cores', wholeNumber(1))
    .option('--partition <name>')
    .option('--account <name>');
}

/** The options take the place of those in the project's `cluster`. */
export function clusterCommand(project: Project, { out, ...given }: ClusterOptions): Promise<number> {
  return interruptible(async (signal) => {
    const cluster = parseInput(clusterSchema, { ...project.recipe.cluster, ...given }, flagOf);
    const bar = new ProgressBar();
    const runtime = openRuntime(await StepCache.of(project.path), { signal, report: bar.show });
    const { folder, plans } = await exportForCluster(
      new Pipeline(project, runtime),
      { ...project.input, cluster },
      resolve(out),
    ).finally(() => bar.clear());
    const next = `Copy ${folder} to the cluster, and in it: sbatch run.slurm\nThen copy it back, and open ${join(folder, 'project.yaml')}`;
    console.log(printable(`${plans.join('\n')}\n\n${next}`));
    return 0;
  });
}
