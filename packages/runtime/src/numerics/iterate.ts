import { notConverged } from './errors.ts';
import type { Limits } from './limits.ts';
import { EPSILON, largest } from './vectors.ts';

/** How large a change may be, relative to the iterate, and still be put down to rounding once it has stopped shrinking. */
const NOISE = 1e-12;

/**
 * The limit of x ← step(x). With a tolerance, it stops once the largest change is at most tolerance × max(1, largest |x|).
 * Without one, it stops once every entry has settled to rounding level.
 */
export function iterate(step: (x: Float64Array) => Float64Array, x0: Float64Array, limits: Limits, site: string): Float64Array {
  const { tolerance, maxIterations = 100_000 } = limits;
  const x = x0.slice();
  const peaks = x0.map(Math.abs);
  const smallestMoves = new Float64Array(x.length).fill(Infinity);
  let lastProgress = 0;
  let change = NaN;
  let count = 0;
  while (count < maxIterations) {
    const next = step(x.slice());
    count++;
    let settled = true;
    change = 0;
    for (let i = 0; i < x.length; i++) {
      const moved = Math.abs(next[i] - x[i]);
      const size = Math.abs(next[i]);
      change = Math.max(change, moved);
      if (size > peaks[i]) peaks[i] = size;
      // An entry that tends to zero never settles relative to itself.
      if (moved > EPSILON * size && size + moved > EPSILON * EPSILON * peaks[i]) {
        settled = false;
        if (moved < 0.9 * smallestMoves[i]) {
          smallestMoves[i] = moved;
          lastProgress = count;
        }
      }
      x[i] = next[i];
    }
    if (!(change < Infinity)) break;
    if (tolerance === undefined ? settled : change <= tolerance * Math.max(1, largest(x))) return x;
    const stalled = tolerance === undefined && count - lastProgress > 10 + count / 8;
    if (stalled && change <= Math.max(NOISE * largest(x), 4 * EPSILON * largest(x0))) return x;
  }
  return notConverged(site, 'the fixed-point iteration', change, count);
}
