// The fixtures and loads of the study that is shown, as marks for the views.
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { axisNames, perAxis, type Triple } from '../../app/common/geometry';
import { parseQuantity, type QuantityKind } from '../../app/common/units';
import { outlineOf, type PartMark } from '../views/part-marks';
import { useFieldView } from './field';
import { useLayout } from './layout';
import { useProject } from './project';
import { useView } from './view';

/** As the recipe has it, with its units. */
export type Condition = Record<string, unknown>;

const arrowKinds = { force: 'force', bearing: 'force', torque: 'torque', gravity: 'acceleration' } as const;

function vectorOf(kind: QuantityKind, parts: unknown[]): Triple | undefined {
  const vector = perAxis(
    (axis) => Number(parseQuantity(kind, String((parts[axis] as string | number | undefined) ?? 0))) || 0,
  );
  return vector.some(Boolean) ? vector : undefined;
}

function arrowOf(condition: Condition): PartMark['arrow'] {
  const [key, kind] = Object.entries(arrowKinds).find(([own]) => condition[own]) ?? ['displacement', 'length'];
  const given = (condition[key] ?? {}) as unknown[] | Condition;
  const direction = vectorOf(kind, Array.isArray(given) ? given : axisNames.map((axis) => given[axis]));
  return direction && { direction, heads: key === 'torque' ? 2 : 1 };
}

export const usePart = defineStore('part', () => {
  const [project, layout, field, view] = [useProject(), useLayout(), useFieldView(), useView()];
  const marks = computed((): PartMark[] => {
    const [{ state }, { grey }] = [project, view];
    if (!state || !grey || layout.step !== 'studies' || !field.study) return [];
    const study = state.recipe.studies?.[state.studies.findIndex(({ id }) => id === field.study?.id)];
    const { fixtures = [], loads = [] } = (study ?? {}) as Partial<Record<string, Condition[]>>;
    const middle = { lines: [], centre: perAxis((axis) => (grey.size[axis] * grey.spacing[axis]) / 2) };
    return [...fixtures, ...loads].flatMap((condition, position) => {
      const region = state.regions.find(({ name }) => name === String(condition.region));
      const outline = condition.gravity ? middle : outlineOf(region);
      return outline
        ? {
            ...outline,
            label: region?.name ?? 'gravity',
            isLoad: position >= fixtures.length,
            arrow: arrowOf(condition),
          }
        : [];
    });
  });
  return { marks };
});
