// The crop whose box the views show, while the Prepare step shows that crop's input.
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { perAxis, type Triple } from '../../app/common/geometry';
import { useLayout } from './layout';
import { useProject } from './project';
import { useView } from './view';

/** The first voxel, and the one after the last. */
export type Box = [first: Triple, end: Triple];

export const useCrop = defineStore('crop', () => {
  const [project, layout, view] = [useProject(), useLayout(), useView()];
  const draft = ref<Box>();
  const box = computed<Box | undefined>(() => {
    const operation = layout.step === 'prepare' ? project.state?.recipe.prepare?.at(view.stage) : undefined;
    if (operation?.op !== 'crop') return undefined;
    const { from = [0, 0, 0], size } = operation;
    return draft.value ?? [from, perAxis((axis) => from[axis] + size[axis])];
  });

  async function commit(): Promise<void> {
    const [dragged, position] = [draft.value, view.stage];
    if (!dragged) return;
    const [from, end] = dragged;
    await project.edit((recipe) =>
      Object.assign(recipe.prepare?.[position] ?? {}, {
        from: [...from],
        size: perAxis((axis) => end[axis] - from[axis]),
      }),
    );
    if (draft.value === dragged) draft.value = undefined;
  }
  return { draft, box, commit };
});
