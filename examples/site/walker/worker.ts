// Improves the gait by gradient descent, away from the page's thread.
import { SPRINGS } from './body.ts';
import { lossAndGradient } from './simulation.ts';

export interface Progress {
  iteration: number;
  iterations: number;
  loss: number;
  gait: Float64Array;
}

const ITERATIONS = 60;

function evaluate(gait: Float64Array) {
  const [loss, gradient] = lossAndGradient(gait);
  return { gait, loss, gradient };
}

let best = evaluate(Float64Array.from({ length: 2 * SPRINGS.length }, (_, i) => 0.1 * Math.sin(7 * i * i)));
let stepLength = 0.3;

for (let iteration = 1; iteration <= ITERATIONS; iteration++) {
  // Steps have a set length, since a stumble makes the gradient large.
  const rate = stepLength * (1 - iteration / (ITERATIONS + 1)) / Math.hypot(...best.gradient);
  const next = evaluate(best.gait.map((value, i) => value - rate * best.gradient[i]));
  if (next.loss < best.loss) best = next;
  else stepLength /= 2;
  postMessage({ iteration, iterations: ITERATIONS, loss: best.loss, gait: best.gait } satisfies Progress);
}
