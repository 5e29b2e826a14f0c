import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Catalogue, Settings } from '../../app/api/state';
import { fieldsOf } from '../../app/common/field-words';
import { objectsIn } from '../../app/common/input-schema';
import type { InputSchema } from '../../app/common/inputs';
import type { MaterialInput } from '../../app/materials/property-inputs';
import { get, post } from '../api';

/** What does not depend on the open project. The page is drawn only once it has loaded. */
export const useCatalogue = defineStore('catalogue', () => {
  const known = shallowRef<Catalogue>({ version: '', recipe: {}, studies: [], library: [], examples: [], memory: 0 });
  const settings = shallowRef<Settings>({ recent: [], materials: [], layout: {}, templates: [] });

  async function loadSettings(): Promise<void> {
    settings.value = await get<Settings>('/settings');
  }
  async function load(): Promise<void> {
    [known.value] = await Promise.all([get<Catalogue>('/catalogue'), loadSettings()]);
  }
  /** It replaces one of that name. Null removes it. */
  async function saveMaterial(name: string, material: MaterialInput | null): Promise<void> {
    settings.value = await post<Settings>('/settings/materials', { name, material, replace: true });
  }
  async function forgetProject(path: string): Promise<void> {
    settings.value = await post<Settings>('/settings/recent', { forget: path });
  }
  async function forgetTemplate(name: string): Promise<void> {
    settings.value = await post<Settings>('/settings/templates', { forget: name });
  }
  const fields = computed(() => fieldsOf(known.value.recipe));
  /** The kinds of object that the recipe allows under these keys, looking through lists and unions. */
  function schemasAt(...keys: string[]): InputSchema[] {
    return keys.reduce(
      (parents, key) => parents.flatMap((parent) => objectsIn(parent.properties?.[key] ?? {})),
      [known.value.recipe],
    );
  }
  return { known, settings, load, loadSettings, saveMaterial, forgetProject, forgetTemplate, fields, schemasAt };
});
