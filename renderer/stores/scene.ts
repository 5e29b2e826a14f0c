// The settings of the 3D view.
import { defineStore } from 'pinia';
import { computed, reactive, watch } from 'vue';
import { perAxis, type Box, type Triple } from '../../app/common/geometry';
import { useProject } from './project';
import { useView, type Overlay } from './view';
import { useFieldView } from './field';

/** Opacities at even steps from the low end of the colours to the high end. */
export const opacityPresets = {
  solid: [1, 1, 1, 1, 1, 1],
  bright: [0, 0, 0, 0.9, 1, 1],
  seeThrough: [0.1, 0.12, 0.18, 0.3, 0.7, 1],
};

interface Settings {
  style: 'volume' | 'surface';
  /** Whether the solid is drawn as a clear body around defects, or around the values above a level. */
  translucent: boolean;
  opacity: Record<Overlay, number[]>;
  /** The kept box, in percent of each edge. */
  clip: Triple<[number, number]>;
  /** Only values above this share of the colours' range are shown. */
  level: number;
  /** By overlay and label, where the user has chosen. Looking at the pores alone must not hide the field. */
  shown: Partial<Record<string, boolean>>;
  /** The largest displacement of the full load, as drawn, in percent of the longest edge. */
  deformation: number;
}

function usual(): Settings {
  const { solid, bright } = opacityPresets;
  return {
    style: 'surface',
    translucent: true,
    opacity: { none: [...bright], phases: [...solid], field: [...solid] },
    clip: perAxis(() => [0, 100]),
    level: 0,
    shown: {},
    deformation: 0,
  };
}

export const useScene = defineStore('scene', () => {
  const [project, view, field] = [useProject(), useView(), useFieldView()];
  const settings = reactive(usual());
  const marks = computed(() => view.overlay === 'field' && field.marks);
  /** Pores are hidden, unless the user has asked for them or they are what is coloured. */
  const visible = computed(() =>
    view.phases.map(({ label, empty }) => settings.shown[`${view.overlay} ${label}`] ?? (marks.value || !empty)),
  );
  /** The clipping box in voxels. It keeps at least one. */
  const box = computed((): Box | undefined => {
    const size = view.grey?.size;
    if (!size) return undefined;
    const [first, end] = [0, 1].map((side) =>
      perAxis((axis) => Math.round((settings.clip[axis][side] * size[axis]) / 100)),
    );
    const from = perAxis((axis) => Math.min(first[axis], size[axis] - 1));
    return { from, size: perAxis((axis) => Math.max(1, end[axis] - from[axis])) };
  });
  watch(
    () => project.state?.opening,
    () => Object.assign(settings, usual()),
  );
  watch(
    () => view.overlay,
    () => (settings.level = 0),
  );
  return { settings, visible, box };
});
