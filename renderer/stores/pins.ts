// The notes that the user has pinned to places in the prepared scan.
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { perAxis, type Triple } from '../../app/common/geometry';
import { parseQuantity } from '../../app/common/units';
import { useProject } from './project';
import { useView } from './view';

export interface Pin {
  /** As in the report. */
  number: number;
  /** In voxels. */
  place: Triple;
  text: string;
}

export const usePins = defineStore('pins', () => {
  const [project, view] = [useProject(), useView()];
  /** Before the scan is prepared, the views show other places. */
  const spacing = computed(() => (view.segmentation ? view.grey?.spacing : undefined));
  const shown = computed((): Pin[] => {
    const edges = spacing.value;
    if (!edges) return [];
    return (project.state?.recipe.report?.pins ?? []).map(({ at, text }, position) => ({
      number: position + 1,
      place: perAxis((axis) => Number(parseQuantity('length', String((at as unknown[])[axis]))) / edges[axis]),
      text: String(text),
    }));
  });

  function add(text: string): Promise<string | undefined> {
    const at = perAxis((axis) => Number(((view.cursor[axis] + 0.5) * (spacing.value?.[axis] ?? 1)).toPrecision(6)));
    return project.attempt((recipe) => ((recipe.report ??= {}).pins ??= []).push({ at, text }));
  }
  function remove({ number }: Pin): Promise<void> {
    return project.edit(({ report }) => report?.pins?.splice(number - 1, 1));
  }
  return { shown, canAdd: computed(() => spacing.value !== undefined), add, remove };
});
