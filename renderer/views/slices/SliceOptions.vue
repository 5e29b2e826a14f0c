<script setup lang="ts">
import { useSlices } from '../../stores/slices';
import { useView } from '../../stores/view';

const [{ settings }, view] = [useSlices(), useView()];
</script>

<template>
  <label class="row"><input v-model="settings.oblique" type="checkbox" /> A slice at any angle, in place of YZ</label>
  <label class="row"
    ><input v-model="settings.contour" type="checkbox" /> The surface as a contour over the grey values</label
  >
  <label class="row">
    <input v-model="settings.profile" type="checkbox" @change="view.tool = settings.profile ? 'ruler' : view.tool" />
    The grey values along the ruler
  </label>
  <label class="row">
    Thick slab
    <select v-model="settings.slab" class="grow">
      <option value="off">Off</option>
      <option value="min">Darkest value, for pores</option>
      <option value="max">Brightest value, for inclusions</option>
    </select>
  </label>
  <label v-if="settings.slab !== 'off'" class="row">
    <input
      v-model.number="settings.thickness"
      class="grow"
      type="range"
      min="3"
      max="101"
      step="2"
      aria-label="Slab thickness"
    />
    {{ settings.thickness }} voxels
  </label>
</template>
