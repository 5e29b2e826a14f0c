// How long a report takes: a second run of a project, with its report and without.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { tomomech } from '../support/command.js';
import { cement, cementFlags, hasData, root, scratch } from '../support/files.js';
import { round, timed } from './measure.js';

export async function benchReport({ threads }) {
  const projects = {};
  for (const name of ['lattice-defects', 'crack']) {
    projects[name] = join(scratch(), 'project.yaml');
    copyFileSync(join(root, 'examples', `${name}.yaml`), projects[name]);
  }
  if (hasData) {
    const out = scratch();
    await tomomech(['analyze', cement, ...cementFlags, '--out', out, '--no-report']);
    projects['cement-128'] = join(out, 'project.yaml');
  }
  const rows = {};
  for (const [name, project] of Object.entries(projects)) {
    const run = async (...words) => {
      const { seconds, result } = await timed(() =>
        tomomech(['run', project, '--out', scratch(), '--threads', String(threads), ...words]),
      );
      if (result.status !== 0) throw new Error(result.stderr);
      return seconds;
    };
    const [first, bare, whole] = [await run('--no-report'), await run('--no-report'), await run()];
    rows[name] = {
      'first run, s': round(first),
      'from the cache, s': round(bare),
      'the report, s': round(whole - bare),
    };
  }
  console.log('\nReports as HTML and PDF. The cement was solved before its first run.');
  console.table(rows);
}
