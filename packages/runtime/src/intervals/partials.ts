// The partial derivatives of an operation over intervals, from the formulas that it carries.
import type { Formula, Operation } from '../trace/operations.ts';
import { absolute, square } from './arithmetic.ts';
import { between, compare, hull, type Interval, magnitude, mayBeNaN, overCorners, point, truthOf, UNKNOWN, within } from './interval.ts';
import { rangeOf } from './ranges.ts';

/** An operation's operands and result. */
export type Operands = Record<'x' | 'y' | 'r', Interval>;

const outcomeOf = (truth: boolean | undefined): Interval => (truth === undefined ? between(0, 1) : point(+truth));

/** A choice that the box does not decide goes both ways. */
function evaluate(formula: Formula, operands: Operands): Interval {
  if (typeof formula !== 'object') return typeof formula === 'number' ? point(formula) : operands[formula];
  const [name, first, second, third] = formula, x = evaluate(first, operands);
  switch (name) {
    case '?:': case '&&': {
      const truth = truthOf(x), chosen = (goes: boolean): Interval => evaluate(goes ? second! : third ?? 0, operands);
      return truth === undefined ? hull(chosen(true), chosen(false)) : chosen(truth);
    }
    case '!': return outcomeOf(compare('===', x, point(0)));
    case '<': case '>': case '===': case '!==': return outcomeOf(compare(name, x, evaluate(second!, operands)));
    default: return name === '*' && first === second && !mayBeNaN(x) ? square(x) : rangeOf(name, x, second === undefined ? x : evaluate(second, operands));
  }
}

/** The slopes of `min` and `max` depend only on which operand is larger. A tie, however many share it, lies between the two. */
function overOrders({ slopes, evaluate: choose }: Operation, side: number, { x, y }: Operands): Interval {
  const slopeAt = (a: number, b: number): Interval => point(slopes[side](a, b, choose(a, b)));
  return x.high < y.low ? slopeAt(0, 1) : x.low > y.high ? slopeAt(1, 0) : hull(slopeAt(0, 1), slopeAt(1, 0));
}

/** A slope of `hypot` is a cosine, and is monotonic in its own operand and in the size of the other. */
function overSides(formula: Formula, side: number, { x, y, r }: Operands): Interval {
  if (magnitude(r) === Infinity) return UNKNOWN;
  const slopeAt = (a: Interval, b: Interval): Interval => evaluate(formula, { x: a, y: b, r: rangeOf('Math.hypot', a, b) });
  const found = overCorners(side ? absolute(x) : x, side ? y : absolute(y), (a, b) => slopeAt(point(a), point(b)));
  return mayBeNaN(found) ? between(-1, 1) : within(found, -1, 1);
}

/** The derivative of `operation` by its operand `side`. */
export function partialOf(operation: Operation, side: number, operands: Operands): Interval {
  const { name, partials } = operation, formula = partials[side];
  if (typeof formula === 'number') return point(formula);
  if (mayBeNaN(operands.r)) return UNKNOWN;
  if (name === 'Math.max' || name === 'Math.min') return overOrders(operation, side, operands);
  return name === 'Math.hypot' ? overSides(formula, side, operands) : evaluate(formula, operands);
}
