// A nonlinear stencil on two buffers that swap.
const STEPS = 200;

function step(next, u) {
  for (let i = 1; i < u.length - 1; i++) next[i] = u[i] - 0.1 * u[i] * (u[i + 1] - u[i - 1]) + 0.2 * (u[i + 1] - 2 * u[i] + u[i - 1]);
}

/* @differentiable */
export function f(start) {
  let u = start.slice(), next = start.slice(), energy = 0;
  for (let s = 0; s < STEPS; s++) {
    step(next, u);
    [u, next] = [next, u];
  }
  for (let i = 0; i < u.length; i++) energy += u[i] * u[i];
  return energy;
}
export const at = (scale = 1) => [Float64Array.from({ length: 200 * scale }, (_, i) => Math.sin(0.3 + i / 32))];

const states = Array.from({ length: STEPS + 1 }, () => new Float64Array(200));
export function byHand(g, start) {
  const n = start.length;
  states[0].set(start);
  for (let s = 0; s < STEPS; s++) {
    states[s + 1][0] = start[0];
    states[s + 1][n - 1] = start[n - 1];
    step(states[s + 1], states[s]);
  }
  let energy = 0, d = new Float64Array(n), before = new Float64Array(n);
  for (let i = 0, u = states[STEPS]; i < n; i++) { energy += u[i] * u[i]; d[i] = 2 * u[i]; }
  for (let s = STEPS - 1; s >= 0; s--) {
    const u = states[s];
    before.fill(0);
    before[0] = d[0];
    before[n - 1] = d[n - 1];
    for (let i = 1; i < n - 1; i++) {
      const di = d[i];
      before[i - 1] += di * (0.2 + 0.1 * u[i]);
      before[i] += di * (0.6 - 0.1 * (u[i + 1] - u[i - 1]));
      before[i + 1] += di * (0.2 - 0.1 * u[i]);
    }
    [d, before] = [before, d];
  }
  g.set(d);
  return energy;
}
