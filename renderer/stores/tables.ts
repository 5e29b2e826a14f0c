// How each study's long table is sorted and filtered. It outlasts a new solve, which takes the table away for a while.
import { defineStore } from 'pinia';
import { reactive, watch } from 'vue';
import { useProject } from './project';

/** Columns go by their names, since a ranking adds some. */
export interface TableSettings {
  /** Left out, the rows run by number. */
  sortedBy?: string;
  falling: boolean;
  /** As typed. */
  filters: Partial<Record<string, string>>;
}

export const useTables = defineStore('tables', () => {
  const project = useProject();
  const byStudy = new Map<string, TableSettings>();
  watch(
    () => project.state?.opening,
    () => byStudy.clear(),
    { flush: 'sync' },
  );

  function of(study: string): TableSettings {
    const settings = byStudy.get(study) ?? reactive({ falling: false, filters: {} });
    byStudy.set(study, settings);
    return settings;
  }
  return { of };
});
