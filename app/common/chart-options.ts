import type { EChartsOption } from 'echarts';
import type { Chart } from './blocks';
import { seriesColours } from './colours';
import { formatNumber } from './format';

export interface ChartTheme {
  text: string;
  lines: string;
  font: string;
}

export function chartOptions(chart: Chart, theme: ChartTheme): EChartsOption {
  const text = { color: theme.text, fontFamily: theme.font, fontSize: 11 };
  const axis = {
    nameLocation: 'middle' as const,
    nameTextStyle: text,
    axisLabel: { ...text, hideOverlap: true, formatter: (value: number): string => formatNumber(value) },
    axisLine: { onZero: false, lineStyle: { color: theme.lines } },
    splitLine: { lineStyle: { color: theme.lines } },
  };
  const legend = chart.series.length > 1;
  return {
    animation: false,
    color: seriesColours,
    grid: { left: 62, right: 16, top: legend ? 30 : 12, bottom: 40 },
    legend: { show: legend, top: 0, itemWidth: 12, itemHeight: 3, icon: 'rect', textStyle: text },
    xAxis: {
      ...axis,
      type: 'value',
      name: chart.x.label,
      nameGap: 24,
      min: chart.x.range?.[0],
      max: chart.x.range?.[1],
    },
    yAxis: { ...axis, type: chart.y.logarithmic ? 'log' : 'value', name: chart.y.label, nameGap: 48 },
    series: chart.series.map(({ name, points, filled }, position) => ({
      type: 'line',
      name,
      data: points,
      showSymbol: points.length === 1,
      silent: true,
      lineStyle: { width: 1.5 },
      areaStyle: filled ? { opacity: 0.25 } : undefined,
      markLine: {
        symbol: 'none',
        label: { show: false },
        lineStyle: { color: seriesColours[5] },
        data: position === 0 ? (chart.marks ?? []).map((xAxis) => ({ xAxis })) : [],
      },
    })),
  };
}
