import { request, withQuery } from '../../api';
import { useProject } from '../../stores/project';
import { pictureOfViews } from '../../views/save-picture';

/** Keeps a copy beside the project, and resolves to its path for the recipe. */
export async function keepPicture(picture: Blob, name: string): Promise<string> {
  const answer = await request(withQuery('/pictures', { name }), { method: 'PUT', body: await picture.arrayBuffer() });
  return ((await answer.json()) as { path: string }).path;
}

export async function addViewToReport(): Promise<void> {
  const path = await keepPicture(await pictureOfViews(), 'view');
  await useProject().edit((recipe) => {
    recipe.report = { ...recipe.report, views: [...(recipe.report?.views ?? []), { path }] };
  });
}
