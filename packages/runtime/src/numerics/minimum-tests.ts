// Whether a point where the descent has stalled is a minimum. Neither test depends on the scale of the objective.
import type { Objective, Point } from './line-search.ts';
import { addScaled, along, dot, largest, norm, product, scale, scattered } from './vectors.ts';

/**
 * Whether each entry of the gradient is far smaller than the change that the sixth digit of x makes to it.
 * Entries of x near zero have no digits of their own, and borrow them from `unit`.
 */
export function isStationary(evaluate: Objective, { x, gradient }: Point, unit: number): boolean {
  const floor = 1e-4 * unit;
  const sizes = x.map((entry) => Math.max(Math.abs(entry), floor));
  const nearby = new Float64Array(x.length);
  let doubtful = [...x.keys()].filter((i) => gradient[i] !== 0);
  for (let probe = 0; probe < 6 && doubtful.length > 0; probe++) {
    const value = evaluate(along(x, probe % 2 ? 1e-6 : -1e-6, product(sizes, scattered(x.length, probe >> 1))), nearby);
    if (!Number.isFinite(value + largest(nearby))) continue;
    doubtful = doubtful.filter((i) => Math.abs(gradient[i]) > 1e-3 * Math.abs(nearby[i] - gradient[i]));
  }
  return doubtful.length === 0;
}

/**
 * At a kink, the way down is against the shortest average of the gradients within `radius` (Wolfe's conjugate subgradients).
 * Gives that average if it does lead down, 'minimum' if it is `negligible`, and nothing if neither is shown.
 */
export function gradientAtKink(
  evaluate: Objective, { x, gradient }: Point, radius: number, negligible: number,
): Float64Array | 'minimum' | undefined {
  const unit = 1 / norm(gradient);
  const average = scale(gradient.slice(), unit);
  const nearby = new Float64Array(x.length);
  for (let probe = 0; probe < 1000; probe++) {
    const length = norm(average);
    if (length <= negligible * unit) return 'minimum';
    if (!Number.isFinite(evaluate(along(x, -radius / length, average), nearby) + largest(nearby))) break;
    if (dot(scale(nearby, unit), average) > length ** 2 / 2) return scale(average, 1 / unit);
    const towards = addScaled(nearby, -1, average);
    addScaled(average, Math.min(1, -dot(average, towards) / dot(towards, towards)), towards);
  }
  return undefined;
}
