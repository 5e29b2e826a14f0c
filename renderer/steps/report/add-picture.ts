import type { RecipeInput } from '../../../app/project/recipe';
import { request, withQuery } from '../../api';
import { useProject } from '../../stores/project';
import { pictureOfViews } from '../../views/save-picture';

/** Keeps a copy beside the project that is open now, and has `enter` put its path into the report. */
export async function addPicture(
  picture: Blob | Promise<Blob>,
  name: string,
  enter: (report: NonNullable<RecipeInput['report']>, path: string) => void,
): Promise<void> {
  const project = useProject();
  const opening = project.state?.opening ?? 0;
  const body = await (await picture).arrayBuffer();
  const answer = await request(withQuery('/pictures', { name, opening }), { method: 'PUT', body });
  const { path } = (await answer.json()) as { path: string };
  await project.edit((recipe) => enter((recipe.report ??= {}), path), opening);
}

export function addViewToReport(): Promise<void> {
  return addPicture(pictureOfViews(), 'view', (report, path) => (report.views ??= []).push({ path }));
}
