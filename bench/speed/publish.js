import { readFileSync, writeFileSync } from 'node:fs';
import { PEER_WORKLOADS } from '../peers/index.js';
import { CONTESTANTS, report } from './report.js';

const PAGE = new URL('../../docs/benchmarks.md', import.meta.url);
const CHART = 'benchmarks.svg';
const RESULTS = /(?<=<!-- results:start -->)[^]*(?=<!-- results:end -->)/;

/** Rewrites the chart, and the part of the page between its markers. */
export async function publish(rows) {
  const page = readFileSync(PAGE, 'utf8');
  if (!RESULTS.test(page)) throw new Error('docs/benchmarks.md needs the markers <!-- results:start --> and <!-- results:end -->.');

  // The chart's libraries are not there until the peers are installed.
  const { drawChart } = await import('../peers/chart.js');
  const records = rows
    .filter(({ name }) => PEER_WORKLOADS.includes(name))
    .flatMap(({ name: workload, time }) => CONTESTANTS.map(({ name, kind }) => ({ workload, contestant: name, kind, ratio: time[name] / time.function })));
  writeFileSync(new URL(CHART, PAGE), drawChart(records));
  writeFileSync(PAGE, page.replace(RESULTS, () => `\n${report(rows)}\n\n![The table's rows with peers, as bars on a log scale](${CHART})\n`));
  console.error(`\nWrote docs/benchmarks.md and docs/${CHART}`);
}
