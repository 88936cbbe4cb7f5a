// Robertson's chemical kinetics, whose rates span nine orders of magnitude, by implicit Euler: a root at each step of a checkpointed loop.
import { findRoot, peakTapeBytes, valueAndGrad } from 'autodiff-runtime';

const STEPS = 2000, END = 40;

export const RATES = [0.04, 3e7, 1e4];

function change([a, b, c], [k1, k2, k3]) {
  const decay = k1 * a - k3 * b * c, binding = k2 * b * b;
  return [-decay, decay - binding, binding];
}

/** How much of the first species is left at the end. Explicit steps of this length blow up. */
export function remaining(rates) {
  let y = [1, 0, 0];
  /* @checkpoint */
  for (let n = 0; n < STEPS; n++) {
    const last = y;
    y = findRoot((next) => change(next, rates).map((rate, i) => next[i] - last[i] - (END / STEPS) * rate), last);
  }
  return y[0];
}

export let value, gradient;
const bytes = peakTapeBytes(() => ([value, gradient] = valueAndGrad(remaining)(RATES)));

console.log(`After ${STEPS} steps to t = ${END}, ${value.toFixed(6)} of the first species is left. Its gradient held ${Math.ceil(bytes / 1000)} kB.`);
RATES.forEach((rate, i) => console.log(`Raising k${i + 1} by 1% changes that by ${(gradient[i] * rate / 100).toExponential(3)}.`));
