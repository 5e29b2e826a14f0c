import { constants } from 'node:fs';
import { access, mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../common/errors';
import { suggest } from '../common/input-problems';
import { Pipeline } from '../project/pipeline';
import type { Project } from '../project/project-file';
import { runProject, type Run } from '../project/runner';
import { StepCache } from '../project/step-cache';
import { openWorkshop } from '../project/workshop';
import { exportVolumes } from '../report/export-volumes';
import { specimenSection, studySections } from '../report/sections';
import { writeReport, writeResults } from '../report/write';
import { interruptible } from './interrupt';
import { ProgressBar } from './progress-bar';
import { printable, summarise } from './terminal';

export interface RunOptions {
  out: string;
  threads?: number;
  ranks?: number;
  report: boolean;
  fields?: true | string[];
}

function exitStatus({ studies }: Run): number {
  const outcomes = studies.map(({ outcome }) => outcome);
  if (outcomes.some((outcome) => 'badInput' in outcome && !outcome.badInput)) return 1;
  if (outcomes.some(({ status }) => status === 'failed')) return 2;
  return outcomes.some(({ status }) => status === 'not-converged') ? 3 : 0;
}

function fieldNames({ studies }: Run, fields: true | string[]): string[] {
  const known = [
    'all',
    ...studies.flatMap(({ outcome }) =>
      (outcome.status === 'ok' ? (outcome.fields?.quantities ?? []) : []).map(({ name }) => name),
    ),
  ];
  const unknown = fields === true || known.length === 1 ? undefined : fields.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError('no-such-field', `--fields: no study has the field "${unknown}". ${suggest(unknown, known)}`);
  return fields === true ? [] : fields;
}

function tell(run: Run): void {
  console.log(summarise([specimenSection(run.results), ...studySections(run)]));
  const ofStudies = run.studies.flatMap(({ settings, outcome }) =>
    outcome.warnings.map((text) => `${outcome.status === 'ok' ? 'Warning' : 'Error'} (${settings.id}): ${text}`),
  );
  for (const message of [...run.results.warnings.map((text) => `Warning: ${text}`), ...ofStudies])
    console.error(printable(message));
}

/** Returns the exit status. */
export function runCommand(project: Project, options: RunOptions): Promise<number> {
  return interruptible(async (signal) => {
    if ((options.ranks ?? 1) > 1)
      throw new InputError('no-ranks', 'The engine runs as one process. Leave out --ranks, and use --threads.');
    const out = resolve(options.out);
    await mkdir(out, { recursive: true });
    await access(out, constants.W_OK);
    const bar = new ProgressBar();
    const cache = await StepCache.of(project.path);
    const workshop = openWorkshop(cache, { signal, threads: options.threads, report: bar.show });
    try {
      const run = await runProject(new Pipeline(project, workshop));
      await writeResults(run, out);
      bar.clear();
      tell(run);
      const written = [`Results: ${join(out, 'results.json')}`];
      if (options.report && !signal.aborted) {
        await writeReport(run, project.text, out);
        written.push(`Report:  ${join(out, 'report.html')}`, `         ${join(out, 'report.pdf')}`);
      }
      if (options.fields && !signal.aborted) {
        await exportVolumes(run, join(out, 'fields'), fieldNames(run, options.fields));
        written.push(`Fields:  ${join(out, 'fields')}`);
      }
      bar.clear();
      console.log(printable(`\n${written.join('\n')}`));
      if (!signal.aborted) await cache.prune(workshop.used);
      return exitStatus(run);
    } finally {
      bar.clear();
    }
  });
}
