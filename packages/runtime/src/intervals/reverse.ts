// The derivatives of a trace over a box. A gradient is a sum over paths of products of partials, which compiled code may group
// in any way. The bounds hold for every grouping, and so for what `grad` returns.
import { BLOCK, CONSTANT, INPUT, operations, SAME } from '../trace/operations.ts';
import type { Trace } from '../trace/trace.ts';
import { times } from './arithmetic.ts';
import { between, type Interval, isZero, magnitude, mayBeNaN, point, UNKNOWN } from './interval.ts';
import { partialOf } from './partials.ts';
import { rangeOf, strayOf } from './ranges.ts';
import { LARGEST, loosened, MATH_ERROR, MATH_UNDERFLOW, productOf, sumOf } from './rounding.ts';

export interface Slopes {
  /** The derivative of the output by each node. Missing where it is 0. */
  adjoints: (Interval | undefined)[];
  /** The most by which the output in floating point differs from the true one. Not finite if it may jump. */
  stray: number;
}

/** `x`, where its size may have become infinite. */
const overflowed = ({ low, high }: Interval): Interval => between(low < 0 ? -Infinity : low, high > 0 ? Infinity : high);

export function slopesOver(trace: Trace, ranges: Interval[], output: number): Slopes {
  const { size, links } = trace, adjoints = new Array<Interval | undefined>(size).fill(undefined);
  // Part of a product may underflow or overflow before the rest scales it back. For each node, these bound
  // the adjoints on the way to it, and the products of the last few partials on that way.
  const scales = new Float64Array(size), growths = new Float64Array(size);
  let stray = 0;

  function pass(node: number, operand: number, partial: Interval): void {
    const adjoint = adjoints[node]!, earlier = adjoints[operand];
    if (mayBeNaN(adjoint) || mayBeNaN(partial)) return void (adjoints[operand] = UNKNOWN);
    if (isZero(partial)) return;
    const scale = Math.max(1, scales[node], Math.min(magnitude(adjoint), LARGEST)), term = loosened(times(adjoint, partial), scale * MATH_UNDERFLOW);
    const total = earlier ? rangeOf('+', earlier, term) : term;
    scales[operand] = Math.max(scales[operand], scale);
    growths[operand] += Math.max(1, growths[node]) * magnitude(partial);
    adjoints[operand] = growths[operand] < LARGEST / 2 || mayBeNaN(total) ? total : overflowed(total);
  }

  // Rounding changes each product by a small factor of its own, so a seed that holds every such factor covers them all.
  if (output) adjoints[output] = between(1 - size * MATH_ERROR, 1 + size * MATH_ERROR);
  for (let node = output; node > 0; node--) {
    const adjoint = adjoints[node], code = trace.code(node), a = links[3 * node + 1], b = links[3 * node + 2];
    if (!adjoint || code <= INPUT || code === BLOCK) continue;
    if (code === SAME) {
      pass(node, b || a, point(1));
      continue;
    }
    const operation = operations.byCode[code], operands = { x: ranges[a], y: ranges[b || a], r: ranges[node] };
    stray = sumOf(stray, productOf(magnitude(adjoint), strayOf(operation.name, operands.x, operands.y, operands.r)).high).high;
    operation.partials.forEach((formula, side) => {
      const operand = side ? b : a;
      if (formula !== 0 && trace.code(operand) !== CONSTANT) pass(node, operand, partialOf(operation, side, operands));
    });
  }
  return { adjoints, stray };
}
