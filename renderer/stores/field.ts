// Which field of which study is shown, and in which colours.
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { ColourScale } from '../../app/common/blocks';
import { coloursOf, wordsOf } from '../../app/common/colour-key';
import { defaultColourMap, type ColourMap } from '../../app/common/colours';
import { get, withQuery } from '../api';
import { useLatest } from '../use-latest';
import { useProject } from './project';

export const useFieldView = defineStore('field', () => {
  const project = useProject();
  const chosenStudy = ref<string>();
  const chosenQuantity = ref<string>();
  const chosenStep = ref<number>();
  const chosenMap = ref<ColourMap>();
  const chosenRange = ref<[number, number]>();

  const study = computed(
    () => project.state?.studies.find(({ id }) => id === chosenStudy.value) ?? project.state?.studies.at(0),
  );
  const fields = computed(() => study.value?.fields);
  const quantity = computed(
    () =>
      (fields.value?.quantities.find(({ name }) => name === chosenQuantity.value) ?? fields.value?.quantities[0])?.name,
  );
  const marks = computed(() => fields.value?.quantities.find(({ name }) => name === quantity.value)?.marks ?? false);
  const step = computed(() => Math.min(chosenStep.value ?? Infinity, (fields.value?.steps.length ?? 1) - 1));

  /** The key is in each address only so that the address changes with the field. */
  function address(path: string, query: Record<string, string | number>): string | undefined {
    return study.value && fields.value && withQuery(path, { study: study.value.id, key: fields.value.key, ...query });
  }
  const source = computed(() => address('/field', { quantity: quantity.value ?? '', load: step.value }));
  const peaksSource = computed(() => address('/field/peaks', { quantity: quantity.value ?? '', load: step.value }));
  const displacementSources = computed(() => {
    const [now, full] = [step.value, (fields.value?.steps.length ?? 1) - 1].map((load) => address('/field', { load }));
    return fields.value?.deformable && !marks.value && now && full ? { now, full } : undefined;
  });
  const summary = useLatest(
    () => address('/field/summary', { quantity: quantity.value ?? '' }),
    (path) => get<{ scale: ColourScale; min: number; max: number }>(path),
  );
  const scale = computed<ColourScale | undefined>(
    () => summary.value && { ...summary.value.scale, range: chosenRange.value ?? summary.value.scale.range },
  );
  const map = computed(() =>
    summary.value?.scale.corners
      ? 'triangle'
      : (chosenMap.value ?? defaultColourMap(summary.value?.scale.range ?? [0, 1])),
  );

  const colours = computed(() => scale.value && coloursOf(scale.value, map.value));
  /** The ends of the colour bar, which say if values lie beyond them. */
  const ends = computed(() => {
    if (!scale.value || !summary.value) return [];
    const [
      {
        range: [low, high],
      },
      { min, max },
      { show },
    ] = [scale.value, summary.value, wordsOf(scale.value)];
    return [`${min < low ? '≤ ' : ''}${show(low)}`, `${max > high ? '≥ ' : ''}${show(high)}`];
  });

  watch([quantity, () => study.value?.id], () => (chosenRange.value = chosenMap.value = undefined));
  // The tables of a study are those of its last step, so other fields start there.
  watch([() => study.value?.id, () => fields.value?.key], () => (chosenStep.value = undefined), { flush: 'sync' });
  watch(
    () => project.state?.opening,
    () => (chosenStudy.value = chosenQuantity.value = chosenStep.value = chosenRange.value = undefined),
  );

  return {
    chosenStudy,
    chosenQuantity,
    chosenStep,
    chosenMap,
    chosenRange,
    study,
    fields,
    quantity,
    marks,
    step,
    source,
    peaksSource,
    colours,
    ends,
    displacementSources,
    summary,
    scale,
    map,
  };
});
