// Burgers' equation on 2,500 cells for 50,000 steps. Its states come to a gigabyte.
const CELLS = 2500, STEPS = 50_000;

function step(next, u) {
  for (let i = 1; i < u.length - 1; i++) next[i] = u[i] - 0.1 * u[i] * (u[i + 1] - u[i - 1]) + 0.2 * (u[i + 1] - 2 * u[i] + u[i - 1]);
}

export function f(start) {
  let u = start.slice(), next = start.slice(), energy = 0;
  /* @checkpoint snapshots=40 */
  for (let s = 0; s < STEPS; s++) {
    step(next, u);
    [u, next] = [next, u];
  }
  for (let i = 0; i < u.length; i++) energy += u[i] * u[i];
  return energy;
}
export const at = () => [Float64Array.from({ length: CELLS }, (_, i) => 0.2 * Math.sin(0.3 + i / 400))];
