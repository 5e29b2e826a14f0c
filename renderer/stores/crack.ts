// The crack of the study that is shown, and the notch that it starts from.
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { openAt, unpackMesh } from '../../app/common/crack-mesh';
import type { Box } from '../../app/common/geometry';
import { request, withQuery } from '../api';
import { useLatest } from '../use-latest';
import { useFieldView } from './field';
import { useLayout } from './layout';
import { useProject } from './project';
import { useView } from './view';

export const useCrack = defineStore('crack', () => {
  const [project, layout, view, field] = [useProject(), useLayout(), useView(), useFieldView()];
  /** Whether the 3D view shows the crack in place of the damage. */
  const asSurface = ref(true);
  /** The notch while it is being dragged. */
  const draft = ref<Box>();

  const mesh = useLatest(
    () =>
      field.study && field.fields?.crack && withQuery('/crack', { study: field.study.id, key: field.fields.crack.key }),
    async (path) => unpackMesh(await (await request(path)).arrayBuffer()),
  );
  /** The crack as far as it has grown at the chosen step. */
  const grown = computed(() => {
    const step = field.fields?.crack?.frames.at(field.step);
    return mesh.value && step && view.overlay === 'field'
      ? { mesh: mesh.value, count: openAt(mesh.value, step) }
      : undefined;
  });
  const offered = computed(
    () => view.overlay === 'field' && field.fields?.crack !== undefined && field.quantity === 'damage',
  );
  const inScene = computed(() => offered.value && asSurface.value);

  const position = computed(() => project.state?.studies.findIndex(({ id }) => id === field.study?.id) ?? -1);
  const takesNotch = computed(() => layout.step === 'studies' && field.study?.type === 'fracture');
  const notch = computed(() =>
    takesNotch.value
      ? (draft.value ?? (project.state?.recipe.studies?.[position.value]?.notch as Box | undefined))
      : undefined,
  );

  async function setNotch(box: Box | undefined): Promise<void> {
    const placed = box && { from: [...box.from], size: [...box.size] };
    if (takesNotch.value)
      await project.edit((recipe) => Object.assign(recipe.studies?.[position.value] ?? {}, { notch: placed }));
    draft.value = undefined;
  }

  return { asSurface, draft, grown, offered, inScene, notch, setNotch };
});
