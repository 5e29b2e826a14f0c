<script setup lang="ts">
import { computed } from 'vue';
import { wordsOf } from '../../../app/common/colour-key';
import { hexOf } from '../../../app/common/colours';
import { formatNumber } from '../../../app/common/format';
import { axes, axisNames } from '../../../app/common/geometry';
import RangeSlider from '../../forms/RangeSlider.vue';
import { useCrack } from '../../stores/crack';
import { useFieldView } from '../../stores/field';
import { opacityPresets, useScene } from '../../stores/scene';
import { useView } from '../../stores/view';
import OpacityEditor from './OpacityEditor.vue';

const [scene, view, field, crack] = [useScene(), useView(), useFieldView(), useCrack()];
const { settings } = scene;

const showsField = computed(() => view.overlay === 'field');
const deformed = computed(() => showsField.value && settings.deformation > 0);
const background = computed(() => {
  const colours = {
    none: ['#000', '#fff'],
    phases: view.phases.map(({ colour }) => colour),
    field: (field.colours ?? []).filter((_, entry) => entry % 17 === 0).map(hexOf),
  };
  return `linear-gradient(to right, ${[...colours[view.overlay], ...colours[view.overlay].slice(-1)].join()})`;
});
const level = computed(() => {
  const scale = showsField.value ? field.scale : undefined;
  const [low, high] = scale?.range ?? view.greyWindow;
  const value = low + settings.level * (high - low);
  if (settings.level === 0) return scale || settings.style === 'volume' ? 'all' : 'half grey';
  return scale ? `${wordsOf(scale).show(value)} ${wordsOf(scale).unit}` : formatNumber(value, 3);
});
</script>

<template>
  <label v-if="crack.offered" class="row">
    <input v-model="crack.asSurface" type="checkbox" /> The crack inside the translucent specimen
  </label>
  <div v-if="!crack.inScene" class="row" role="group" aria-label="Style">
    <button
      class="grow"
      :aria-pressed="settings.style === 'volume' && !deformed"
      @click="Object.assign(settings, { style: 'volume', deformation: 0 })"
    >
      Volume
    </button>
    <button class="grow" :aria-pressed="settings.style === 'surface' || deformed" @click="settings.style = 'surface'">
      Surface
    </button>
  </div>
  <div v-if="view.overlay !== 'none'" class="phases" role="group" aria-label="Phases to show">
    <label
      v-for="({ label, name, colour, empty }, position) in view.phases.slice(0, 24)"
      v-show="!(empty && showsField)"
      :key="label"
      class="row"
    >
      <input
        type="checkbox"
        :checked="scene.visible[position]"
        @change="settings.shown[`${view.overlay} ${label}`] = !scene.visible[position]"
      />
      <span class="swatch" :style="{ background: colour }" /> {{ name }}
    </label>
  </div>
  <label
    v-if="showsField && !crack.inScene && settings.style === 'surface' && (field.marks || settings.level > 0)"
    class="row"
  >
    <input v-model="settings.translucent" type="checkbox" /> The translucent solid around it
  </label>
  <div class="sliders">
    <template v-if="view.overlay !== 'phases' && !crack.inScene">
      <label for="level">Only above</label>
      <div class="row">
        <input id="level" v-model.number="settings.level" class="grow" type="range" min="0" max="1" step="0.01" />
        <span class="value">{{ level }}</span>
      </div>
    </template>
    <template v-if="showsField && field.displacementSources">
      <label for="deformation">Deform</label>
      <div class="row">
        <input id="deformation" v-model.number="settings.deformation" class="grow" type="range" min="0" max="20" />
        <span class="value">{{ deformed ? `${settings.deformation} % of size` : 'off' }}</span>
      </div>
    </template>
    <template v-for="axis in axes" :key="axis">
      <span>Clip {{ axisNames[axis] }}</span>
      <RangeSlider v-model="settings.clip[axis]" :label="`Clip ${axisNames[axis]}`" />
    </template>
  </div>
  <div v-if="settings.style === 'volume' && !deformed">
    <div class="row">
      <span class="grow">Opacity</span>
      <button
        @click="
          settings.opacity[view.overlay] = [...(view.overlay === 'none' ? opacityPresets.bright : opacityPresets.solid)]
        "
      >
        Solid
      </button>
      <button @click="settings.opacity[view.overlay] = [...opacityPresets.seeThrough]">See-through</button>
    </div>
    <OpacityEditor v-model="settings.opacity[view.overlay]" :background="background" />
    <p class="hint">From low values on the left to high ones on the right.</p>
  </div>
</template>

<style scoped>
button.grow {
  flex: 1;
}
.phases {
  display: flex;
  flex-wrap: wrap;
  gap: 4px 14px;
}
.phases .row {
  gap: 5px;
}
.sliders {
  display: grid;
  grid-template-columns: 76px minmax(0, 1fr);
  align-items: center;
  gap: 4px;
}
.value {
  width: 74px;
  font-size: 12px;
  text-align: right;
}
</style>
