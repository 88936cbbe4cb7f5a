import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { COLOURS } from './page.ts';

const axis = { stroke: COLOURS.muted, grid: { stroke: COLOURS.grid, width: 1 }, ticks: { show: false } };

/** A line chart that fills `parent`. The first of `labels` is the horizontal axis. */
export function plot(parent: HTMLElement, labels: string[], options: Partial<uPlot.Options> = {}): uPlot {
  const size = () => ({ width: parent.clientWidth, height: parent.clientHeight - (options.legend?.show === false ? 0 : 34) });
  const chart = new uPlot({
    ...size(),
    pxAlign: false,
    axes: [{ ...axis, size: 28 }, axis],
    series: labels.map((label, i) => (i === 0 ? { label } : { label, stroke: i === 1 ? COLOURS.primary : COLOURS.accent, width: 2.5, points: { show: false } })),
    cursor: { drag: { x: false }, y: false },
    ...options,
    scales: { ...options.scales, x: { time: false, ...options.scales?.x } },
  }, labels.map(() => []) as unknown as uPlot.AlignedData, parent);
  new ResizeObserver(() => chart.setSize(size())).observe(parent);
  return chart;
}

export const samples = (from: number, to: number): number[] => Array.from({ length: 401 }, (_, i) => from + (to - from) * i / 400);
