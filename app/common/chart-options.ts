import type { EChartsOption } from 'echarts';
import type { Chart } from './blocks';
import { seriesColours } from './colours';
import { formatNumber, roundDown } from './format';

export interface ChartTheme {
  text: string;
  lines: string;
  font: string;
  /** Tells the series apart without their colours, for print. */
  dashes?: boolean;
}

const dashPatterns = [undefined, [6, 3], [1.5, 2.5], [8, 2.5, 1.5, 2.5], [12, 3], [3, 5]];
const symbols = ['circle', 'rect', 'triangle', 'diamond'];

/** The side of a polar plot, in pixels. */
const polarSide = 220;

/** The letters in a row of a legend, in the window's panel and on a page. A symbol takes the room of six. */
const legendWidths = { panel: 56, page: 90 };

/** What a legend needs beyond its first row, in pixels. */
function legendRoom({ series }: Chart, width = legendWidths.panel): number {
  let [rows, filled] = [0, 0];
  for (const name of new Set(series.map((line) => line.name))) {
    const letters = name.length + 6;
    [rows, filled] = filled > 0 && filled + letters > width ? [rows + 1, letters] : [rows, filled + letters];
  }
  return 19 * rows;
}

/** What a chart needs beyond the usual height, in pixels. */
export function extraHeight(chart: Chart): number {
  return chart.polar ? 110 : legendRoom(chart) + (chart.series.length > 6 ? 60 : 0);
}

/** The same round limits on both axes. */
function polarLimits({ series }: Chart): { min: number; max: number; interval: number } {
  const largest = Math.max(...series.flatMap(({ points }) => points.flat().map(Math.abs))) || 1;
  const interval = roundDown(largest / 2);
  const max = interval * Math.ceil(largest / interval);
  return { min: -max, max, interval };
}

/** Each stands on the side of its point that has room. Those that would cover another are left out. */
function pointLabels(labels: string[], points: [number, number][], text: object): object {
  const middle = (Math.min(...points.map(([x]) => x)) + Math.max(...points.map(([x]) => x))) / 2;
  return {
    data: points.map((value) => ({ value, label: { position: value[0] > middle ? 'left' : 'right' } })),
    label: {
      ...text,
      show: true,
      fontSize: 10,
      formatter: ({ dataIndex }: { dataIndex: number }) => labels[dataIndex],
    },
    labelLayout: { hideOverlap: true },
  };
}

/** `picked` is a point of the first series, to draw large. */
export function chartOptions(chart: Chart, theme: ChartTheme, picked?: number): EChartsOption {
  const text = { color: theme.text, fontFamily: theme.font, fontSize: 11 };
  const axis = {
    nameLocation: 'middle' as const,
    nameTextStyle: text,
    axisLabel: { ...text, hideOverlap: true, formatter: (value: number): string => formatNumber(value) },
    axisLine: { onZero: false, lineStyle: { color: theme.lines } },
    splitLine: { lineStyle: { color: theme.lines } },
  };
  const limits = chart.polar && polarLimits(chart);
  const names = [...new Set(chart.series.map(({ name }) => name))];
  const room = legendRoom(chart, theme.dashes ? legendWidths.page : legendWidths.panel);
  const legend = chart.series.length > 1;
  return {
    animation: false,
    color: seriesColours,
    grid: chart.polar
      ? { left: 'center', top: 34, width: polarSide, height: polarSide }
      : { left: 62, right: 16, top: legend ? 30 + room : 12, bottom: 40 },
    legend: {
      show: legend,
      top: 0,
      itemWidth: theme.dashes ? 28 : 14,
      itemHeight: 8,
      // The page's font is wider than the chart takes it to be.
      formatter: (name) => (theme.dashes ? `${name}\u2003` : name),
      textStyle: text,
    },
    xAxis: {
      ...axis,
      type: chart.x.logarithmic ? 'log' : 'value',
      name: chart.x.label,
      nameGap: 24,
      scale: chart.x.tight,
      min: chart.x.range?.[0],
      max: chart.x.range?.[1],
      ...limits,
    },
    yAxis: {
      ...axis,
      type: chart.y.logarithmic ? 'log' : 'value',
      name: chart.y.label,
      nameGap: 48,
      scale: chart.y.tight,
      ...limits,
    },
    series: chart.series.map(
      ({ name, points, labels, filled, dots = points.length === 1, dashed, result }, position) => ({
        type: 'line',
        name,
        data: points,
        symbol: dots ? symbols[position % symbols.length] : 'none',
        symbolSize: 7,
        ...(position === 0 &&
          picked !== undefined && {
            symbol: 'circle',
            symbolSize: (_: unknown, { dataIndex }: { dataIndex: number }) =>
              dataIndex === picked ? 10 : 4 * Number(chart.fieldPoints?.includes(dataIndex)),
          }),
        // The legend would draw a line with a symbol that the line does not have.
        itemStyle: { opacity: Number(dots || (position === 0 && picked !== undefined)) },
        silent: true,
        lineStyle: {
          width: dots ? 0 : 1.5,
          type: theme.dashes ? dashPatterns[names.indexOf(name) % dashPatterns.length] : dashed ? 'dashed' : undefined,
        },
        ...(result && { symbol: 'circle', symbolSize: 6, z: 4, itemStyle: { color: theme.text } }),
        ...(labels && pointLabels(labels, points, text)),
        areaStyle: filled ? { opacity: 0.25 } : undefined,
        markLine: {
          symbol: 'none',
          label: { show: false },
          lineStyle: { color: seriesColours[5] },
          data: position === 0 ? (chart.marks ?? []).map((xAxis) => ({ xAxis })) : [],
        },
      }),
    ),
  };
}
