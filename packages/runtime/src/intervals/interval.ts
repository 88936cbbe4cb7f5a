// An interval holds what a quantity may be over a box, both in real arithmetic and in floating point.

/** Its ends are ordered as `Math.min` orders numbers, so one that starts at 0 does not hold -0. */
export interface Interval {
  low: number;
  high: number;
  /** Its infinite ends are limits that no value takes, as those of a box are. */
  isOpen?: boolean;
}

/** It may be any number, or NaN. */
export const UNKNOWN: Interval = { low: NaN, high: NaN };

/** It is NaN over the whole box. */
export const NOWHERE: Interval = { low: NaN, high: NaN };

export const between = (low: number, high: number): Interval => ({ low, high });

export const point = (value: number): Interval => (value === value ? between(value, value) : NOWHERE);

export const whole = (): Interval => between(-Infinity, Infinity);

export const mayBeNaN = ({ low }: Interval): boolean => low !== low;

export const isPoint = ({ low, high }: Interval): boolean => low === high;

export const isZero = ({ low, high }: Interval): boolean => low === 0 && high === 0;

export const holds = ({ low, high }: Interval, value: number): boolean => low <= value && value <= high;

export const magnitude = ({ low, high }: Interval): number => Math.max(-low, high);

export const mayBeInfinite = (x: Interval): boolean => !x.isOpen && magnitude(x) === Infinity;

/** Counts -0. */
export const isNegative = (value: number): boolean => value < 0 || 1 / value < 0;

/** Whether it has numbers of both signs, of which zeros may be either. */
export const changesSign = ({ low, high }: Interval): boolean => isNegative(low) && !isNegative(high);

export const hull = (x: Interval, y: Interval): Interval => (mayBeNaN(x) || mayBeNaN(y) ? UNKNOWN : between(Math.min(x.low, y.low), Math.max(x.high, y.high)));

/** `x`, for a quantity that is also known to lie from `low` to `high`. */
export const within = (x: Interval, low: number, high: number): Interval => between(Math.max(x.low, low), Math.min(x.high, high));

/** The hull of `f` at the corners, for an `f` that is monotonic in each operand. */
export function overCorners(x: Interval, y: Interval, f: (x: number, y: number) => Interval): Interval {
  let low = Infinity, high = -Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const found = f(corner & 1 ? x.high : x.low, corner & 2 ? y.high : y.low);
    low = Math.min(low, found.low);
    high = Math.max(high, found.high);
  }
  return low <= high ? between(low, high) : UNKNOWN;
}

/** The outcome of a comparison, if it is the same over the box. An operator that is none of the four orders tests equality. */
export function compare(operator: string, x: Interval, y: Interval): boolean | undefined {
  if (x === NOWHERE || y === NOWHERE) return operator[0] === '!';
  switch (operator) {
    case '<': return x.high < y.low ? true : x.low >= y.high ? false : undefined;
    case '<=': return x.high <= y.low ? true : x.low > y.high ? false : undefined;
    case '>': return compare('<', y, x);
    case '>=': return compare('<=', y, x);
  }
  return x.high < y.low || y.high < x.low ? operator[0] === '!' : isPoint(x) && isPoint(y) ? operator[0] !== '!' : undefined;
}

export const truthOf = (x: Interval): boolean | undefined => (x === NOWHERE || isZero(x) ? false : x.low > 0 || x.high < 0 ? true : undefined);
