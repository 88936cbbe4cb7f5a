// A sum of cheap terms: any tape traffic shows.
import { vector } from './inputs.js';

/* @differentiable */
export function f(x) {
  let sum = 0;
  for (let i = 0; i < x.length - 1; i++) sum += 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2;
  return sum;
}
export const at = (scale = 1) => [vector(1000 * scale, 1.5)];

export function byHand(g, x) {
  let sum = 0;
  g.fill(0);
  for (let i = 0; i < x.length - 1; i++) {
    const a = x[i + 1] - x[i] ** 2, b = 1 - x[i];
    sum += 100 * a * a + b * b;
    g[i] -= 400 * a * x[i] + 2 * b;
    g[i + 1] += 200 * a;
  }
  return sum;
}
