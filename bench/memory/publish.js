import { readFileSync, writeFileSync } from 'node:fs';
import { drawPlot } from './plot.js';

const PAGE = new URL('../../docs/memory.md', import.meta.url);
const PLOT = 'memory.svg';
const RESULTS = /(?<=<!-- results:start -->)[^]*(?=<!-- results:end -->)/;

/** Rewrites the plot, and the part of the page between its markers. */
export function publish(report, points) {
  const page = readFileSync(PAGE, 'utf8');
  if (!RESULTS.test(page)) throw new Error('docs/memory.md needs the markers <!-- results:start --> and <!-- results:end -->.');
  writeFileSync(new URL(PLOT, PAGE), drawPlot(points));
  writeFileSync(PAGE, page.replace(RESULTS, () => `\n${report}\n\n![The stencil's gradient time against the number of snapshots](${PLOT})\n`));
  console.error(`\nWrote docs/memory.md and docs/${PLOT}`);
}
