import { Curvature } from './curvature.ts';
import { notConverged } from './errors.ts';
import type { Limits } from './limits.ts';
import { lineSearch, type Objective, type Outcome, type Point } from './line-search.ts';
import { gradientAtKink, isStationary } from './minimum-tests.ts';
import { EPSILON, largest, scale } from './vectors.ts';

export interface Progress {
  iteration: number;
  x: Float64Array;
  value: number;
  /** The largest magnitude in the gradient. */
  gradientNorm: number;
}

/** A descent that gets this far has no minimum to find. */
const FARTHEST = 1e150;

const noiseIn = (value: number): number => 16 * EPSILON * Math.abs(value);

/** One step along the quasi-Newton direction, from `from` into `to`. */
function advance(evaluate: Objective, curvature: Curvature, from: Point, to: Point, direction: Float64Array, unit: number): Outcome {
  curvature.descend(from.gradient, direction);
  const size = largest(from.x);
  const length = largest(direction);
  if (!(length > 1e-300 && length < Infinity)) return 'stuck';
  scale(direction, 1 / length);
  const first = curvature.isEmpty ? Math.max(Math.min(1, size || 1), 1e-6 * size) : length;
  const outcome = lineSearch(evaluate, from, direction, to, first, FARTHEST, noiseIn(from.value));
  // A value that cancels inside is noisier than its size shows, so over a short step the gradient is trusted alone.
  return outcome === 'stuck' ? lineSearch(evaluate, from, direction, to, first, 1e-5 * Math.max(unit, 0.01), Infinity) : outcome;
}

function hasMoved(from: Float64Array, to: Float64Array): boolean {
  for (let i = 0; i < from.length; i++) if (Math.abs(to[i] - from[i]) > 4 * EPSILON * Math.abs(from[i])) return true;
  return false;
}

/**
 * A local minimiser, by L-BFGS. `tolerance` bounds the largest entry of the gradient; the default is to go on to rounding level.
 * `evaluate` gives the value and overwrites `gradient`. `onProgress` follows each step, and stops the descent by returning false.
 */
export function lbfgs(
  evaluate: (x: Float64Array, gradient: Float64Array) => number,
  x0: Float64Array,
  limits: Limits,
  site: string,
  onProgress?: (progress: Progress) => boolean | void,
): { x: Float64Array; stopped: boolean } {
  const n = x0.length;
  const { tolerance, maxIterations = 20_000 + 20 * n } = limits;
  const curvature = new Curvature();
  const direction = new Float64Array(n);
  let point: Point = { x: x0.slice(), gradient: new Float64Array(n), value: NaN };
  let next: Point = { x: x0.slice(), gradient: new Float64Array(n), value: NaN };
  point.value = evaluate(point.x, point.gradient);
  let gradientNorm = largest(point.gradient);
  let iteration = 0;
  const fail = (what = 'the minimisation'): never => notConverged(site, what, gradientNorm, iteration);
  const unbounded = (): never => fail('the minimisation of an objective that keeps falling');
  if (!Number.isFinite(point.value + gradientNorm)) fail('the minimisation from a start where the value or gradient is not finite');

  const start = { size: largest(x0), gradientNorm };
  // The latest progress. It is stale once a stall has been looked into and nothing has improved since.
  let best = { value: point.value, gradientNorm, iteration, isStale: false };
  let earlyGradient = gradientNorm;
  let stalls = 0;
  while (gradientNorm > (tolerance ?? 0)) {
    const size = largest(point.x);
    // The gradient of exp(x) would underflow to zero, and pass for a minimum.
    if (gradientNorm < Math.min(1e-140, 1e-100 * start.gradientNorm) && size > Math.max(1, start.size)) unbounded();
    // Far along a valley with no end, rounding in x explains the gradient. But it is no smaller than it was near the start.
    const distance = size / Math.max(1, start.size);
    if (distance < 1e3) earlyGradient = gradientNorm;
    const hasRunOff = distance > 1e6 && gradientNorm > 1e-4 * earlyGradient;
    const unit = Math.max(size, start.size / 100);
    if (iteration >= maxIterations) {
      if (tolerance === undefined && !hasRunOff && isStationary(evaluate, point, unit)) break;
      fail();
    }
    let outcome = advance(evaluate, curvature, point, next, direction, unit);
    const isIdle = iteration - best.iteration > 10 + iteration / 10;
    // No relative test ends the approach to a minimiser at zero.
    const isAtZero = Math.max(size, largest(next.x)) < EPSILON * EPSILON * start.size;
    if (outcome !== 'unbounded' && (outcome === 'stuck' || isIdle || isAtZero || !hasMoved(point.x, next.x))) {
      // Near zero, noise may come from terms of order 1 that x does not show. That is assumed only when nothing else has helped.
      if (!hasRunOff && isStationary(evaluate, point, outcome === 'stuck' || best.isStale ? Math.max(unit, 1) : unit)) break;
      const radius = 1e-11 * Math.max(size, 1e-9 * start.size || 1e-9);
      const gradient = gradientAtKink(evaluate, point, radius, 1e-7 * (hasRunOff ? Math.min(gradientNorm, earlyGradient) : gradientNorm));
      if (gradient === 'minimum') break;
      if (!isIdle || outcome === 'stuck') {
        if (!gradient || ++stalls > 100) return fail();
        curvature.forget();
        outcome = advance(evaluate, curvature, { ...point, gradient }, next, direction, unit);
        if (outcome === 'stuck') fail();
      }
      best = { ...best, iteration, isStale: true };
    }
    if (outcome === 'unbounded') unbounded();
    if (outcome === 'wolfe') curvature.learn(point, next);
    [point, next] = [next, point];
    gradientNorm = largest(point.gradient);
    iteration++;
    if (point.value < best.value - noiseIn(best.value) || gradientNorm < 0.9 * best.gradientNorm) {
      const value = Math.min(best.value, point.value);
      best = { value, gradientNorm: Math.min(best.gradientNorm, gradientNorm), iteration, isStale: false };
    }
    if (onProgress?.({ iteration, x: point.x.slice(), value: point.value, gradientNorm }) === false) return { x: point.x, stopped: true };
  }
  return { x: point.x, stopped: false };
}
