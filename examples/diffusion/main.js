// Recovers the initial temperature of a rod from its final one.
import { argmin, peakTapeBytes, valueAndGrad } from 'autodiff-runtime';
import { microseconds } from '../calibrate/cost.js';
import { CELLS, evolve, evolveUntagged, squaredDistance, STEPS } from './model.js';

const ITERATIONS = 40, BARS = ' ▁▂▃▄▅▆▇█';

const bump = (i, centre, width) => Math.exp(-(((i / CELLS - centre) / width) ** 2));
const truth = Float64Array.from({ length: CELLS }, (_, i) => bump(i, 0.35, 0.08) + 0.7 * bump(i, 0.6, 0.07));
const observed = evolve(truth);

const misfit = (start) => squaredDistance(evolve(start), observed);
const checkpointed = valueAndGrad(misfit);
const storedWhole = valueAndGrad((start) => squaredDistance(evolveUntagged(start), observed));

const columns = (label, ...cells) => console.log(label.padEnd(24) + cells.map((cell) => cell.padStart(14)).join(''));
const rms = (a, b) => Math.sqrt(squaredDistance(a, b) / CELLS).toExponential(1);
const sketch = (u) => Array.from(u.filter((_, i) => i % 4 === 0), (v) => BARS[Math.round(8 * Math.min(Math.max(v, 0), 1))]).join('');

function recover() {
  columns('iteration', 'final error', 'initial error');
  return argmin(misfit, observed, {
    onProgress({ iteration, x }) {
      if (iteration === 1 || iteration % 10 === 0) columns(String(iteration), rms(evolve(x), observed), rms(x, truth));
      return iteration < ITERATIONS;
    },
  });
}

function showCost() {
  const alone = microseconds(() => misfit(observed));
  const row = (label, time, bytes) => columns(label, `${(time / 1000).toFixed(1)} ms`, `${(time / alone).toFixed(1)}×`, `${Math.round(bytes / 1000).toLocaleString('en-US')} kB`);
  row('the misfit alone', alone, 2 * observed.byteLength);
  for (const [label, gradient] of [['gradient, @checkpoint', checkpointed], ['gradient, stored whole', storedWhole]]) {
    row(label, microseconds(() => gradient(observed)), peakTapeBytes(() => gradient(observed)));
  }
  console.log(`\nMemory is the misfit's two buffers, and each gradient's tape and snapshots.`);
  console.log(`The two gradients differ by ${rms(checkpointed(observed)[1], storedWhole(observed)[1])}.`);
}

console.log(`Undoing ${STEPS} steps of nonlinear diffusion on ${CELLS} cells. Errors are root mean squares.\n`);
const recovered = recover();
console.log();
for (const [label, u] of [['observed at the end', observed], ['recovered start', recovered], ['true start', truth]]) columns(label, `|${sketch(u)}|`);
console.log('\nCost of one gradient\n');
showCost();
