import { notConverged } from './errors.ts';
import type { Limits } from './limits.ts';
import { EPSILON, largest, norm } from './vectors.ts';

/** How large a change may be, relative to the iterate, and still be put down to rounding once it has stopped shrinking. */
const NOISE = 1e-12;

/** A run of steps. Rounding noise shows as a run in which the moves neither shrink nor lead anywhere. */
interface Stretch { start: Float64Array; travelled: Float64Array; length: number; end: number; shrank: boolean }

function stretchFrom(x: Float64Array, count: number): Stretch {
  const length = 16 + (count >> 3);
  return { start: x.slice(), travelled: new Float64Array(x.length), length, end: count + length, shrank: false };
}

const paceOf = ({ travelled, length }: Stretch): number => norm(travelled) / length;

const drifts = ({ start, travelled, length }: Stretch, x: Float64Array): boolean =>
  x.some((entry, i) => travelled[i] > length * EPSILON * Math.abs(entry) && Math.abs(entry - start[i]) > 0.9 * travelled[i]);

/**
 * The limit of x ← step(x). With a tolerance, it stops once the largest change is at most tolerance × max(1, largest |x|).
 * Without one, it stops once every entry has settled to rounding level.
 */
export function iterate(step: (x: Float64Array) => Float64Array, x0: Float64Array, limits: Limits, site: string): Float64Array {
  const { tolerance, maxIterations = 100_000 } = limits;
  const x = x0.slice();
  const peaks = x0.map(Math.abs);
  const shortestMoves = new Float64Array(x.length).fill(Infinity);
  const noiseAtZero = 16 * EPSILON * Math.min(1, largest(x0));
  let stretch = stretchFrom(x, 0);
  let pace = Infinity;
  let change = NaN;
  let count = 0;
  while (count < maxIterations) {
    const next = step(x.slice());
    count++;
    let settled = true;
    change = 0;
    for (let i = 0; i < x.length; i++) {
      const move = Math.abs(next[i] - x[i]);
      const size = Math.abs((x[i] = next[i]));
      change = Math.max(change, move);
      if (size > peaks[i]) peaks[i] = size;
      // An entry that tends to zero never settles relative to itself.
      if (move <= EPSILON * size || size + move <= EPSILON * EPSILON * peaks[i]) continue;
      settled = false;
      stretch.travelled[i] += move;
      if (move < 0.99 * shortestMoves[i]) {
        shortestMoves[i] = move;
        stretch.shrank = true;
      }
    }
    if (!(change < Infinity)) break;
    if (tolerance === undefined ? settled : change <= tolerance * Math.max(1, largest(x))) return x;
    if (tolerance === undefined && count === stretch.end) {
      const isStalled = !stretch.shrank && paceOf(stretch) >= 0.95 * pace && !drifts(stretch, x);
      if (isStalled && change <= Math.max(NOISE * largest(x), noiseAtZero)) return x;
      pace = paceOf(stretch);
      stretch = stretchFrom(x, count);
    }
  }
  return notConverged(site, 'the fixed-point iteration', change, count);
}
