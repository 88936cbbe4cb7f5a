// What each node of a trace loses to rounding, and what that does to the result.
import { sourcesOf } from '../trace/graph.ts';
import { BLOCK, INPUT, operations, SAME, TERM } from '../trace/operations.ts';
import { sweepBack } from '../trace/sweeps.ts';
import type { Trace } from '../trace/trace.ts';
import { times } from '../values.ts';
import { powerError, productError, quotientError, rootError, sumError } from './exact.ts';

/** The unit roundoff, 2⁻⁵³. */
export const UNIT = 1.1102230246251565e-16;

/** The language leaves the accuracy of `Math` open. Engines keep within two units in the last place, which is this many roundoffs. */
const INEXACT = 4;

const EXACT = /^(negate|%|Math\.(abs|min|max|sign|floor|ceil|round|trunc|clz32|imul))$/;

/** The most that an operation can have lost, and what it did lose, or 0 where that is not known. */
type Loss = [most: number, actual: number];

function lossOf(name: string, x: number, y: number, r: number): Loss {
  const rounding = UNIT * Math.abs(r), underflow = x === 0 ? 0 : Number.MIN_VALUE, inexact = INEXACT * rounding + (x === 1 ? 0 : 2 * underflow);
  switch (name) {
    case '+': return [rounding, x + y - r + sumError(x, y)];
    case '-': return [rounding, x - y - r + sumError(x, -y)];
    case '*': case 'times': return [rounding + (y === 0 ? 0 : underflow), x * y - r + productError(x, y)];
    case '/': return [rounding + underflow, quotientError(x, y, r)];
    case '**': return [inexact, Number.isSafeInteger(y) ? powerError(x, y, r) : y === 0.5 ? rootError(x, r) : 0];
    case 'Math.sqrt': return [rounding, rootError(x, r)];
    case 'Math.fround': return [x && Math.max(2 ** -24 * Math.abs(r), 2 ** -150), x - r];
    case 'Math.f16round': return [x && Math.max(2 ** -11 * Math.abs(r), 2 ** -25), x - r];
    default: return [EXACT.test(name) ? 0 : inexact, 0];
  }
}

export function adjointsOf(trace: Trace, outputs: number[], weights: ArrayLike<number>): Float64Array {
  const adjoints = new Float64Array(trace.size);
  outputs.forEach((node, i) => { adjoints[node] += weights[i]; });
  sweepBack(trace, adjoints);
  return adjoints;
}

/** The first-order effect of rounding on the sum that has these adjoints: a bound on it, and what to add to undo it. */
export function roundoffOf(trace: Trace, adjoints: Float64Array): { bound: number; correction: number } {
  const { links } = trace;
  let bound = 0, correction = 0, carry = 0;
  function add(node: number, [most, actual]: Loss): void {
    const term = times(adjoints[node], actual);
    if (most !== 0 && adjoints[node] !== 0) bound += Math.max(Math.abs(adjoints[node]) * most, Number.MIN_VALUE);
    if (!Number.isFinite(term)) return;
    carry += sumError(correction, term);
    correction += term;
  }
  for (let node = trace.size - 1; node > 0; node--) {
    const code = links[3 * node], a = links[3 * node + 1], b = links[3 * node + 2], r = trace.value(node);
    if (code === BLOCK) {
      // A solver's block maps the residual of its equations to one more step of Newton's method.
      const block = trace.blocks[a], isUsed = b === 0 && adjoints.subarray(node, node + block.size).some(Boolean);
      if (isUsed) block.apply(trace.values(block.inputs)).forEach((step, i) => add(node + i, [Math.abs(step - trace.value(node + i)), step - trace.value(node + i)]));
    } else if (code === SAME) {
      // Without `b` it is the result of a custom rule. The nodes after `b` only share a derivative among ties, and never ran.
      add(node, b ? [Math.abs(trace.value(b) - r), 0] : [INEXACT * UNIT * Math.abs(r), 0]);
      if (b && a !== b) node = b + 1;
    } else if (code > INPUT && code !== TERM && adjoints[node] !== 0) {
      add(node, lossOf(operations.byCode[code].name, trace.value(a), trace.value(b), r));
    }
  }
  return { bound: bound === bound ? bound : Infinity, correction: correction + carry };
}

/** Whether `output` is made from a number that overflowed. Its adjoint is then 0, and says nothing of what was lost. */
export function overflows(trace: Trace, output: number): boolean {
  const { links } = trace, isOrdinary = (node: number): boolean => !node || (trace.value(node) !== 0 && Number.isFinite(trace.value(node)));
  return sourcesOf(trace, [output]).some((isSource, node) =>
    isSource && trace.code(node) > BLOCK && Math.abs(trace.value(node)) === Infinity && isOrdinary(links[3 * node + 1]) && isOrdinary(links[3 * node + 2]));
}
