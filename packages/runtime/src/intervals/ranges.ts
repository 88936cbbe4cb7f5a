// What each operation of a trace does to intervals, and how far its floating-point result may stray from a continuous one.
import { absolute, add, divide, multiply, negate, power, remainder, subtract, wholeQuotient } from './arithmetic.ts';
import { hull, type Interval, isPoint, magnitude, mayBeNaN, NOWHERE, UNKNOWN, within } from './interval.ts';
import { angle, crossesCut, hypotenuse, integerProduct, leadingZeros, monotonic, rising, squareRoot, tangent, wave } from './maths.ts';
import { MATH_ERROR, MATH_UNDERFLOW, ROUNDOFF, TINIEST } from './rounding.ts';

const functionOf = (name: string): ((x: number, y?: number) => number) => (Math as unknown as Record<string, () => number>)[name.slice('Math.'.length)];

/** The values of the operation `name`. One with a single operand ignores `y`. */
export function rangeOf(name: string, x: Interval, y = x): Interval {
  // A NaN need not show in these: NaN ** 0 is 1, hypot(NaN, Infinity) is infinite, and the others take it for 0.
  if (mayBeNaN(x) || mayBeNaN(y)) return (x === NOWHERE || y === NOWHERE) && !/\*\*|hypot|clz32|imul/.test(name) ? NOWHERE : UNKNOWN;
  switch (name) {
    case '+': return add(x, y);
    case '-': return subtract(x, y);
    case '*': return multiply(x, y);
    case '/': return divide(x, y);
    case '%': return remainder(x, y);
    case '**': return power(x, y);
    case 'negate': return negate(x);
    case 'plus': case 'stopGradient': return x;
    case 'Math.abs': return absolute(x);
    case 'Math.sqrt': return squareRoot(x);
    case 'Math.hypot': return hypotenuse(x, y);
    case 'Math.atan2': return angle(x, y);
    case 'Math.sin': return wave(Math.sin, Math.cos, x);
    case 'Math.cos': return wave(Math.cos, (phase) => -Math.sin(phase), x);
    case 'Math.tan': return tangent(x);
    case 'Math.cosh': return within(monotonic(Math.cosh, absolute(x)), 1, Infinity);
    case 'Math.tanh': return within(monotonic(Math.tanh, x), -1, 1);
    case 'Math.expm1': return within(monotonic(Math.expm1, x), -1, Infinity);
    case 'Math.asinh': case 'Math.atan': case 'Math.cbrt': case 'Math.exp': case 'Math.sinh': return monotonic(functionOf(name), x);
    case 'Math.acos': case 'Math.asin': case 'Math.atanh': return monotonic(functionOf(name), x, -1, 1);
    case 'Math.acosh': return monotonic(Math.acosh, x, 1);
    case 'Math.log': case 'Math.log10': case 'Math.log2': return monotonic(functionOf(name), x, 0);
    case 'Math.log1p': return monotonic(Math.log1p, x, -1);
    case 'Math.ceil': case 'Math.floor': case 'Math.round': case 'Math.sign': case 'Math.trunc': case 'Math.max': case 'Math.min': return rising(functionOf(name), x, y);
    // In real arithmetic these change nothing.
    case 'Math.fround': case 'Math.f16round': return hull(x, rising(functionOf(name), x, y));
    case 'Math.clz32': return leadingZeros(x);
    case 'Math.imul': return integerProduct(x, y);
    default: return UNKNOWN;
  }
}

/** The most by which its result `r` can differ from that of a continuous function with its partials. Infinite if it may jump. */
export function strayOf(name: string, x: Interval, y: Interval, r: Interval): number {
  const size = magnitude(r);
  switch (name) {
    case 'negate': case 'Math.abs': case 'Math.max': case 'Math.min': return 0;
    case '+': case '-': case '*': case '/': case 'Math.sqrt': return ROUNDOFF * size + TINIEST;
    case '%': return wholeQuotient(x, y) === undefined ? Infinity : 0;
    case 'Math.fround': return 2 ** -24 * size + 2 ** -149;
    case 'Math.f16round': return 2 ** -11 * size + 2 ** -24;
    case 'Math.ceil': case 'Math.floor': case 'Math.round': case 'Math.sign': case 'Math.trunc': case 'Math.clz32': case 'Math.imul': case 'stopGradient':
      return isPoint(r) ? 0 : Infinity;
    default: return name === 'Math.atan2' && crossesCut(x, y) ? Infinity : MATH_ERROR * size + MATH_UNDERFLOW;
  }
}
