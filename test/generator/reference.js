// What the untransformed program says that every derivative call must agree with.
import { describe, moved, numbersIn, wrtOf } from './values.js';

const STEP = 2e-5;
const AGREEMENT = 1e-7;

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

/** Gives the value and effects of one call, a direction, and the slope along it if differences can tell. */
export function reference({ f, at, state }, wrt) {
  const inputs = numbersIn(wrtOf(at(), wrt));
  // A hash of the inputs: as good as random, and the same when a fault is reproduced. No component is near zero.
  const direction = inputs.map((input, i) => {
    const noise = (43758.5453 * Math.sin(12.9898 * input + 78.233 * i + 1)) % 1;
    return Math.sign(noise) * 0.3 + 0.7 * noise;
  });
  const args = at(), value = f(...args), effects = describe([args, state()]);
  const along = (step) => f(...moved(at(), wrt, (number, i) => number + step * direction[i]));
  return { value, effects, direction, slope: slope(along) };
}
