// The voxels of one slice view, and their picture.
import { computed, type ComputedRef } from 'vue';
import { colourTable, parseColour } from '../../../app/common/colours';
import { axes, planeAxes, sliceRegion, type Axis, type Region, type Triple } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { getVoxels } from '../../api';
import { useFieldView } from '../../stores/field';
import { useView, type Reading } from '../../stores/view';
import { useLatest } from '../../use-latest';
import { classOf, paintSlice, type Tint } from './slice-pixels';

interface Layer {
  region: Region;
  values: VoxelArray;
}

export interface Slice {
  /** The last that has arrived, which may lag behind the cursor. */
  picture: ComputedRef<{ canvas: HTMLCanvasElement; index: number; tint: string } | undefined>;
  /** Nothing for a voxel outside the volume. */
  read(voxel: Triple): Reading | undefined;
}

export function useSlice(normal: Axis, isShown: () => boolean): Slice {
  const [view, field] = [useView(), useFieldView()];
  const [across, down] = planeAxes(normal);
  const region = computed(() => view.grey && sliceRegion(view.grey.size, normal, view.cursor[normal]));

  /** The layers of one request arrive together, so that the slice is painted once. */
  function useLayers(sources: () => (string | undefined)[]): (layer: number) => ComputedRef<Layer | undefined> {
    const loaded = useLatest(
      () => (region.value && isShown() ? { sources: sources(), region: region.value } : undefined),
      (asked) =>
        Promise.all(
          asked.sources.map(async (source) =>
            source ? { region: asked.region, values: await getVoxels(source, asked.region) } : undefined,
          ),
        ),
    );
    return (layer) =>
      computed(() => {
        const found = sources()[layer] === undefined ? undefined : loaded.value?.[layer];
        return String(found?.region.size) === String(region.value?.size) ? found : undefined;
      });
  }
  const [grey, classes] = [0, 1].map(
    useLayers(() => [view.grey, view.segmentation].map((volume) => volume && `/volumes/${volume.key}`)),
  );
  const values = useLayers(() => [view.available.field ? field.source : undefined])(0);

  function tint(): Tint | undefined {
    if (view.overlay === 'field') {
      return (
        values.value &&
        field.scale && {
          kind: 'field',
          colours: colourTable(field.map),
          values: values.value.values,
          range: field.scale.range,
          overGrey: field.marks,
        }
      );
    }
    if (view.overlay === 'none') return undefined;
    // The position after the last phase is the air around the specimen.
    const colours = [...view.phases.map(({ colour }) => colour), '#000000'].map(parseColour);
    if (!view.liveThresholds && classes.value) return { kind: 'phases', colours, classes: classes.value.values };
    const thresholds = view.liveThresholds ?? view.segmentation?.thresholds;
    return thresholds && { kind: 'thresholds', colours, thresholds: [...thresholds], masked: classes.value?.values };
  }

  const canvas = document.createElement('canvas');
  const picture = computed(() => {
    if (!grey.value) return undefined;
    const { size, from } = grey.value.region;
    const [image, chosen] = [new ImageData(size[across], size[down]), tint()];
    paintSlice(new Uint32Array(image.data.buffer), grey.value.values, view.greyWindow, chosen);
    // Kept in main memory: the graphics card may be busy with the 3D view.
    Object.assign(canvas, { width: image.width, height: image.height })
      .getContext('2d', { willReadFrequently: true })
      ?.putImageData(image, 0, 0);
    return {
      canvas,
      index: from[normal],
      tint: chosen?.kind === 'thresholds' ? String(chosen.thresholds) : (chosen?.kind ?? 'none'),
    };
  });

  function read(voxel: Triple): Reading | undefined {
    const size = view.grey?.size;
    if (!size || axes.some((axis) => voxel[axis] < 0 || voxel[axis] >= size[axis])) return undefined;
    const at = (layer: Layer | undefined): number | undefined =>
      layer?.region.from[normal] === voxel[normal]
        ? layer.values[voxel[down] * size[across] + voxel[across]]
        : undefined;
    const shade = at(grey.value);
    const phase = view.liveThresholds && shade !== undefined ? classOf(shade, view.liveThresholds) : at(classes.value);
    return { voxel, grey: shade, phase, field: at(values.value) };
  }

  return { picture, read };
}
