// What the views show. It holds no voxels and no vtk.js objects.
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { VolumeView } from '../../app/api/state';
import { phaseColour } from '../../app/common/colours';
import type { LengthUnit } from '../../app/common/format';
import { clamp, perAxis, type Triple } from '../../app/common/geometry';
import { useFieldView } from './field';
import { useLayout } from './layout';
import { useProject } from './project';

export type Overlay = 'none' | 'phases' | 'field';
export type Tool =
  'crosshair' | 'pan' | 'contrast' | 'ruler' | 'angle' | 'diameter' | 'crop' | 'brush' | 'notch' | 'hand';

export interface Reading {
  voxel: Triple;
  grey?: number;
  phase?: number;
  field?: number;
}

export const useView = defineStore('view', () => {
  const [project, layout, field] = [useProject(), useLayout(), useFieldView()];
  const tool = ref<Tool>('crosshair');
  const chosenOverlay = ref<Overlay>();
  const chosenWindow = ref<[number, number]>();
  /** As shares of the volume, so that it keeps its place when the volume is cropped or binned. */
  const place = ref<Triple>([0.5, 0.5, 0.5]);
  /** Thresholds that are being dragged. */
  const draftThresholds = ref<number[]>();
  /** The number of operations after which the Prepare step shows the scan. */
  const preparedStage = ref<number>();
  /** The cells to draw on the slices. */
  const boxelGrid = ref<Triple>();
  const hovered = ref<Reading>();
  const atCursor = ref<Reading>();
  /** Rises to make every view fit its volume again. */
  const resets = ref(0);

  /** Rises to make every enlarged view move to the crosshair. */
  const visits = ref(0);
  /** Where the user last pointed at something. */
  const picked = ref<Triple>();

  const stage = computed(() => {
    const last = (project.state?.stages.length ?? 0) - 1;
    return Math.min(
      last,
      layout.step === 'scan' ? 0 : layout.step === 'prepare' ? (preparedStage.value ?? last) : last,
    );
  });
  const grey = computed<VolumeView | undefined>(() => project.state?.stages[stage.value]);
  const isPrepared = computed(() => stage.value === (project.state?.recipe.prepare?.length ?? 0));
  const segmentation = computed(() => (isPrepared.value ? project.state?.segmentation : undefined));
  const lengthUnit = computed<LengthUnit>(() => project.state?.scan?.lengthUnit ?? 'voxels');

  /** Set while the stored segmentation lags behind the thresholds, so that the views apply them themselves. */
  const liveThresholds = computed(() => {
    const segment = project.state?.recipe.segment;
    const pending = isPrepared.value && !segmentation.value && segment?.method === 'threshold';
    return (
      draftThresholds.value ??
      (pending ? segment.values.map((value) => Number(String(value).replace(',', '.'))) : undefined)
    );
  });
  const phases = computed(() => {
    const named = project.state?.recipe.phases ?? [];
    const labels = liveThresholds.value
      ? [...liveThresholds.value, 0].map((_, label) => label)
      : (segmentation.value?.phases.map(({ label }) => label) ?? []);
    return labels.map((label, position) => {
      const entry = named.find((phase) => phase.label === label);
      return {
        label,
        name: String(entry?.name ?? `phase ${label}`),
        colour: phaseColour(position),
        empty: entry?.material === 'void',
      };
    });
  });
  const available = computed<Record<Overlay, boolean>>(() => ({
    none: true,
    phases: phases.value.length > 0,
    field: isPrepared.value && field.source !== undefined,
  }));
  const overlay = computed<Overlay>(() => {
    const usual: Overlay[] =
      layout.step === 'scan' || layout.step === 'prepare'
        ? []
        : layout.step === 'studies' && !boxelGrid.value
          ? ['field', 'phases']
          : ['phases'];
    return [chosenOverlay.value, ...usual].find((wanted) => wanted && available.value[wanted]) ?? 'none';
  });
  const greyWindow = computed<[number, number]>(() => chosenWindow.value ?? grey.value?.window ?? [0, 1]);
  const cursor = computed(() => perAxis((axis) => Math.floor(place.value[axis] * (grey.value?.size[axis] ?? 1))));

  function moveCursor(voxel: Triple): void {
    const size = grey.value?.size ?? [1, 1, 1];
    place.value = perAxis((axis) => (clamp(Math.floor(voxel[axis]), 0, size[axis] - 1) + 0.5) / size[axis]);
  }
  function visit(voxel: Triple): void {
    moveCursor(voxel);
    visits.value++;
  }

  function pick(voxel: Triple): void {
    moveCursor(voxel);
    picked.value = cursor.value;
  }

  function reset(): void {
    chosenWindow.value = undefined;
    resets.value++;
  }

  watch([() => layout.step, () => field.source === undefined], () => (chosenOverlay.value = undefined));
  watch(
    () => layout.step,
    () => (tool.value = 'crosshair'),
    { flush: 'sync' },
  );
  watch(
    () => project.state?.stages.at(0)?.key,
    () => (chosenWindow.value = undefined),
  );
  watch(
    () => project.state?.opening,
    () => {
      place.value = [0.5, 0.5, 0.5];
      draftThresholds.value = preparedStage.value = hovered.value = undefined;
      reset();
    },
  );

  return {
    ...{ tool, chosenOverlay, chosenWindow, draftThresholds, preparedStage, boxelGrid, hovered, atCursor, resets },
    ...{ stage, grey, segmentation, lengthUnit, liveThresholds, phases, available, overlay, greyWindow, cursor },
    ...{ visits, picked, moveCursor, visit, pick, reset },
  };
});
