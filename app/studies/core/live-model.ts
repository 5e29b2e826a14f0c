// What a study offers the window's material slider.
import type { Chart } from '../../common/blocks';
import type { Engine } from '../../engine/engine';
import type { MaterialProperties } from '../../materials/property-inputs';

export interface Slider {
  /** Of the phase. */
  label: number;
  key: string;
  title: string;
  unit: string;
  value: number;
}

export interface Preview {
  chart: Chart;
  value: number;
  /** The phase's whole material, with that value. */
  material: MaterialProperties;
  /** False if the path could not be followed to its end. */
  complete: boolean;
}

export interface LiveModel {
  sliders: Slider[];
  preview(slider: Slider, factor: number, engine: Engine): Promise<Preview>;
}
