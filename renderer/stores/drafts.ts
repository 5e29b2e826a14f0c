// Text that has been typed but is not in its project yet. It outlasts a reload, and the opening of another project.
import { useLocalStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { FieldAddress } from '../forms/field-address';
import { useProject } from './project';

export interface Draft {
  /** The path of its project. */
  project: string;
  address: FieldAddress;
  text: string;
}

export type DraftPlace = Omit<Draft, 'text'>;

export const useDrafts = defineStore('drafts', () => {
  const project = useProject();
  const all = useLocalStorage<Draft[]>('drafts', [], { flush: 'sync' });
  const isAt = (place: DraftPlace) => (draft: Draft) =>
    draft.project === place.project && JSON.stringify(draft.address) === JSON.stringify(place.address);

  function textAt(place: DraftPlace): string | undefined {
    return all.value.find(isAt(place))?.text;
  }
  /** Without a text, it drops the draft. */
  function keep(place: DraftPlace, text?: string): void {
    if (textAt(place) === text) return;
    const others = all.value.filter((draft) => !isAt(place)(draft));
    all.value = text === undefined ? others : [...others, { ...place, text }];
  }
  const ofProject = computed(() => all.value.filter((draft) => draft.project === project.state?.path));
  return { ofProject, textAt, keep };
});
