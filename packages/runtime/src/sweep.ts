import type { Outside } from './shadows/outside.ts';
import type { Holder } from './values.ts';

/** The state of one derivative call. Compiled code reads and writes the first four fields. */
export interface Sweep {
  /** The tape of numbers, and its height. */
  numbers: Float64Array;
  top: number;
  /** The tape of everything else, and its height. */
  objects: unknown[];
  count: number;
  /** The mask of the inputs that have derivatives, in the function that is running. */
  active: number;
  /** The objects under the `wrt` arguments, when the function may write to anything that it did not make. */
  inputs: Map<unknown, unknown> | undefined;
  outside: Outside | undefined;
  /** Shadows to clear before the reverse sweep runs again, when it may. */
  kept: Holder[] | undefined;
}

/** A tape longer than this is dropped after use, so that one large call does not hold its memory for ever. */
const LONGEST_KEPT = 1 << 23;

const EVERY_INPUT = (1 << 27) - 1;

let spare: Sweep | undefined;

export const newSweep = (): Sweep =>
  ({ numbers: new Float64Array(0), top: 0, objects: [], count: 0, active: EVERY_INPUT, inputs: undefined, outside: undefined, kept: undefined });

/** A call owns its sweep, so calls may nest; one that throws simply never gives it back. */
export function acquire(): Sweep {
  const sweep = spare ?? newSweep();
  spare = undefined;
  return sweep;
}

export function release(sweep: Sweep): void {
  const { objects } = sweep;
  if (objects.length > LONGEST_KEPT >> 4) sweep.objects = [];
  else if (objects.length) objects.fill(undefined);
  sweep.top = sweep.count = 0;
  sweep.active = EVERY_INPUT;
  sweep.inputs = sweep.outside = undefined;
  if (sweep.numbers.length <= LONGEST_KEPT) spare = sweep;
}

/** Makes the tape of numbers at least `length` long, and returns it. */
export function grow(sweep: Sweep, length: number): Float64Array {
  const old = sweep.numbers;
  sweep.numbers = new Float64Array(Math.max(length, 2 * old.length, 256));
  sweep.numbers.set(old);
  return sweep.numbers;
}
