// Operations on numbers that give an interval around the true result. JavaScript only rounds to nearest, so each finds the sign of its error.
import { between, type Interval, isNegative, point } from './interval.ts';

/** The most by which a correctly rounded result is off, in proportion, and the least number above 0. */
export const ROUNDOFF = 1.1102230246251565e-16, TINIEST = 5e-324;

/** How far a function of `Math` is trusted: 8 to 16 units in the last place, for its errors at an end and inside together. */
export const MATH_ERROR = 16 * ROUNDOFF, MATH_UNDERFLOW = 8 * TINIEST;

/** Just over half a unit in the last place, so that adding it reaches the next number. */
const STEP = 1.1102230246251568e-16;

export const LARGEST = 1.7976931348623157e308;

/** `r` less a margin. Rounding keeps a result's sign, so it stops at 0. */
function lowered(r: number, proportion: number, least: number): number {
  const low = r === Infinity ? LARGEST * (1 - proportion) : r === -Infinity ? r : r - (Math.abs(r) * proportion + least);
  return isNegative(r) ? low : Math.max(low, 0);
}

/** `error` has the sign of the true result less `r`, and is NaN if that is not known. */
const rounded = (r: number, error: number): Interval => between(error >= 0 ? r : lowered(r, STEP, TINIEST), error <= 0 ? r : -lowered(-r, STEP, TINIEST));

/** Around a result of `Math`, which may have overflowed or underflowed. */
export const inexact = (r: number): Interval => between(lowered(r, MATH_ERROR, MATH_UNDERFLOW), -lowered(-r, MATH_ERROR, MATH_UNDERFLOW));

/** `x` with each end moved outward by `margin`, but not away from 0 or across it. */
export const loosened = ({ low, high }: Interval, margin: number): Interval => between(low && lowered(low, 0, margin), high && -lowered(-high, 0, margin));

/** Knuth's two-sum. */
export function sumOf(x: number, y: number): Interval {
  const r = x + y, part = r - x;
  return Number.isFinite(x) && Number.isFinite(y) ? rounded(r, x - (r - part) + (y - part)) : point(r);
}

function upperHalf(x: number): number {
  const scaled = 134217729 * x;
  return scaled - (scaled - x);
}

/** The true product less the rounded one, by Dekker's method. NaN where its own steps could overflow or underflow. */
function productError(x: number, y: number): number {
  const r = x * y, xHigh = upperHalf(x), yHigh = upperHalf(y), xLow = x - xHigh, yLow = y - yHigh;
  return Math.abs(r) > 1e-280 && Math.abs(r) < 1e300 ? xHigh * yHigh - r + xHigh * yLow + xLow * yHigh + xLow * yLow : NaN;
}

/** Results from zeros and infinities are exact. */
export const isOrdinary = (x: number): boolean => x !== 0 && Number.isFinite(x);

export const productOf = (x: number, y: number): Interval => (isOrdinary(x) && isOrdinary(y) ? rounded(x * y, productError(x, y)) : point(x * y));

export function quotientOf(x: number, y: number): Interval {
  const r = x / y;
  return isOrdinary(x) && isOrdinary(y) ? rounded(r, (x - r * y - productError(r, y)) * Math.sign(y)) : point(r);
}

/** `Math.sqrt` is correctly rounded. */
export function rootOf(x: number): Interval {
  const r = Math.sqrt(x);
  return isOrdinary(x) ? rounded(r, x - r * r - productError(r, r)) : point(r);
}
