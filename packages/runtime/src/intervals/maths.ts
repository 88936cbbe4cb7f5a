// The functions of Math, on intervals that hold no NaN.
import { absolute } from './arithmetic.ts';
import { between, changesSign, hull, type Interval, isNegative, isPoint, magnitude, mayBeInfinite, NOWHERE, overCorners, point, UNKNOWN, whole, within } from './interval.ts';
import { inexact, isOrdinary, rootOf } from './rounding.ts';

type Unary = (x: number) => number;

/** The language fixes a result of 0 or 1 at an argument of 0, and one of 0 at 1. */
function valueOf(f: Unary, x: number): Interval {
  const r = f(x);
  return (x === 0 && (r === 0 || r === 1)) || (x === 1 && r === 0) ? point(r) : inexact(r);
}

/** For an `f` that only rises or only falls, and is NaN outside `from` to `to`. */
export function monotonic(f: Unary, x: Interval, from = -Infinity, to = Infinity): Interval {
  if (x.low < from || x.high > to) return x.high < from || x.low > to ? NOWHERE : UNKNOWN;
  return hull(valueOf(f, x.low), valueOf(f, x.high));
}

export const squareRoot = ({ low, high }: Interval): Interval => (high < 0 ? NOWHERE : low < 0 ? UNKNOWN : between(rootOf(low).low, rootOf(high).high));

/** Beyond this, an engine is not trusted to find the phase. */
const MOST_PHASE = 1e12;

/** Less than half a period, so the sine and the cosine each change sign at most once. */
const SHORT = 3.14;

/** The sine or the cosine. It has a peak or a trough wherever `slope` changes sign, which needs no multiple of π. */
export function wave(f: Unary, slope: Unary, x: Interval): Interval {
  const { low, high } = x, middle = (low + high) / 2;
  if (mayBeInfinite(x)) return UNKNOWN;
  if (magnitude(x) > MOST_PHASE || high - low > 3 * SHORT) return between(-1, 1);
  if (high - low > SHORT) return hull(wave(f, slope, between(low, middle)), wave(f, slope, between(middle, high)));
  const ends = within(monotonic(f, x), -1, 1), first = slope(low), last = slope(high);
  return between(first < 0 && last > 0 ? -1 : ends.low, first > 0 && last < 0 ? 1 : ends.high);
}

export function tangent(x: Interval): Interval {
  if (mayBeInfinite(x)) return UNKNOWN;
  const mayHavePole = magnitude(x) > MOST_PHASE || x.high - x.low > SHORT || Math.cos(x.low) < 0 !== Math.cos(x.high) < 0;
  return mayHavePole ? whole() : monotonic(Math.tan, x);
}

/** Whether `Math.atan2(y, x)` may leap from π to -π. */
export const crossesCut = (y: Interval, x: Interval): boolean => changesSign(y) && isNegative(x.low);

export function angle(y: Interval, x: Interval): Interval {
  if (crossesCut(y, x)) return hull(inexact(-Math.PI), inexact(Math.PI));
  return overCorners(y, x, (up, along) => (up === 0 && !isNegative(along) ? point(up) : inexact(Math.atan2(up, along))));
}

export const hypotenuse = (x: Interval, y: Interval): Interval =>
  overCorners(absolute(x), absolute(y), (a, b) => (isOrdinary(a) || isOrdinary(b) ? inexact(Math.hypot(a, b)) : point(a + b)));

/** For an exact `f` that never falls in either operand. */
export const rising = (f: (x: number, y: number) => number, x: Interval, y: Interval): Interval => between(f(x.low, y.low), f(x.high, y.high));

const isOneInteger = ({ low, high }: Interval): boolean => Math.trunc(low) === Math.trunc(high);

export function leadingZeros(x: Interval): Interval {
  const isInOrder = isOneInteger(x) || (x.low > -1 && x.high < 2 ** 32);
  return isInOrder ? between(Math.clz32(x.high), Math.clz32(x.low)) : between(0, 32);
}

export function integerProduct(x: Interval, y: Interval): Interval {
  const [a, b] = [x, y].map((operand) => rising(Math.trunc, operand, operand)), limit = 2 ** 31;
  const wraps = !(isPoint(a) && isPoint(b)) && !(magnitude(a) * magnitude(b) < limit);
  return wraps ? between(-limit, limit - 1) : overCorners(a, b, (first, second) => point(Math.imul(first, second)));
}
