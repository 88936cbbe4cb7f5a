// Newton's method on a control problem, without the dense Hessian.
import { grad, hessian, solve } from 'autodiff-runtime';
import { microseconds } from '../calibrate/cost.js';
import { newtonStep } from './pantoja.js';
import { totalCost } from './pendulum.js';

export { newtonStep };
export const denseStep = (controls) => solve(hessian(totalCost)(controls), grad(totalCost)(controls)).map((change) => -change);

const idle = (steps) => Array(steps).fill(0);

export let controls = idle(40);
for (let iteration = 1; iteration <= 5; iteration++) {
  const changes = newtonStep(controls), gap = Math.max(...denseStep(controls).map((change, i) => Math.abs(change - changes[i])));
  controls = controls.map((u, i) => u + changes[i]);
  console.log(`Iteration ${iteration}: cost ${totalCost(controls).toFixed(12)}, ${gap.toExponential(0)} from the dense step`);
}

for (const steps of [30, 300]) {
  const [linear, dense] = [newtonStep, denseStep].map((method) => (microseconds(() => method(idle(steps))) / 1000).toFixed(1));
  console.log(`${steps} steps: ${linear} ms, and ${dense} ms with the dense Hessian`);
}
