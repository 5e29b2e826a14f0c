<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent } from 'echarts/components';
import { init, use, type EChartsType } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { onUnmounted, useTemplateRef, watch } from 'vue';
import type { Chart } from '../../app/common/blocks';
import { chartOptions } from '../../app/common/chart-options';
import { useLayout } from '../stores/layout';

use([LineChart, GridComponent, LegendComponent, MarkLineComponent, CanvasRenderer]);

const props = defineProps<{ chart: Chart }>();
const layout = useLayout();
const box = useTemplateRef('box');
const { width } = useElementSize(box);
let instance: EChartsType | undefined;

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
  instance.setOption(chartOptions(props.chart, theme), true);
}
watch([() => props.chart, width, () => layout.theme], draw, { flush: 'post' });
onUnmounted(() => instance?.dispose());
</script>

<template>
  <div ref="box" class="chart" role="img" :aria-label="chart.title" />
</template>

<style scoped>
.chart {
  height: 200px;
  overflow: hidden;
}
</style>
