// A trace, run forward and backward over a box.
import { BLOCK, CONSTANT, INPUT, MULTIPLY, operations, SAME, TERM } from '../trace/operations.ts';
import type { Trace } from '../trace/trace.ts';
import { add, square, times } from './arithmetic.ts';
import { between, type Interval, isZero, magnitude, mayBeNaN, point, UNKNOWN } from './interval.ts';
import { partialOf } from './partials.ts';
import { rangeOf, strayOf } from './ranges.ts';
import { MATH_ERROR, productOf, sumOf } from './rounding.ts';

/** Whether two nodes are one quantity, as the factors of `(x[i] - 1) * (x[i] - 1)` are. It looks `depth` operations back. */
export function areAlike(trace: Trace, first: number, second: number, depth = 3): boolean {
  const code = trace.code(first), { links } = trace;
  if (first === second || code !== trace.code(second)) return first === second;
  if (code === CONSTANT) return first > 0 && second > 0 && Object.is(trace.value(first), trace.value(second));
  return code > BLOCK && depth > 0 && [1, 2].every((side) => areAlike(trace, links[3 * first + side], links[3 * second + side], depth - 1));
}

function rangeAt(trace: Trace, ranges: Interval[], node: number): Interval {
  const code = trace.code(node), a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
  if (code === BLOCK) return UNKNOWN;
  if (code === SAME && b) return ranges[b];
  // The result of a custom rule is among these, since its arguments must not vary.
  if (code <= TERM) return point(trace.value(node));
  return code === MULTIPLY && !mayBeNaN(ranges[a]) && areAlike(trace, a, b) ? square(ranges[a]) : rangeOf(operations.byCode[code].name, ranges[a], ranges[b || a]);
}

/** The interval of every node, given those of the inputs. */
export function rangesOver(trace: Trace, inputs: number[], sides: Interval[]): Interval[] {
  const ranges = new Array<Interval>(trace.size).fill(UNKNOWN);
  inputs.forEach((node, i) => { if (node) ranges[node] = sides[i]; });
  for (let node = 1; node < trace.size; node++) if (trace.code(node) !== INPUT) ranges[node] = rangeAt(trace, ranges, node);
  return ranges;
}

export interface Slopes {
  /** The derivative of the output by each node. Missing where it is 0. */
  adjoints: (Interval | undefined)[];
  /** The most by which the output in floating point differs from the true one. Not finite if it may jump. */
  stray: number;
}

/**
 * A gradient is a sum over paths of products of partials, which compiled code may group in any way and find by other formulas.
 * That changes each product by a small factor, so a seed that holds every such factor covers them all.
 */
function seedFor({ size }: Trace): Interval {
  const margin = size * MATH_ERROR;
  return between(1 - margin, 1 + margin);
}

export function slopesOver(trace: Trace, ranges: Interval[], output: number): Slopes {
  const adjoints = new Array<Interval | undefined>(trace.size).fill(undefined);
  let stray = 0;
  function pass(node: number, term: Interval): void {
    const earlier = adjoints[node];
    adjoints[node] = earlier ? (mayBeNaN(earlier) || mayBeNaN(term) ? UNKNOWN : add(earlier, term)) : term;
  }
  if (output) adjoints[output] = seedFor(trace);
  for (let node = output; node > 0; node--) {
    const adjoint = adjoints[node], code = trace.code(node), a = trace.links[3 * node + 1], b = trace.links[3 * node + 2];
    if (!adjoint || isZero(adjoint) || code <= INPUT || code === BLOCK) continue;
    if (code === SAME) {
      pass(b || a, adjoint);
      continue;
    }
    const operation = operations.byCode[code], operands = { x: ranges[a], y: ranges[b || a], r: ranges[node] };
    const own = strayOf(operation.name, operands.x, operands.y, operands.r);
    if (own !== 0) stray = sumOf(stray, productOf(magnitude(adjoint), own).high).high;
    operation.partials.forEach((formula, side) => {
      const operand = side ? b : a;
      if (formula === 0 || trace.code(operand) === CONSTANT) return;
      const partial = partialOf(operation, side, operands);
      pass(operand, mayBeNaN(adjoint) || mayBeNaN(partial) ? UNKNOWN : times(adjoint, partial));
    });
  }
  return { adjoints, stray };
}
