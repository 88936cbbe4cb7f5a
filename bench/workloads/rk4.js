// Runge-Kutta steps written with `map` and a rate closure: a ring of coupled, damped Duffing oscillators.
import { list, uniform } from './inputs.js';

const STEPS = 200, DT = 0.02, MASSES = 6;

function step(rate, y, h) {
  const ahead = (slope, span) => y.map((v, i) => v + span * slope[i]);
  const k1 = rate(y);
  const k2 = rate(ahead(k1, h / 2));
  const k3 = rate(ahead(k2, h / 2));
  const k4 = rate(ahead(k3, h));
  return y.map((v, i) => v + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
}

/* @differentiable */
export function f({ stiffness, hardening, coupling, drag }, start) {
  const n = stiffness.length;
  // The state is every position, then every velocity.
  const rate = (y) => y.map((velocity, i) => {
    if (i < n) return y[n + i];
    const j = i - n, x = y[j];
    return coupling * (y[(j + 1) % n] + y[(j + n - 1) % n] - 2 * x) - (stiffness[j] + hardening * x * x) * x - drag * velocity;
  });
  let y = start;
  for (let s = 0; s < STEPS; s++) y = step(rate, y, DT);
  return y.reduce((sum, v) => sum + v * v, 0);
}

export const at = () => [
  { stiffness: list(MASSES, () => 2 + uniform()), hardening: 0.4, coupling: 1.5, drag: 0.1 },
  list(2 * MASSES, () => uniform()),
];
