// The exact errors of floating-point operations: each function gives the true result less the rounded one.

/** Veltkamp's constant, which splits a double into two halves whose products are exact. */
const SPLIT = 134217729;

/** Beyond this, a split or a product of halves could overflow. */
const HUGE = 1e150, SHRINK = 1 / 18446744073709551616;

/** A number to twice the precision, as a sum. */
type Pair = [high: number, low: number];

export function sumError(a: number, b: number): number {
  return Math.abs(a) < Math.abs(b) ? a - (a + b - b) : b - (a + b - a);
}

export function productError(a: number, b: number): number {
  if (Math.abs(a) < Math.abs(b)) return productError(b, a);
  if (Math.abs(a) > HUGE && Math.abs(a) < Infinity) return productError(a * SHRINK, b) / SHRINK;
  const aHigh = SPLIT * a - (SPLIT * a - a), bHigh = SPLIT * b - (SPLIT * b - b), aLow = a - aHigh, bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/** `x - a * b`, where the two nearly cancel. */
const residual = (x: number, a: number, b: number): number => x - a * b - productError(a, b);

export const quotientError = (x: number, y: number, r: number): number => residual(x, r, y) / y;

export const rootError = (x: number, r: number): number => r && residual(x, r, r) / (2 * r);

function multiply([a, aLow]: Pair, [b, bLow]: Pair): Pair {
  const high = a * b, low = productError(a, b) + a * bLow + aLow * b;
  return [high + low, sumError(high, low)];
}

/** For a whole exponent `n`. */
export function powerError(x: number, n: number, r: number): number {
  let power: Pair = [1, 0], square: Pair = n < 0 ? [1 / x, quotientError(1, x, 1 / x)] : [x, 0];
  for (let rest = Math.abs(n); rest > 0; rest = Math.floor(rest / 2), square = multiply(square, square)) {
    if (rest % 2) power = multiply(power, square);
  }
  return power[0] - r + power[1];
}
