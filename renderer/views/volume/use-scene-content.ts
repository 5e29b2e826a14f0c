import { computed, onScopeDispose, type ComputedRef, type ShallowRef } from 'vue';
import { reducedRegion, type Region } from '../../../app/common/geometry';
import { withQuery } from '../../api';
import { useCrack } from '../../stores/crack';
import { useFieldView } from '../../stores/field';
import { useScene } from '../../stores/scene';
import { useView } from '../../stores/view';
import { useLatest } from '../../use-latest';
import type { Scene, SceneRequest } from './scene-request';
import type { SceneAnswer } from './scene.worker';
import type { Capacity } from './stage';

/** A surface costs more than a volume, for each voxel. */
const mostSurfaceVoxels = 130 ** 3;

export interface SceneContent {
  region: ComputedRef<Region | undefined>;
  scene: ShallowRef<(Scene & { overlay: string }) | undefined>;
}

/** `capacity` is left out while there is nothing to draw on. */
export function useSceneContent(capacity: () => Capacity | undefined): SceneContent {
  const [view, field, store, crack] = [useView(), useFieldView(), useScene(), useCrack()];
  const { settings } = store;
  const worker = new Worker(new URL('./scene.worker.ts', import.meta.url), { type: 'module' });
  onScopeDispose(() => worker.terminate());

  const displacements = computed(() =>
    view.overlay === 'field' && settings.deformation > 0 ? field.displacementSources : undefined,
  );
  const style = computed(() => (displacements.value || crack.inScene ? 'surface' : settings.style));
  const region = computed(() => {
    const limits = capacity();
    if (!limits || !view.grey) return undefined;
    return reducedRegion(
      view.grey.size,
      Math.min(limits.voxels, style.value === 'surface' ? mostSurfaceVoxels : Infinity),
      limits.side,
    );
  });

  const request = computed<SceneRequest | undefined>((previous) => {
    const { grey, overlay, segmentation } = view;
    if (!grey || !region.value) return undefined;
    const shared = {
      ...settings,
      region: region.value,
      spacing: grey.spacing,
      style: style.value,
      opacity: settings.opacity[overlay],
      visible: store.visible,
    };
    if (overlay === 'none') return { ...shared, values: `/volumes/${grey.key}`, map: 'grey', range: view.greyWindow };
    // The earlier picture stays while a new segmentation or range is on its way.
    if (!segmentation) return previous;
    const classes = `/volumes/${segmentation.key}`;
    const isFine = segmentation.fine && style.value === 'surface' && region.value.step.every((step) => step === 1);
    const hidden = store.visible.flatMap((isShown, phase) => (isShown ? [] : phase));
    const occupancy = isFine ? withQuery('/occupancy', { key: segmentation.key, hidden }) : undefined;
    if (overlay === 'phases' || crack.inScene)
      return { ...shared, classes, occupancy, map: 'viridis', range: [0, 1], translucent: crack.inScene };
    return field.scale
      ? {
          ...shared,
          classes,
          occupancy,
          values: field.source,
          displacements: displacements.value,
          map: field.map,
          range: field.scale.range,
        }
      : previous;
  });

  const scene = useLatest(
    () => request.value,
    async (wanted) => {
      const { scene: built, failure } = await new Promise<SceneAnswer>((resolve) => {
        worker.onmessage = ({ data }: MessageEvent<SceneAnswer>) => resolve(data);
        // Reactive proxies cannot be cloned.
        worker.postMessage(JSON.parse(JSON.stringify(wanted)));
      });
      if (failure !== undefined) throw new Error(`The 3D view could not be drawn: ${failure}`);
      const overlay = wanted.translucent ? 'crack' : !wanted.values ? 'phases' : wanted.classes ? 'field' : 'none';
      return built && { ...built, overlay };
    },
  );
  return { region, scene };
}
