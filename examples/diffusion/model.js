// Heat in an insulated rod whose conductivity grows with temperature: u_t = ((1 + u²) u_x)_x, by explicit steps.
export const CELLS = 200, STEPS = 4000;

const RATE = 0.02;

function step(next, u) {
  const last = u.length - 1;
  let inflow = 0;
  for (let i = 0; i < last; i++) {
    const mean = 0.5 * (u[i] + u[i + 1]), outflow = RATE * (1 + mean * mean) * (u[i] - u[i + 1]);
    next[i] = u[i] + inflow - outflow;
    inflow = outflow;
  }
  next[last] = u[last] + inflow;
}

export function evolve(start) {
  let u = start.slice(), next = start.slice();
  /* @checkpoint snapshots=20 */
  for (let n = 0; n < STEPS; n++) {
    step(next, u);
    [u, next] = [next, u];
  }
  return u;
}

/** The same loop without its tag, to show what the tag saves. */
export function evolveUntagged(start) {
  let u = start.slice(), next = start.slice();
  for (let n = 0; n < STEPS; n++) {
    step(next, u);
    [u, next] = [next, u];
  }
  return u;
}

export const squaredDistance = (a, b) => a.reduce((sum, v, i) => sum + (v - b[i]) ** 2, 0);
