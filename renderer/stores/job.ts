// The job that the user has chosen for the open project. The project itself keeps only its studies.
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { areOfParticlesOrFlow, specimenInPlaceOfPart } from '../../app/common/specimen-for-studies';
import type { Job, JobStudy } from '../steps/jobs/jobs';
import { newStudy } from '../steps/new-study';
import { useFieldView } from './field';
import { useLayout } from './layout';
import { useProject } from './project';

export const useJob = defineStore('job', () => {
  const [project, layout, field] = [useProject(), useLayout(), useFieldView()];
  const chosen = shallowRef<Job>();
  /** The studies as Tomomech wrote them. Unless the user has changed or solved one, it makes way for another job. */
  let written: string[] = [];
  /** The kind of specimen that a job has put in the place of a part. */
  const inPlaceOfPart = shallowRef<'auto' | 'none'>();
  watch(
    () => project.state?.opening,
    () => ([chosen.value, written, inPlaceOfPart.value] = [undefined, [], undefined]),
  );

  function isUntouched(position: number): boolean {
    const { recipe, studies = [], canUndo } = project.state ?? {};
    const study = recipe?.studies?.[position];
    const isSuggested =
      recipe?.chosen && studies.length === 1 && study?.type === 'stiffness' && (!study.load || !canUndo);
    return studies[position].blocks.length === 0 && (Boolean(isSuggested) || written.includes(JSON.stringify(study)));
  }

  /** A specimen that the user has chosen stays, and so does one that the results of other jobs rest on. */
  async function fitSpecimen(types: string[]): Promise<void> {
    const { recipe, automatic } = project.state ?? {};
    const answered = recipe?.chosen?.answers?.specimen;
    const isOurs = inPlaceOfPart.value
      ? answered === inPlaceOfPart.value
      : recipe?.specimen === 'part' && (answered ?? 'part') === 'part';
    const wanted = areOfParticlesOrFlow(types) ? specimenInPlaceOfPart(types) : undefined;
    if (!isOurs || (!automatic && !inPlaceOfPart.value) || wanted === inPlaceOfPart.value) return;
    inPlaceOfPart.value = wanted;
    await project.command('/choose', { answers: { specimen: wanted ?? 'part' } });
  }

  /** Adds those that the project lacks, and removes those at the `dropped` positions. */
  async function change(wanted: JobStudy[], dropped: number[]): Promise<void> {
    const { opening, studies = [] } = project.state ?? {};
    const kept = studies.filter((_, position) => !dropped.includes(position)).map(({ type }) => type);
    const lacking = wanted.filter(({ type }) => !kept.includes(type));
    await fitSpecimen([...kept, ...lacking.map(({ type }) => type)]);
    const added = await Promise.all(lacking.map(({ type, inputs }) => newStudy(type, inputs)));
    await project.edit(
      (recipe) =>
        (recipe.studies = [...(recipe.studies ?? []).filter((_, position) => !dropped.includes(position)), ...added]),
      opening,
    );
    const now = project.state?.recipe.studies ?? [];
    written.push(...now.slice(now.length - added.length).map((study) => JSON.stringify(study)));
    if (wanted.length > 0) field.chosenStudy = project.state?.studies.find(({ type }) => type === wanted[0].type)?.id;
  }

  const positionsOf = (isWanted: (type: string, position: number) => boolean): number[] =>
    project.state?.studies.flatMap(({ type }, position) => (isWanted(type, position) ? position : [])) ?? [];

  async function start(job: Job): Promise<void> {
    const usual = job.studies.filter(({ isUsual }) => isUsual);
    await change(
      usual,
      positionsOf((type, position) => isUntouched(position) && !usual.some((study) => study.type === type)),
    );
    [chosen.value, layout.step] = [job, 'studies'];
  }

  async function startTemplate(name: string): Promise<void> {
    await project.command('/use-template', { name });
    await fitSpecimen(project.state?.studies.map(({ type }) => type) ?? []);
    [chosen.value, layout.step] = [{ title: name, summary: '', studies: [] }, 'studies'];
  }

  function toggle(study: JobStudy): Promise<void> {
    const present = positionsOf((type) => type === study.type);
    return present.length > 0 ? change([], present) : change([study], []);
  }
  return { chosen, inPlaceOfPart, start, startTemplate, toggle };
});
