// What the untransformed program says that every derivative call must agree with.
import { describe, moved, numbersIn, wrtOf } from './values.js';

const STEP = 2e-5, WIDE_STEP = 1e-3;
const AGREEMENT = 1e-7, CURVATURE_AGREEMENT = 1e-5;

/** The slope of `g` at zero, or undefined if a kink, a jump or fast variation is too near to tell. */
export function slope(g) {
  const middle = g(0);
  const [half, whole, double] = [0.5, 1, 2].map((multiple) => {
    const h = multiple * STEP, ahead = g(h), behind = g(-h);
    return { central: (ahead - behind) / (2 * h), bend: (ahead + behind - 2 * middle) / h };
  });
  const fine = (4 * half.central - whole.central) / 3, coarse = (4 * whole.central - double.central) / 3;
  // Central differences of every size agree on a kink that is exactly here. This is the jump in slope across it.
  const kink = 2 * half.bend - whole.bend;
  const allowed = AGREEMENT * Math.max(1, Math.abs(fine));
  return Math.abs(fine - coarse) <= allowed && Math.abs(kink) <= allowed ? fine : undefined;
}

/** The second derivative of `g` at zero, or undefined if differences of three sizes do not agree on it. */
export function curvature(g) {
  const middle = g(0), [half, whole, double] = [0.5, 1, 2].map((multiple) => multiple * WIDE_STEP).map((h) => (g(h) + g(-h) - 2 * middle) / (h * h));
  const fine = (4 * half - whole) / 3, coarse = (4 * whole - double) / 3;
  // Where the curvature itself jumps, as that of max(x, 0) ** 2 does, they agree on the mean of its two sides.
  const sided = (h) => (2 * middle - 5 * g(h) + 4 * g(2 * h) - g(3 * h)) / (h * h), jump = sided(WIDE_STEP / 2) - sided(-WIDE_STEP / 2);
  const allowed = CURVATURE_AGREEMENT * Math.max(1, Math.abs(fine));
  return Math.abs(fine - coarse) <= allowed && Math.abs(jump) <= 5 * allowed ? fine : undefined;
}

/** Gives the value and effects of one call, a direction, and the slope and curvature along it if differences can tell. */
export function reference({ f, at, state }, wrt) {
  const inputs = numbersIn(wrtOf(at(), wrt));
  // A hash of the inputs: as good as random, and the same when a fault is reproduced. No component is near zero.
  const direction = inputs.map((input, i) => {
    const noise = (43758.5453 * Math.sin(12.9898 * input + 78.233 * i + 1)) % 1;
    return Math.sign(noise) * 0.3 + 0.7 * noise;
  });
  const args = at(), value = f(...args), effects = describe([args, state()]);
  const along = (step) => f(...moved(at(), wrt, (number, i) => number + step * direction[i]));
  const first = slope(along);
  return { value, effects, direction, slope: first, curvature: first === undefined ? undefined : curvature(along) };
}
