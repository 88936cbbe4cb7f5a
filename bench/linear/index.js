import { readFileSync } from 'node:fs';
import { installPeers } from '../peers/install.js';
import { bundle, withApp, writeModule } from '../support/app.js';
import { duration, machine, table, times } from '../support/format.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';

const MEASURE = new URL('measure.js', import.meta.url);

/** Each gives rows of what is timed, its time, what it is compared with, and that time. */
const PARTS = {
  async solve(path) {
    const time = await isolated(MEASURE, 'measureSolve', path, 200), row = (what, key) => [`solve, n = 200: ${what}`, time[key], 'the function', time.function];
    return [row('grad by b', 'byRight'), row('grad by A and b', 'byBoth'), row('gradInto by A and b', 'into')];
  },
  async matmul(path) {
    const rows = [];
    for (const n of [64, 200]) rows.push(await isolated(MEASURE, 'measureProduct', path, n).then(({ loop, matmul }) => [`matmul, n = ${n}`, matmul, 'the triple loop', loop]));
    return rows;
  },
  async network(path, peers) {
    const ours = await isolated(MEASURE, 'measureNetwork', path), rows = [['network: grad', ours.grad, 'the function', ours.function]];
    if (peers) installPeers();
    for (const type of peers ? ['float64', 'float32'] : []) rows.push(['network: grad', ours.grad, `jax-js, ${type}`, await isolated(MEASURE, 'measureJax', type, ours.gradient)]);
    return rows;
  },
};
export const NAMES = Object.keys(PARTS);

const cells = ([what, time, other, its]) => [what, duration(time), other, duration(its), time < its ? `${times(its / time)} faster` : `${times(time / its)} the time`];

export const run = (names, { peers }) => withApp(async (root) => {
  const path = await bundle(root, writeModule(root, 'linear.js', readFileSync(new URL('programs.js', import.meta.url))));
  const parts = await measureEach(names, async (name) => ({ rows: await PARTS[name](path, peers) }));
  console.log(`\nMeasured with ${machine()}.\n\n${table(['ours', 'time', 'against', 'time', 'ratio'], parts.flatMap(({ rows }) => rows.map(cells)))}`);
});
