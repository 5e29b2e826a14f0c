import { computed, onScopeDispose, type ComputedRef, type ShallowRef } from 'vue';
import { parseColour } from '../../../app/common/colours';
import { axes, perAxis, type Box } from '../../../app/common/geometry';
import { withQuery } from '../../api';
import { useCrack } from '../../stores/crack';
import { useFieldView } from '../../stores/field';
import { useScene } from '../../stores/scene';
import { useView } from '../../stores/view';
import { useLatest } from '../../use-latest';
import type { Capacity, Scene, SceneRequest } from './scene-request';
import type { SceneAnswer } from './scene.worker';

export interface SceneContent {
  scene: ShallowRef<(Scene & { request: string }) | undefined>;
  /** Whether the scene is that of the settings as they are now. */
  isCurrent: ComputedRef<boolean>;
}

const greys = Array.from({ length: 256 }, (_, shade) => perAxis(() => shade));

/** `capacity` is left out while there is nothing to draw on. */
export function useSceneContent(capacity: () => Capacity | undefined, enlarged: () => Box | undefined): SceneContent {
  const [view, field, store, crack] = [useView(), useFieldView(), useScene(), useCrack()];
  const { settings } = store;
  const worker = new Worker(new URL('./scene.worker.ts', import.meta.url), { type: 'module' });
  onScopeDispose(() => worker.terminate());

  const displacements = computed(() =>
    view.overlay === 'field' && settings.deformation > 0 ? field.displacementSources : undefined,
  );
  const positions = (isWanted: (position: number) => boolean): number[] => [...view.phases.keys()].filter(isWanted);

  const request = computed<SceneRequest | undefined>((previous) => {
    const [{ grey, overlay, segmentation, greyWindow }, { box }, limits, detail] = [
      view,
      store,
      capacity(),
      enlarged(),
    ];
    if (!grey || !box || !limits) return undefined;
    const isInBox = ({ from, size }: Box): boolean =>
      axes.every((axis) => from[axis] >= box.from[axis] && from[axis] + size[axis] <= box.from[axis] + box.size[axis]);
    const shared = {
      ...{ size: grey.size, spacing: grey.spacing, box, capacity: limits, grey: `/volumes/${grey.key}`, greyWindow },
      ...{
        level: settings.level,
        deformation: settings.deformation,
        opacity: settings.opacity[overlay],
        range: greyWindow,
      },
      detail: detail && isInBox(detail) ? detail : undefined,
      style: displacements.value || crack.inScene ? 'surface' : settings.style,
      visible: positions((position) => store.visible[position]),
    } as const;
    if (overlay === 'none') return { ...shared, shows: 'none', colours: greys };
    // The earlier picture stays while a new segmentation or range is on its way.
    if (!segmentation) return previous;
    const hidden = positions((position) => !store.visible[position]);
    const phases = {
      ...shared,
      classes: `/volumes/${segmentation.key}`,
      occupancy: segmentation.fine ? withQuery('/occupancy', { key: segmentation.key, hidden }) : undefined,
      colours: view.phases.map(({ colour }) => parseColour(colour)),
    };
    if (overlay === 'phases') return { ...phases, shows: 'phases' };
    const solids = positions((position) => !view.phases[position].empty);
    if (crack.inScene) return { ...phases, shows: 'crack', body: solids };
    if (!field.scale || !field.colours) return previous;
    return {
      ...phases,
      shows: 'field',
      peaks: field.peaksSource,
      displacements: displacements.value,
      colours: field.colours,
      range: field.scale.range,
      body: settings.translucent && (field.marks || settings.level > 0) && !displacements.value ? solids : undefined,
    };
  });

  const scene = useLatest(
    () => request.value,
    async (wanted) => {
      const text = JSON.stringify(wanted);
      const { scene: built, failure } = await new Promise<SceneAnswer>((resolve) => {
        worker.onmessage = ({ data }: MessageEvent<SceneAnswer>) => resolve(data);
        // Reactive proxies cannot be cloned.
        worker.postMessage(JSON.parse(text));
      });
      if (failure !== undefined) throw new Error(`The 3D view could not be drawn: ${failure}`);
      return built && { ...built, request: text };
    },
  );
  return { scene, isCurrent: computed(() => scene.value?.request === JSON.stringify(request.value)) };
}
