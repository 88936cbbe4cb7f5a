// Whether a point where Newton's method can do no more is a root. No test depends on the scale of the residuals.
import { along, largest, type Operator, product, scattered } from './vectors.ts';

/** For residuals that are exactly zero. With no slope, and zero on both sides too, they have underflowed, as exp(−x²) does. */
export function hasUnderflowed(evaluate: Operator, apply: Operator, x: Float64Array): boolean {
  const offset = product(x, scattered(x.length, 0));
  if (largest(x) === 0 || largest(apply(offset.slice())) !== 0) return false;
  return [1e-6, -1e-6].every((t) => largest(evaluate(along(x, t, offset))) === 0);
}

/**
 * For residuals that a change in the last places of x would explain. That alone also holds at a pole, and where x is so large
 * that the function swings between neighbouring numbers; but only at a root is the residual much larger close by.
 */
export function risesNearby(evaluate: Operator, x: Float64Array, value: Float64Array, weights: Float64Array): boolean {
  const here = largest(product(weights, value));
  const offset = product(x, scattered(x.length, 0));
  return [1e-10, -1e-10].some((t) => largest(product(weights, evaluate(along(x, t, offset)))) >= 8 * here);
}

/**
 * For residuals that are noise from terms the Jacobian does not show, as in exp(x) − 1 near 0. Each one above its `rounding`
 * must follow the linear model over a range much larger than itself, though it did not over the short Newton `step`.
 */
export function isNoise(
  evaluate: Operator, apply: Operator, x: Float64Array, value: Float64Array, rounding: Float64Array, step: Float64Array,
): boolean {
  const floor = 1e-10 * Math.max(1, largest(x));
  const length = largest(step.map((entry, i) => entry / (1e-7 * Math.abs(x[i]) + floor)));
  if (!(length <= 1)) return false;
  const slope = apply(step.slice());
  let doubtful = [...value.keys()].filter((i) => Math.abs(value[i]) > rounding[i]);
  for (let reach = 16; reach * length <= 256 && doubtful.length > 0; reach *= 16) {
    for (const t of [reach, -reach]) {
      const far = evaluate(along(x, t, step));
      doubtful = doubtful.filter((i) => {
        const predicted = Math.abs(t * slope[i]);
        return !(predicted >= 8 * Math.abs(value[i]) && Math.abs(far[i] - value[i] - t * slope[i]) <= predicted / 4);
      });
    }
  }
  return doubtful.length === 0;
}
