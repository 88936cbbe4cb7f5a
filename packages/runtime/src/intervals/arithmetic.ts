// The operators, on intervals that hold no NaN.
import { between, changesSign, holds, hull, type Interval, isNegative, isPoint, isZero, magnitude, mayBeInfinite, NOWHERE, overCorners, point, UNKNOWN, whole, within } from './interval.ts';
import { inexact, isOrdinary, productOf, quotientOf, sumOf } from './rounding.ts';

export const negate = ({ low, high, isOpen }: Interval): Interval => ({ low: -high, high: -low, isOpen });

export const absolute = (x: Interval): Interval => ({ low: Math.max(x.low, -x.high, 0), high: magnitude(x), isOpen: x.isOpen });

export function add(x: Interval, y: Interval): Interval {
  const mayCancel = (x.low === -Infinity && y.high === Infinity) || (x.high === Infinity && y.low === -Infinity);
  if (mayCancel && !x.isOpen && !y.isOpen) return UNKNOWN;
  const { low } = sumOf(x.low, y.low), { high } = sumOf(x.high, y.high);
  return low <= high ? between(low, high) : UNKNOWN;
}

export const subtract = (x: Interval, y: Interval): Interval => add(x, negate(y));

/** A product in which zero beats infinity, as it does between an adjoint and a partial. */
export const times = (x: Interval, y: Interval): Interval =>
  overCorners(x, y, (a, b) => productOf(b === 0 ? Math.sign(a) : a, a === 0 ? Math.sign(b) : b));

export const multiply = (x: Interval, y: Interval): Interval => ((holds(x, 0) && mayBeInfinite(y)) || (holds(y, 0) && mayBeInfinite(x)) ? UNKNOWN : times(x, y));

export function square(x: Interval): Interval {
  const { low, high } = absolute(x);
  return between(productOf(low, low).low, productOf(high, high).high);
}

export function divide(x: Interval, y: Interval): Interval {
  if ((holds(x, 0) && holds(y, 0)) || (mayBeInfinite(x) && mayBeInfinite(y))) return UNKNOWN;
  // Beside a corner of two infinities, one of which is only a limit, the quotient may be a zero of either sign.
  return changesSign(y) ? whole() : overCorners(x, y, (a, b) => quotientOf(Number.isFinite(b) ? a : Math.sign(a), b));
}

/** How many times `y` goes into `x`, if that is the same over the box. */
export function wholeQuotient(x: Interval, y: Interval): number | undefined {
  const { low, high } = divide(x, y);
  return Math.trunc(low) === Math.trunc(high) ? Math.trunc(low) : undefined;
}

/** It has the sign of `x`, and is no larger than either operand. */
export function remainder(x: Interval, y: Interval): Interval {
  if (holds(y, 0) || mayBeInfinite(x)) return UNKNOWN;
  const count = wholeQuotient(x, y), most = magnitude(y);
  if (count === 0) return x;
  if (isPoint(x) && isPoint(y)) return point(x.low % y.low);
  if (count === undefined) return between(isNegative(x.low) ? Math.max(x.low, -most) : 0, isNegative(x.high) ? -0 : Math.min(x.high, most));
  // A difference that cancels is +0, whatever the sign of the remainder.
  const size = within(subtract(absolute(x), times(point(Math.abs(count)), absolute(y))), 0, most);
  return x.low < 0 ? negate(size) : size;
}

const powerOf = (x: number, y: number): Interval => (isOrdinary(x) && isOrdinary(y) && x !== 1 ? inexact(x ** y) : point(x ** y));

function integerPower(x: Interval, n: number): Interval {
  if (n === 1 || n === 2) return n === 1 ? x : square(x);
  if (n % 2 === 0) return overCorners(absolute(x), point(n), powerOf);
  if (n < 0 && changesSign(x)) return whole();
  return overCorners(x, point(n), (base) => (isNegative(base) ? negate(powerOf(-base, n)) : powerOf(base, n)));
}

export function power(x: Interval, y: Interval): Interval {
  if (isZero(y)) return point(1);
  if (isPoint(y) && Number.isInteger(y.low)) return integerPower(x, y.low);
  // In JavaScript, 1 ** Infinity is NaN and (-Infinity) ** 0.5 is not.
  if (x.low < 0) return x.high < 0 && x.low > -Infinity && Math.ceil(y.low) > y.high ? NOWHERE : UNKNOWN;
  if (holds(x, 1) && mayBeInfinite(y)) return UNKNOWN;
  const found = overCorners(absolute(x), y, (base, exponent) => (base === 1 ? point(1) : powerOf(base, exponent)));
  // An odd power of -0 is negative.
  return isNegative(x.low) && Math.ceil(y.low) <= y.high ? hull(found, point(y.low < 0 ? -Infinity : -0)) : found;
}
