// Text that has been typed but is not in its project yet. It outlasts a reload, and the opening of another project.
import { promiseTimeout, until, useLocalStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { listOf } from '../../app/common/format';
import type { FieldAddress } from '../forms/field-address';
import { useProject } from './project';
import { useQuestions } from './questions';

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

  /** Whatever is made from the project asks first, if text that a field shows would be missing from it. */
  async function mayGoOn(): Promise<boolean> {
    if (ofProject.value.length === 0) return true;
    // The click has left a field, which drops its draft once it is saved.
    await until(() => project.pending).toBe(0);
    await promiseTimeout(0);
    const labels = ofProject.value.map(({ address }) => `“${address.label}”`);
    if (labels.length === 0) return true;
    const text = `The text in ${listOf(labels)} is not in the project yet. To include it, find it under “Unsaved text” and enter it.`;
    return (await useQuestions().ask('There is unsaved text', text, 'Go on without it')) !== undefined;
  }

  async function commandIfSaved(path: string, body?: object): Promise<void> {
    if (await mayGoOn()) await project.command(path, body);
  }
  return { ofProject, textAt, keep, mayGoOn, commandIfSaved };
});
