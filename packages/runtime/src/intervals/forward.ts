// The values of a trace's nodes over a box.
import { BLOCK, CONSTANT, INPUT, MULTIPLY, operations, SAME, TERM } from '../trace/operations.ts';
import type { Trace } from '../trace/trace.ts';
import { square } from './arithmetic.ts';
import { type Interval, mayBeNaN, point, UNKNOWN } from './interval.ts';
import { rangeOf } from './ranges.ts';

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
