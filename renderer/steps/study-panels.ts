// What some types of study add to their panel. Each part gets the props of `PanelProps`.
import { computed, type Component, type ComputedRef } from 'vue';
import { branchWith } from '../forms/schema';
import { useCatalogue } from '../stores/catalogue';
import { useDrafts } from '../stores/drafts';
import { useProject } from '../stores/project';
import type { PanelProps } from './panel-props';
import MaterialSlider from './fast/MaterialSlider.vue';
import ModelSuggestions from './fast/ModelSuggestions.vue';
import CrackActions from './fracture/CrackActions.vue';
import FractureInputs from './fracture/FractureInputs.vue';
import PlaceLoad from './local-load/PlaceLoad.vue';
import PartConditions from './part/PartConditions.vue';
import StressProbes from './part/StressProbes.vue';
import SplitControls from './particles/SplitControls.vue';
import FilledPores from './pores/FilledPores.vue';

type Parts = Partial<Record<'aboveInputs' | 'belowInputs' | 'aboveResults' | 'belowResults', Component>>;

const fastModel = { aboveInputs: ModelSuggestions, aboveResults: MaterialSlider };

const studyPanels: Record<string, Parts | undefined> = {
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

export interface Panel {
  parts: ComputedRef<Parts>;
  given: ComputedRef<PanelProps>;
  run: () => Promise<void>;
}

export function usePanel(props: Pick<PanelProps, 'state' | 'study'>): Panel {
  const [project, catalogue] = [useProject(), useCatalogue()];
  const given = computed(() => {
    const { state, study } = props;
    const position = state.studies.findIndex(({ id }) => id === study.id);
    const schema = branchWith(catalogue.schemasAt('studies'), 'type', study.type);
    return {
      state,
      study,
      position,
      schema,
      value: state.recipe.studies?.[position],
      write: project.writer('studies', position),
    };
  });
  return {
    given,
    parts: computed(() => studyPanels[props.study.type] ?? {}),
    run: () => useDrafts().commandIfSaved('/run', { studies: [props.study.id] }),
  };
}
