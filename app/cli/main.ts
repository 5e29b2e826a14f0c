import { Command, CommanderError } from 'commander';
import { InputError, isCancellation, messageOf } from '../common/errors';
import { library } from '../materials/library';
import { describeMaterial } from '../materials/properties';
import { propertiesSchema } from '../materials/schema';
import { loadProject } from '../project/project-file';
import { readSetting } from '../project/user-settings';
import { explainFileError } from '../system/files';
import { version } from '../system/installation';
import { analyzeCommand, type AnalyzeOptions } from './analyze';
import { infoCommand } from './info';
import { exampleCommand, openCommand, serveCommand } from './open';
import { addScanOptions, wholeNumber, wholeTriple, type ScanOptions } from './options';
import { runCommand, type RunOptions } from './run';
import { printable } from './terminal';

function addRunOptions(command: Command): Command {
  return command
    .option('--out <folder>', 'where the results go', 'out')
    .option('--threads <count>', 'by default all cores', wholeNumber(1, 1024))
    .option('--ranks <count>', 'processes; only 1', wholeNumber(1))
    .option('--no-report', 'write results.json only')
    .option(
      '--fields [names]',
      'also write the phases and fields as NRRD: the main one, those named (with commas), or "all"',
      (text) => text.split(','),
    );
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

addRunOptions(
  addScanOptions(
    program
      .command('analyze')
      .description('write a project for a scan, and run it')
      .argument('<scan>', 'a file or a folder of slices'),
  ),
)
  .option('--material <name>', 'of the solid; "tomomech materials" lists them')
  .option('--young <modulus>', "Young's modulus of the solid, such as 70GPa")
  .option('--poisson <ratio>', "Poisson's ratio of the solid")
  .option('--threshold <grey>', "by default Otsu's", (text) => [text])
  .option('--boxel <XxYxZ>', 'voxels in a boxel; by default the finest that fits the memory', wholeTriple)
  .action((path: string, options: AnalyzeOptions) => finish(analyzeCommand(path, options)));

addRunOptions(program.command('run').description('run a project').argument('<project>', 'a YAML or JSON file')).action(
  async (path: string, options: RunOptions) => finish(runCommand(await loadProject(path), options)),
);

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

// A reader such as `head` may leave early.
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (thrown) {
  const error = explainFileError(thrown);
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(isCancellation(error) ? 'Cancelled.' : printable(`Error: ${messageOf(error)}`));
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
