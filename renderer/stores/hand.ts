// What the user does by hand in the Segment step: painting, erasing, picking pieces, and drawing regions.
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { axisNames, perAxis, type Axis, type Triple } from '../../app/common/geometry';
import type { RegionInput, RegionSettings } from '../../app/imaging/regions/settings';
import { useLayout } from './layout';
import { useProject } from './project';
import { useView } from './view';

export type HandTool = 'paint' | 'erase' | 'fill' | 'designed' | 'leftOut' | 'region';
export type DrawnKind = 'box' | 'cylinder' | 'ball' | 'piece' | 'outline';

/** A line that the pointer is drawing, in voxels. A contour has no radius. */
export interface Trail {
  normal: Axis;
  points: Triple[];
  radius?: number;
}

export const useHand = defineStore('hand', () => {
  const [project, layout, view] = [useProject(), useLayout(), useView()];
  const chosenTool = ref<HandTool>();
  const tool = computed(() => (view.tool === 'hand' ? chosenTool.value : undefined));
  const label = ref(0);
  /** Of the brush, in voxels. */
  const radius = ref(3);
  const isFlat = ref(false);
  const trail = ref<Trail>();

  const chosenName = ref<string>();
  /** The kind of a region that has a name, but is yet to be drawn. */
  const awaited = ref<DrawnKind>();
  const draft = ref<Partial<RegionSettings>>();
  const region = computed(() =>
    layout.step === 'segment' ? project.state?.regions.find(({ name }) => name === chosenName.value) : undefined,
  );
  const kind = computed(
    () =>
      awaited.value ?? (['box', 'cylinder', 'ball', 'piece', 'outline'] as const).find((own) => region.value?.[own]),
  );

  /** From voxels to the unit of the recipe. */
  function lengthsOf(place: Triple): Triple {
    return perAxis((axis) => Number((place[axis] * (view.grey?.spacing[axis] ?? 1)).toPrecision(6)));
  }

  function take(wanted: HandTool | undefined): void {
    [chosenTool.value, view.tool] = [wanted, wanted ? 'hand' : 'crosshair'];
    if (wanted !== 'region') awaited.value = undefined;
  }

  async function commitStroke(): Promise<void> {
    const [drawn, spacing] = [trail.value, view.grey?.spacing];
    if (!drawn || !spacing) return;
    const flat = isFlat.value ? { axis: axisNames[drawn.normal], thickness: spacing[drawn.normal] } : undefined;
    const stroke = {
      radius: Number((radius.value * Math.min(...spacing)).toPrecision(6)),
      flat,
      points: drawn.points.map(lengthsOf),
    };
    const step =
      tool.value === 'erase'
        ? { op: 'erase' as const, ...stroke }
        : { op: 'paint' as const, into: label.value, ...stroke };
    await project.edit((recipe) => (recipe.clean ??= []).push(step));
    if (trail.value === drawn) trail.value = undefined;
  }

  function commitRegion(keys: Partial<RegionInput>): Promise<void> {
    const name = chosenName.value ?? 'region';
    awaited.value = undefined;
    return project.edit((recipe) => {
      const own = (recipe.regions ??= []).find((other) => String(other.name) === name);
      if (own) Object.assign(own, keys, { placement: undefined });
      else recipe.regions.push({ name, ...keys });
    });
  }

  async function commitDraft(): Promise<void> {
    const dragged = draft.value;
    if (dragged) await commitRegion(JSON.parse(JSON.stringify(dragged)) as Partial<RegionInput>);
    if (draft.value === dragged) draft.value = undefined;
  }

  /** A contour replaces the one on its slice. One across another axis starts the outline anew. */
  async function commitContour(normal: Axis, corners: [number, number][], at: number): Promise<void> {
    const known = region.value?.outline;
    const others =
      known?.axis === axisNames[normal] && !region.value?.placement
        ? known.contours.filter((own) => own.at !== at)
        : [];
    if (corners.length >= 3)
      await commitRegion({ outline: { axis: axisNames[normal], contours: [...others, { at, corners }] } });
    trail.value = undefined;
  }

  /** The tools that need only one voxel. */
  function click(voxel: Triple): Promise<void> {
    const [at, own] = [lengthsOf(perAxis((axis) => Math.floor(voxel[axis]) + 0.5)), tool.value];
    if (own === 'region') return commitRegion({ piece: { at } });
    return project.edit((recipe) => {
      if (own === 'fill') (recipe.clean ??= []).push({ op: 'fill', into: label.value, at });
      else if (own === 'designed' || own === 'leftOut') ((recipe.surface ??= {})[own] ??= []).push(at);
    });
  }

  watch(
    () => project.state?.opening,
    () => (chosenName.value = awaited.value = undefined),
  );
  return {
    ...{ tool, label, radius, isFlat, trail, chosenName, awaited, draft, region, kind },
    ...{ lengthsOf, take, commitStroke, commitDraft, commitContour, click },
  };
});
