// A session as the renderer sees it.
import { parse } from 'node:path';
import { formatPercent, formatSize, listOf, plural } from '../common/format';
import { product } from '../common/geometry';
import type { Shape } from '../imaging/operations/operation';
import { quantile } from '../common/histogram';
import type { StudySettings } from '../project/recipe';
import type { GreyVolume } from '../scans/import';
import type { FieldSet } from '../studies/study';
import type { Session } from './session';
import type { FieldsView, ProjectState, StepName, StepState, StudyState, VolumeView } from './state';

function describeVolume({
  key,
  size,
  spacing,
  type,
  statistics: { min, max, histogram },
}: GreyVolume & Shape): VolumeView {
  const [low, high] = [quantile(histogram, 0.0005), quantile(histogram, 0.9995)];
  return {
    key,
    size,
    spacing,
    type,
    range: [min, max],
    window: low < high ? [low, high] : [min, Math.max(max, min + 1)],
  };
}

function describeFields({ key, steps, quantities }: FieldSet): FieldsView {
  return {
    key,
    steps: steps.map(({ label }) => label),
    quantities: quantities.map(({ name, title }) => ({ name, title })),
    deformable: quantities.some(({ quantity }) => quantity.source === 'displacement'),
  };
}

function describeStudy(session: Session, { id, type }: StudySettings, pace: number | undefined): StudyState {
  const { cost, problem, outcome } = session.findings.studies.get(id) ?? {};
  const seconds = (passes: number): number => passes * product(cost?.cells ?? [0, 0, 0]) * (pace ?? 0);
  const study: Omit<StudyState, 'status'> = {
    id,
    type,
    blocks: session.shown.get(id) ?? [],
    cost: cost && {
      cells: cost.cells,
      bytes: cost.bytes,
      seconds: pace ? [seconds(cost.passes[0]), seconds(cost.passes[1])] : undefined,
    },
  };
  if (outcome?.status === 'ok')
    return { ...study, status: 'ok', fields: outcome.fields && describeFields(outcome.fields) };
  if (problem) return { ...study, status: 'blocked', problem, blocks: [] };
  if (session.queue.has(id)) return { ...study, status: session.running === id ? 'running' : 'queued', blocks: [] };
  if (!outcome) return { ...study, status: study.blocks.length > 0 ? 'stale' : 'waiting' };
  return {
    ...study,
    status: outcome.status === 'not-converged' ? 'not-converged' : 'failed',
    problem: outcome.warnings.join(' '),
    blocks: [],
  };
}

function studiesStep(studies: StudyState[]): StepState {
  const states: [StudyState['status'], StepState][] = [
    ['running', { state: 'working', reason: 'Solving' }],
    ['queued', { state: 'working', reason: 'Queued' }],
    ['failed', { state: 'failed', reason: 'A study failed' }],
    ['not-converged', { state: 'failed', reason: 'Did not converge' }],
    ['blocked', { state: 'blocked', reason: 'A study cannot run' }],
    ['stale', { state: 'stale', reason: 'Inputs changed' }],
    ['waiting', { state: 'todo', reason: 'Ready to run' }],
    ['ok', { state: 'done', reason: `${studies.length} solved` }],
  ];
  return (
    states.find(([status]) => studies.some((study) => study.status === status))?.[1] ?? {
      state: 'todo',
      reason: 'Add a study',
    }
  );
}

function describeSteps(session: Session, studies: StudyState[]): ProjectState['steps'] {
  const { scan, stages, segmentation, at, problem } = session.findings;
  const { recipe, text } = session.editor.project;
  const bare = (segmentation?.phases ?? [])
    .filter(
      ({ material, voxels, label }) =>
        !material && (voxels > 0 || recipe.phases.some((phase) => phase.label === label)),
    )
    .map(({ name }) => name);
  const pores = segmentation?.phases.filter(({ material }) => material === 'void') ?? [];
  const done = (reason: string): StepState => ({ state: 'done', reason });
  const needs = (what: string): StepState => ({ state: 'blocked', reason: `Needs ${what}` });
  const unsegmented = needs(stages.length > 0 ? 'the phases' : 'the scan');
  const studyState = !segmentation ? unsegmented : bare.length > 0 ? needs('materials') : studiesStep(studies);
  const reportState = (): StepState => {
    if (!segmentation || (studies.length > 0 && studyState.state === 'blocked')) return studyState;
    if (!session.report) return { state: 'todo', reason: 'Not written yet' };
    return session.report.recipe === text ? done('Written') : { state: 'stale', reason: 'Inputs changed' };
  };
  const steps: Record<StepName, StepState> = {
    scan: scan?.lengthUnit === 'mm' ? done(formatSize(scan.size)) : { state: 'todo', reason: 'No voxel size' },
    prepare:
      stages.length > 0
        ? done(recipe.prepare.length > 0 ? plural(recipe.prepare.length, 'operation') : 'Whole scan')
        : needs('the scan'),
    segment: segmentation
      ? done(
          pores.length === 1
            ? `${formatPercent(pores[0].fraction)} empty`
            : plural(segmentation.phases.length, 'phase'),
        )
      : needs(stages.length > 0 ? 'the preparation' : 'the scan'),
    materials: !segmentation
      ? unsegmented
      : bare.length > 0
        ? { state: 'todo', reason: `None for ${listOf(bare, 1)}` }
        : done('All chosen'),
    studies: studyState,
    report: reportState(),
  };
  if (segmentation?.warnings.length) steps.segment = { state: 'todo', reason: 'See the warning' };
  if (at) steps[at] = { state: 'working', reason: 'Working' };
  if (problem)
    steps[problem.step] = { state: 'failed', reason: problem.code === 'cancelled' ? 'Cancelled' : 'Needs your help' };
  return steps;
}

/** `pace` is the time of one elastic iteration for one cell, in seconds, once it has been measured. */
export function describeSession(session: Session, opening: number, pace: number | undefined): ProjectState {
  const { project, canUndo, canRedo, notice } = session.editor;
  const { scan, stages, segmentation, mask, solved, problem } = session.findings;
  const studies = project.recipe.studies.map((settings) => describeStudy(session, settings, pace));
  return {
    opening,
    path: project.path,
    name: project.recipe.name ?? parse(project.path).name,
    recipe: project.input,
    canUndo,
    canRedo,
    notice,
    steps: describeSteps(session, studies),
    problem,
    scan,
    stages: stages.map(describeVolume),
    segmentation: segmentation && {
      key: segmentation.key,
      thresholds: segmentation.thresholds,
      phases: segmentation.phases,
      warnings: segmentation.warnings,
    },
    maskKey: mask?.key,
    box: solved && { from: solved.from, size: solved.size },
    studies,
    report: session.report && { folder: session.report.folder, number: session.report.number },
  };
}
