// A folder that solves a project on a Slurm cluster, and that opens with its results when it comes back.
import { existsSync } from 'node:fs';
import { cp, readdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors';
import { formatBytes, formatSize, plural } from '../common/format';
import { product } from '../common/geometry';
import { bytesOf } from '../common/voxel-types';
import { describeOperation } from '../imaging/prepare';
import type { ClusterSettings } from '../project/cluster-settings';
import { mapLinks } from '../project/linked-files';
import type { Pipeline } from '../project/pipeline';
import { recipeText } from '../project/project-file';
import type { RecipeInput } from '../project/recipe';
import { checkDiskSpace } from '../scans/limits';
import { studyOf } from '../studies/registry';
import { resolveFrom, safeFileName } from '../system/files';
import { version } from '../system/installation';
import { plannedShare } from '../system/memory';
import { writeStaged } from '../system/staging';
import { asciiLine } from './source';

export interface ClusterExport {
  folder: string;
  /** The grid and the memory of each study that solves. */
  plans: string[];
}

const [projectFile, scriptFile, scanFile] = ['project.yaml', 'run.slurm', 'prepared.nrrd'];

function slurmScript(name: string, { nodes, ranksPerNode, hours, partition, account }: ClusterSettings): string {
  const directives = [
    `job-name=${name.replace(/[^\w.-]+/g, '_').slice(0, 40)}`,
    `nodes=${nodes}`,
    `ntasks-per-node=${ranksPerNode}`,
    'exclusive',
    'mem=0',
    `time=${hours}:00:00`,
    partition && `partition=${partition}`,
    account && `account=${account}`,
  ];
  return `#!/bin/bash
${directives.flatMap((directive) => (directive ? `#SBATCH --${directive}` : [])).join('\n')}

# Submit it from this folder, on a file system that all nodes see:  sbatch ${scriptFile}
# Then copy the whole folder back, and open ${projectFile} in the workbench.
set -euo pipefail

# It needs Tomomech ${version}, Node and Open MPI. Load your cluster's modules here, and if "tomomech" is not on the path,
# set TOMOMECH to bin/tomomech.js of its checkout.

export TOMOMECH_NODES="$SLURM_JOB_NUM_NODES"
exec "\${TOMOMECH:-tomomech}" run ${projectFile} --ranks "$SLURM_NTASKS" --out results
`;
}

/** Throws whatever would stop the studies on the cluster. */
async function planStudies(pipeline: Pipeline, nodeBytes: number): Promise<string[]> {
  const plans: string[] = [];
  for (const settings of pipeline.recipe.studies) {
    const cost = await pipeline.plan(settings);
    if (!cost) continue;
    const { isShared } = studyOf(settings.type);
    if (!isShared && cost.bytes > nodeBytes) {
      throw new InputError(
        'out-of-memory',
        `The study "${settings.id}" runs on one node, and would need ${formatBytes(cost.bytes)} of its ${formatBytes(nodeBytes)}. Move it to another project, or set grid.boxel.`,
      );
    }
    const where = isShared ? 'over all nodes' : 'on one node';
    plans.push(`${settings.id}: ${formatSize(cost.cells)} cells, ${formatBytes(cost.bytes)} ${where}`);
  }
  if (plans.length === 0)
    throw new InputError(
      'no-study',
      'No study of this project solves anything, so a cluster has nothing to do. Add one.',
    );
  await pipeline.specimen();
  return plans;
}

/** The prepared voxels take the place of a measured scan. A simulated scan or a design is made again from its recipe. */
async function withPreparedScan(pipeline: Pipeline, input: RecipeInput, stage: string): Promise<RecipeInput> {
  if (input.scan.path === undefined) return input;
  const [{ path, size, type, spacing }, { lengthUnit }] = [await pipeline.prepared(), await pipeline.scan()];
  if (lengthUnit !== 'mm' && spacing.some((edge) => edge !== 1))
    throw new InputError(
      'no-voxel-size',
      'The prepared scan cannot be exported without its voxel size. Give scan.voxelSize.',
    );
  await checkDiskSpace(stage, product(size) * bytesOf(type), 'The prepared scan');
  await cp(path, join(stage, scanFile));
  return {
    ...input,
    scan: { voxelSize: lengthUnit === 'mm' ? spacing : undefined },
    prepare: undefined,
    chosen: undefined,
  };
}

async function withOwnFiles(input: RecipeInput, from: string, stage: string): Promise<RecipeInput> {
  const copies = new Map<string, string>();
  const moved = mapLinks(input, (link) => {
    const source = resolveFrom(from, link);
    const copy = copies.get(source) ?? `files/${copies.size + 1}/${safeFileName(basename(source))}`;
    copies.set(source, copy);
    return copy;
  });
  for (const [source, copy] of copies) await cp(source, join(stage, copy), { recursive: true, dereference: true });
  return moved;
}

/** `input` is the recipe of the pipeline as its file has it, with any changes to its key `cluster`. */
export async function exportForCluster(own: Pipeline, input: RecipeInput, folder: string): Promise<ClusterExport> {
  if (existsSync(folder) && (await readdir(folder)).length > 0)
    throw new InputError('file', `"${folder}" is not empty. Choose a new folder for the export.`);
  const { cluster } = own.with(input).recipe;
  const nodeMemory = plannedShare * cluster.memory;
  // The grid must not depend on the machine, or the workbench would look for other solves than those that come back.
  const grid = { ...input.grid, memory: Number((cluster.nodes * nodeMemory).toPrecision(6)) };
  const pipeline = own.with({ ...input, grid });
  const plans = await planStudies(pipeline, 1e9 * nodeMemory);
  const [scan, { prepare }] = [await pipeline.scan(), pipeline.recipe];
  const name = pipeline.recipe.name ?? scan.name;
  pipeline.runtime.report({ task: 'Exporting for the cluster' });
  await writeStaged(folder, async (stage) => {
    const prepared = await withPreparedScan(pipeline, { ...input, name, grid, batch: undefined }, stage);
    const recipe = await withOwnFiles(prepared, dirname(own.project.path), stage);
    const notes = [`For ${plural(cluster.nodes, 'node')}: see ${scriptFile}.`];
    if (scan.path !== null) {
      recipe.scan = { path: scanFile, ...recipe.scan };
      notes.push(
        `${scanFile} holds the voxels of ${scan.name}.`,
        ...prepare.map((step) => `  ${describeOperation(step)}`),
      );
    }
    const header = notes.map((note) => `# ${asciiLine(note)}\n`).join('');
    await writeFile(join(stage, projectFile), header + recipeText(projectFile, recipe));
    await writeFile(join(stage, scriptFile), slurmScript(name, cluster), { mode: 0o755 });
    pipeline.runtime.signal?.throwIfAborted();
  });
  return { folder, plans };
}
