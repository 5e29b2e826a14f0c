// The settings that the slice views share.
import { defineStore } from 'pinia';
import { reactive, watch } from 'vue';
import { useProject } from './project';

interface Settings {
  /** Whether the phases are shown by their borders, in place of their colours. */
  contour: boolean;
  slab: 'off' | 'min' | 'max';
  /** Of a slab, in voxels. */
  thickness: number;
  /** Whether a ruler shows the grey values along it. */
  profile: boolean;
  /** Whether a slice at any angle takes the place of the YZ view, and the direction that it is seen from, in degrees. */
  oblique: boolean;
  turn: number;
  tilt: number;
}

function usual(): Settings {
  return { contour: false, slab: 'off', thickness: 15, profile: false, oblique: false, turn: -45, tilt: 0 };
}

export const useSlices = defineStore('slices', () => {
  const [project, settings] = [useProject(), reactive(usual())];
  watch(
    () => project.state?.opening,
    () => Object.assign(settings, usual()),
  );
  return { settings };
});
