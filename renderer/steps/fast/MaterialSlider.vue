<!-- Tries other values of one material input on a fast model. The project changes only if a value is kept. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { formatNumber } from '../../../app/common/format';
import type { Preview, Slider } from '../../../app/studies/core/live-model';
import { get, withQuery } from '../../api';
import MessageBox from '../../forms/MessageBox.vue';
import ChartBlock from '../../results/ChartBlock.vue';
import { useProject } from '../../stores/project';
import { useLatest } from '../../use-latest';
import { phaseOf } from '../phase-edits';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const project = useProject();
const chosen = ref(0);
/** The value is the project's times two to this power. */
const power = ref(0);

const sliders = useLatest(
  () => ({
    study: props.study.id,
    dependsOn: [props.state.segmentation, props.state.studies.map(({ blocks }) => blocks[0])],
  }),
  ({ study }) => get<Slider[]>(withQuery('/fast-models/sliders', { study })),
);
const slider = computed(() => sliders.value?.[chosen.value]);
const value = computed(
  () => slider.value && `${formatNumber(slider.value.value * 2 ** power.value)} ${slider.value.unit}`,
);
const preview = useLatest(
  () => (power.value === 0 ? undefined : { study: props.study.id, slider: chosen.value, factor: 2 ** power.value }),
  (query) => get<Preview>(withQuery('/fast-models/preview', query)),
);
watch([chosen, sliders], () => {
  power.value = 0;
  if (sliders.value && !slider.value) chosen.value = 0;
});

async function keep({ label, key }: Slider, tried: Preview): Promise<void> {
  await project.edit((recipe) => {
    const phase = phaseOf(recipe, label);
    // A material from the library is only a name, so all its values are written out.
    phase.material = typeof phase.material === 'object' ? { ...phase.material, [key]: tried.value } : tried.material;
  });
}
</script>

<template>
  <section v-if="sliders && slider" class="stack close">
    <h4>Try another material value</h4>
    <select v-model="chosen" aria-label="Material value to vary">
      <option v-for="({ title }, position) in sliders" :key="title" :value="position">{{ title }}</option>
    </select>
    <div class="row">
      <input
        v-model.number="power"
        class="grow"
        type="range"
        min="-2"
        max="2"
        step="0.02"
        :aria-label="slider.title"
        :aria-valuetext="value"
      />
      <output>{{ value }}</output>
    </div>
    <template v-if="preview">
      <ChartBlock :chart="preview.chart" />
      <MessageBox
        v-if="!preview.complete"
        kind="warning"
        text="With this value the model stops before the path ends."
      />
      <div class="row">
        <button @click="keep(slider, preview)">Keep this value</button>
        <button class="quiet" @click="power = 0">Reset</button>
      </div>
    </template>
  </section>
</template>

<style scoped>
output {
  min-width: 84px;
  text-align: right;
}
</style>
