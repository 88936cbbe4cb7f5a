// This file is here because Plot is installed with the peers, outside the ordinary install.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { times } from '../support/format.js';

const COLOURS = { hand: '#8c959f', ours: '#0969da', peer: '#d4a72c' };

/** An SVG of `{ workload, contestant, kind, ratio }` records, with a panel for each workload. */
export function drawChart(records) {
  const distinct = (key) => [...new Set(records.map((record) => record[key]))];
  const workloads = distinct('workload'), contestants = distinct('contestant');
  const ratios = records.map(({ ratio }) => ratio), place = { fy: 'workload', y: 'contestant' };
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    ariaLabel: 'Time of a gradient as a multiple of the time of the function',
    width: 760,
    height: 60 + workloads.length * (contestants.length + 1) * 15,
    marginLeft: 100,
    marginRight: 90,
    marginBottom: 40,
    x: { type: 'log', domain: [Math.min(1, ...ratios), 3 * Math.max(...ratios)], ticks: 5, tickFormat: ',', label: 'Gradient time ÷ function time (log scale; less is faster)' },
    y: { domain: contestants, label: null, tickSize: 0 },
    fy: { domain: workloads, label: null },
    marks: [
      Plot.frame({ stroke: '#d0d7de' }),
      Plot.barX(records, { ...place, x1: 1, x2: 'ratio', fill: ({ kind }) => COLOURS[kind] }),
      Plot.text(records, { ...place, x: ({ ratio }) => Math.max(1, ratio), text: ({ ratio }) => times(ratio), textAnchor: 'start', dx: 4 }),
    ],
  });
  // Its own background keeps the chart readable on a dark page.
  svg.setAttribute('style', 'background: white; color: #1f2328');
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${svg.outerHTML}\n`;
}
