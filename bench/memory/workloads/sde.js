// 10,000 Euler-Maruyama paths of 1,000 steps of dx = p(t) sin(xt) dt + p(t) cos(xt) dW. The noise is an input, of 80 MB.
import { list, vector } from '../../workloads/inputs.js';

export function f(p, noise) {
  const dt = 1 / p.length, root = Math.sqrt(dt);
  let sum = 0;
  /* @independent */
  for (const dW of noise) {
    let x = 1;
    for (let i = 0, t = 0; i < p.length; i++, t += dt) x += dt * p[i] * Math.sin(x * t) + p[i] * Math.cos(x * t) * root * dW[i];
    sum += x;
  }
  return sum / noise.length;
}
export const at = () => [vector(1000, 0.2).map((v) => v + 1), list(10_000, () => vector(1000, Math.sqrt(3)))];
