import { Command, CommanderError } from 'commander';
import { InputError, isCancellation, messageOf } from '../common/errors';
import { exportFormats } from '../common/export-formats';
import { describeInputs } from '../common/inputs';
import { library } from '../materials/library';
import { describeMaterial } from '../materials/properties';
import { propertiesSchema } from '../materials/schema';
import { loadProject } from '../project/project-file';
import { recipeSchema } from '../project/recipe';
import { readSetting } from '../project/user-settings';
import { explainFileError } from '../system/files';
import { version } from '../system/installation';
import { addAnalyzeOptions, analyzeCommand, type AnalyzeOptions } from './analyze';
import { addSweep, batchCommand, type BatchOptions } from './batch';
import { cacheCommand, type CacheOptions } from './cache';
import { addClusterOptions, clusterCommand, type ClusterOptions } from './cluster';
import { doctorCommand } from './doctor';
import { estimateCommand, type EstimateOptions } from './estimate';
import { addFitOptions, fitCommand, type FitOptions } from './fit';
import { infoCommand } from './info';
import { exampleCommand, openCommand, serveCommand } from './open';
import { addFormats, addScanOptions, wholeNumber, type ScanOptions } from './options';
import { runCommand, type RunOptions } from './run';
import { printable } from './terminal';

function addRunOptions(command: Command): Command {
  return command
    .option('--out <folder>', 'where the results go', 'out')
    .option('--threads <count>', 'of each rank; by default they share all cores', wholeNumber(1, 1024))
    .option('--ranks <count>', 'MPI processes that share the solves', wholeNumber(1))
    .option('--no-report', 'write results.json only')
    .option(
      '--fields [names]',
      'also write the phases and fields as NRRD: the main one, those named (with commas), or "all"',
      (text) => text.split(','),
    )
    .option('--export <formats>', `also write these, with commas, or "all": ${exportFormats.join(', ')}`, addFormats);
}

async function listMaterials(): Promise<number> {
  const own = (await readSetting('materials')).flatMap((material) => propertiesSchema.safeParse(material).data ?? []);
  const all = [...own, ...library.map(({ material }) => propertiesSchema.parse(material))];
  console.log(printable(all.map(describeMaterial).join('\n')));
  return 0;
}

async function finish(command: Promise<number>): Promise<void> {
  process.exitCode = await command;
}

const program = new Command('tomomech')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help to see what is possible.')
  .enablePositionalOptions();

program
  .description('From a CT scan to stiffness, stress fields and a report.')
  .argument('[project-or-scan]', 'to open in the workbench')
  .action((path?: string) => finish(openCommand(path)));

addScanOptions(
  program
    .command('info')
    .description("print a scan's size, type, voxel size and range")
    .argument('<scan>', 'a file or a folder of slices'),
)
  .option('--json', 'print it as JSON')
  .action((path: string, options: ScanOptions) => finish(infoCommand(path, options)));

addAnalyzeOptions(
  addRunOptions(
    addScanOptions(
      program
        .command('analyze')
        .description('write a project for a scan, and run it')
        .argument('<scan>', 'a file or a folder of slices'),
    ),
  ),
).action((path: string, options: AnalyzeOptions) => finish(analyzeCommand(path, options)));

addRunOptions(program.command('run').description('run a project').argument('<project>', 'a YAML or JSON file')).action(
  async (path: string, options: RunOptions) => finish(runCommand(await loadProject(path), options)),
);

addRunOptions(
  program
    .command('batch')
    .description('apply a project to many scans or values, and compare the results')
    .argument('<project>', 'a YAML or JSON file')
    .argument('[scans...]', 'files or folders of slices'),
)
  .option('--sweep <key=values>', 'an input to vary, as in phases.metal.material.young=60GPa,70GPa', addSweep)
  .option('--choose-anew', 'choose the specimen and the segmentation for each scan, as analyze does')
  .action(async (path: string, scans: string[], options: BatchOptions) =>
    finish(batchCommand(await loadProject(path), scans, options)),
  );

addClusterOptions(
  program
    .command('cluster')
    .description('export a project for a cluster: its prepared scan, its recipe and a Slurm script')
    .argument('<project>', 'a YAML or JSON file'),
).action(async (path: string, options: ClusterOptions) => finish(clusterCommand(await loadProject(path), options)));

program
  .command('estimate')
  .description("print the memory and time that a project's solves would take on this machine")
  .argument('<project>', 'a YAML or JSON file')
  .option('--threads <count>', 'by default all cores', wholeNumber(1, 1024))
  .option('--json', 'print it as JSON')
  .action(async (path: string, options: EstimateOptions) => finish(estimateCommand(await loadProject(path), options)));

program
  .command('cache')
  .description("print the size of a project's stored steps and results")
  .argument('<project>', 'a YAML or JSON file')
  .option('--clear', 'remove them')
  .action(async (path: string, options: CacheOptions) => finish(cacheCommand(await loadProject(path), options)));

program
  .command('schema')
  .description('print the JSON Schema of a project, for an editor')
  .action(() => console.log(JSON.stringify(describeInputs(recipeSchema), null, 2)));

program
  .command('serve')
  .description('offer the workbench to a browser on this machine')
  .argument('[project-or-scan]')
  .option('--port <number>', 'by default any free one', wholeNumber(0, 65535), 0)
  .action((path: string | undefined, { port }: { port: number }) => finish(serveCommand(path, port)));

program
  .command('example')
  .description('open and run a simulated example; without a display, print its results')
  .argument('[name]', undefined, 'printed-lattice')
  .action((name: string) => finish(exampleCommand(name)));

program
  .command('materials')
  .description('list the material library')
  .action(() => finish(listMaterials()));

addFitOptions(
  program
    .command('fit')
    .description('fit a tensile curve, and print the material for a project')
    .argument('<curve>', 'a CSV file with columns of strain and stress'),
).action((path: string, options: FitOptions) => finish(fitCommand(path, options)));

program
  .command('doctor')
  .description('report what is installed and what is missing')
  .action(() => finish(doctorCommand()));

// A reader such as `head` may leave early.
process.stdout.on('error', () => undefined);

try {
  // Named, since the library would guess another layout inside the desktop application.
  await program.parseAsync(process.argv);
} catch (thrown) {
  const error = explainFileError(thrown);
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(isCancellation(error) ? 'Cancelled.' : printable(`Error: ${messageOf(error)}`));
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
