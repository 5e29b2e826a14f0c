// The strokes that the classifier learns from, while the Segment step shows that method.
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Triple } from '../../app/common/geometry';
import { phaseOf } from '../steps/phase-edits';
import { useLayout } from './layout';
import { useProject } from './project';

export interface Stroke {
  label: number;
  points: Triple[];
}

export const useBrush = defineStore('brush', () => {
  const [project, layout] = [useProject(), useLayout()];
  const label = ref(0);
  const draft = ref<Stroke>();
  const strokes = computed<Stroke[]>(() => {
    const segment = project.state?.recipe.segment;
    if (layout.step !== 'segment' || segment?.method !== 'classifier') return [];
    return [...(segment.strokes ?? []), ...(draft.value ? [draft.value] : [])];
  });

  function paint(voxel: Triple): void {
    const { points } = (draft.value ??= { label: label.value, points: [] });
    if (!points.some((point) => String(point) === String(voxel))) draft.value.points.push(voxel);
  }

  async function commit(): Promise<void> {
    const stroke = draft.value;
    draft.value = undefined;
    await project.edit((recipe) => {
      if (!stroke || recipe.segment?.method !== 'classifier') return;
      (recipe.segment.strokes ??= []).push(stroke);
      phaseOf(recipe, stroke.label);
    });
  }
  return { label, strokes, paint, commit };
});
