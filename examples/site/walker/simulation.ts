import { valueAndGrad } from 'autodiff-runtime';
import { POINTS, SPRINGS } from './body.ts';

type Vector = Float64Array;

export const STEPS = 3000, DT = 0.002;
const STIFFNESS = 1500, DAMPING = 40, GRAVITY = 9.8;
const GROUND = 500, FRICTION = 0.8, STRIDE = 8;

/** Minus the distance walked. */
/* @differentiable */
export function loss(gait: Vector): number {
  const x = Float64Array.from(POINTS), v = new Float64Array(x.length);
  /* @checkpoint */
  for (let n = 0; n < STEPS; n++) step(x, v, gait, n);
  let moved = 0;
  for (let i = 0; i < x.length; i += 2) moved += x[i] - POINTS[i];
  return -moved / (x.length / 2);
}

export const lossAndGradient = valueAndGrad(loss);

/** Each spring is a muscle, whose rhythm two numbers of `gait` set. */
export function step(x: Vector, v: Vector, gait: Vector, n: number): void {
  const sin = Math.sin(STRIDE * n * DT), cos = Math.cos(STRIDE * n * DT);
  for (let s = 0; s < SPRINGS.length; s++) {
    const { a, b, length } = SPRINGS[s];
    const drive = gait[2 * s] * sin + gait[2 * s + 1] * cos;
    const rest = length * (1 + 0.18 * drive / Math.sqrt(1 + drive * drive));
    const dx = x[b] - x[a], dy = x[b + 1] - x[a + 1];
    const r = Math.sqrt(dx * dx + dy * dy);
    const stretching = ((v[b] - v[a]) * dx + (v[b + 1] - v[a + 1]) * dy) / r;
    const pull = DT * (STIFFNESS * (r - rest) + DAMPING * stretching) / r;
    v[a] += pull * dx; v[a + 1] += pull * dy;
    v[b] -= pull * dx; v[b + 1] -= pull * dy;
  }
  for (let i = 0; i < x.length; i += 2) {
    if (x[i + 1] < 0) {
      const push = -DT * GROUND * x[i + 1];
      v[i] -= FRICTION * push * Math.tanh(v[i] / 0.5);
      v[i + 1] += push * (1 - Math.tanh(3 * v[i + 1]));
    }
    v[i + 1] -= DT * GRAVITY;
    x[i] += DT * v[i];
    x[i + 1] += DT * v[i + 1];
  }
}
