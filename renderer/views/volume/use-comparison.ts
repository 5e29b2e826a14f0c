// A scene that is kept beside the live one, and seen through the same camera.
import { onBeforeUnmount, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { useFieldView } from '../../stores/field';
import { useLayout } from '../../stores/layout';
import { useProject } from '../../stores/project';
import { useView } from '../../stores/view';
import { freshContext, write } from '../canvas';
import { drawKey, keyHeight, shownKey, type ColourKey } from '../colour-key';
import type { Projection } from './camera';
import type { CrackScene } from './crack-prop';
import type { Scene } from './scene-request';
import type { Pane, Stage } from './stage';

interface Labels {
  caption: string;
  key: ColourKey;
}

export interface Comparison {
  kept: ShallowRef<Labels | undefined>;
  /** From left to right. */
  panes(): [Pane, Labels][];
  toggle(scene?: Scene, crack?: CrackScene): void;
  draw(projection: Projection, density: number): void;
}

/** What tells the views' content from that of another study, quantity, step or grid. */
export function captionOfView(): string {
  const [{ overlay }, { study, scale, fields, step }] = [useView(), useFieldView()];
  if (overlay !== 'field') return overlay === 'none' ? 'Grey values' : 'Phases';
  const cells = study?.cost && `${study.cost.cells.join(' × ')} cells`;
  return [scale?.label, fields && fields.steps.length > 1 && fields.steps[step], cells].filter(Boolean).join('\n');
}

export function useComparison(
  stage: Ref<Stage | undefined>,
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
): Comparison {
  const [project, layout] = [useProject(), useLayout()];
  const kept = shallowRef<Labels>();
  let enlargedBefore = layout.remembered.enlarged;
  const labels = (): Labels => ({ caption: captionOfView(), key: shownKey() });

  function keep(scene?: Scene, crack?: CrackScene): void {
    stage.value?.show('kept', scene);
    stage.value?.showCrack('kept', crack);
    if (scene) [enlargedBefore, layout.remembered.enlarged] = [layout.remembered.enlarged, 'volume'];
    else if (kept.value) layout.remembered.enlarged = enlargedBefore;
    kept.value = scene && labels();
  }
  watch(
    () => project.state?.opening,
    () => keep(),
  );

  onBeforeUnmount(() => keep());

  return {
    kept,
    panes: () => [...(kept.value ? [['kept', kept.value] as [Pane, Labels]] : []), ['live', labels()]],
    toggle: (scene, crack) => (kept.value ? keep() : keep(scene, crack)),
    draw(projection, density) {
      if (!kept.value || !stage.value || !canvas.value) return;
      const { width, height } = projection;
      const context = freshContext(canvas.value, width, height);
      stage.value.draw('kept', projection, density);
      context.drawImage(stage.value.canvas, 0, 0, width, height);
      write(context, kept.value.caption, [10, 12], 'left');
      drawKey(context, kept.value.key, width, height - keyHeight);
    },
  };
}
