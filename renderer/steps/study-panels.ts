// What some types of study add to their panel. Each part gets the props of `PanelProps`.
import type { Component } from 'vue';
import MaterialSlider from './fast/MaterialSlider.vue';
import ModelSuggestions from './fast/ModelSuggestions.vue';
import CrackActions from './fracture/CrackActions.vue';
import FractureInputs from './fracture/FractureInputs.vue';
import PlaceLoad from './local-load/PlaceLoad.vue';
import PartConditions from './part/PartConditions.vue';
import StressProbes from './part/StressProbes.vue';
import SplitControls from './particles/SplitControls.vue';
import FilledPores from './pores/FilledPores.vue';

type Place = 'aboveInputs' | 'belowInputs' | 'aboveResults' | 'belowResults';

const fastModel = { aboveInputs: ModelSuggestions, aboveResults: MaterialSlider };

export const studyPanels: Record<string, Partial<Record<Place, Component>> | undefined> = {
  'mean-field': fastModel,
  'reduced-model': fastModel,
  load: { aboveInputs: PartConditions },
  fracture: { aboveInputs: PartConditions, belowInputs: FractureInputs, belowResults: CrackActions },
  'local-load': { belowInputs: PlaceLoad },
  part: { aboveInputs: PartConditions, belowInputs: StressProbes },
  stiffness: { belowInputs: StressProbes },
  particles: { belowInputs: SplitControls },
  pores: { belowInputs: FilledPores },
};
