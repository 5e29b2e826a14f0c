<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent } from 'echarts/components';
import { init, use, type EChartsType } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { computed, onUnmounted, useTemplateRef, watch } from 'vue';
import type { Chart } from '../../app/common/blocks';
import { chartOptions, extraHeight } from '../../app/common/chart-options';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useView } from '../stores/view';

use([LineChart, GridComponent, LegendComponent, MarkLineComponent, CanvasRenderer]);

const props = defineProps<{ chart: Chart }>();
const [layout, field, view] = [useLayout(), useFieldView(), useView()];
const box = useTemplateRef('box');
const { width } = useElementSize(box);
let instance: EChartsType | undefined;
/** The point of the step that the views show. */
const picked = computed(() => props.chart.fieldPoints?.at(field.step));

function pick({ offsetX, offsetY }: MouseEvent): void {
  const { fieldPoints, series } = props.chart;
  if (!instance || !fieldPoints) return;
  const chart = instance;
  const distances = fieldPoints.map((point) => {
    const [x, y] = chart.convertToPixel('grid', series[0].points[point]);
    return Math.hypot(x - offsetX, y - offsetY);
  });
  view.chosenOverlay = 'field';
  field.chosenStep = distances.indexOf(Math.min(...distances));
}

function draw(): void {
  if (!box.value || width.value === 0) return;
  const style = getComputedStyle(box.value);
  instance ??= init(box.value);
  instance.resize();
  const theme = {
    text: style.getPropertyValue('--muted'),
    lines: style.getPropertyValue('--line'),
    font: style.fontFamily,
  };
  instance.setOption(chartOptions(props.chart, theme, picked.value), true);
}
watch([() => props.chart, width, picked, () => layout.theme], draw, { flush: 'post' });
onUnmounted(() => instance?.dispose());
</script>

<template>
  <div
    ref="box"
    class="chart"
    :class="{ picks: chart.fieldPoints }"
    :style="{ height: `calc(var(--chart-height, 200px) + ${extraHeight(chart)}px)` }"
    role="img"
    :aria-label="chart.title"
    @click="pick"
  />
  <p v-if="chart.fieldPoints" class="hint">Click a point to show that step in the views.</p>
</template>

<style scoped>
.chart {
  flex: none;
  overflow: hidden;
}
.picks :deep(canvas) {
  cursor: pointer;
}
</style>
