import type { Kernels } from '../kernels.ts';
import type { Wrt } from '../operators/inputs.ts';
import { isContainer } from '../shapes/layout.ts';
import { scalarOf, traceCall } from '../trace/call.ts';
import { adjointsOf, overflows, roundoffOf, UNIT } from './roundoff.ts';

/** What `roundingError` found. */
export interface RoundingError {
  /** The function's value, bit for bit. */
  value: number;
  /** To first order, the most that `value` can differ from what exact arithmetic would give. Infinity after an overflow or a NaN. */
  bound: number;
  /** `value`, with the actual errors of its arithmetic taken out. Those of functions such as `Math.sin` remain. */
  corrected: number;
}

const everyInput = (args: unknown[]): number[] => [...args.keys()].filter((i) => typeof args[i] === 'number' || isContainer(args[i]));

/** Without `wrt`, every argument is an input. */
export function linkRoundingError(kernels: Kernels, wrt: Wrt | undefined, callee?: unknown): (...args: unknown[]) => RoundingError {
  return function (this: unknown, ...args) {
    const call = traceCall(kernels, wrt ?? everyInput(args), [callee, this, ...args], 1, true), { trace } = call;
    const output = scalarOf(call, kernels.site), value = call.value as number;
    if (!Number.isFinite(value) || overflows(trace, output)) return { value, bound: Infinity, corrected: value };
    const { bound, correction } = roundoffOf(trace, adjointsOf(trace, [output], [1]));
    // An inner derivative may round differently in the trace, and the bound is itself a rounded sum.
    const traced = output ? trace.value(output) : value;
    return { value, bound: bound * (1 + 2 * UNIT * trace.size) + Math.abs(traced - value), corrected: correction ? traced + correction : traced };
  };
}
