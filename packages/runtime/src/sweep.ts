import type { Replay } from './checkpoints/replay.ts';
import { tapeLimit } from './errors.ts';
import type { Outside } from './shadows/outside.ts';
import type { Trace } from './trace/trace.ts';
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
  /** The heights at the end of such a recording, below which nothing may be overwritten. */
  recorded?: [top: number, count: number];
  /** Set while a checkpointed loop runs. */
  replay?: Replay;
  /** Set when tangents are the nodes of a trace. */
  trace?: Trace;
  /** A sweep for each further set of shadows that compiled code keeps. */
  lanes?: Sweep[];
}

/** A tape longer than this is dropped after use, so that one large call does not hold its memory for ever. */
const LONGEST_KEPT = 1 << 23;

const EVERY_INPUT = (1 << 27) - 1;

/** What an entry on the tape of objects counts as, since it keeps an object alive on the heap. */
const OBJECT_BYTES = 128;

/** While the tape is measured, its unused part holds this. */
export const UNUSED = 4.2424242e-307;

export const settings: { limit: number; spare?: Sweep; meter?: { sweeps: Set<Sweep>; extra: number } } = { limit: 2 ** 31, spare: undefined, meter: undefined };

export function newSweep(): Sweep {
  const sweep = { numbers: new Float64Array(0), top: 0, objects: [], count: 0, active: EVERY_INPUT, inputs: undefined, outside: undefined, kept: undefined };
  settings.meter?.sweeps.add(sweep);
  return sweep;
}

/** The sweep that keeps further set of shadows `index`, for objects from outside. */
export const laneOf = (sweep: Sweep, index: number): Sweep => ((sweep.lanes ??= [])[index] ??= newSweep());

/** A call owns its sweep, so calls may nest; one that throws simply never gives it back. */
export function acquire(): Sweep {
  const sweep = settings.spare ?? newSweep();
  settings.spare = undefined;
  return sweep;
}

export function release(sweep: Sweep): void {
  const { objects } = sweep;
  if (objects.length) objects.fill(undefined);
  sweep.top = sweep.count = 0;
  sweep.active = EVERY_INPUT;
  sweep.inputs = sweep.outside = undefined;
  if (sweep.numbers.length <= LONGEST_KEPT && objects.length <= LONGEST_KEPT >> 7) settings.spare = sweep;
}

/** Makes the tape of numbers at least `length` long, and returns it. */
export function grow(sweep: Sweep, length: number): Float64Array {
  const old = sweep.numbers, most = Math.floor(settings.limit / 8);
  try {
    if (length <= most) sweep.numbers = new Float64Array(Math.min(Math.max(length, 2 * old.length, 256), most));
  } catch {
    // The machine has less than the limit, which is reported just as well below.
  }
  if (sweep.numbers === old) tapeLimit(8 * old.length);
  if (settings.meter) sweep.numbers.fill(UNUSED);
  sweep.numbers.set(old);
  return sweep.numbers;
}

/** Called now and then as the tape of objects, or a log, reaches `count` entries. */
export function checkRoom(count: number, bytesEach = OBJECT_BYTES): void {
  if (count * bytesEach > settings.limit) tapeLimit(settings.limit);
}

/** Memory that a checkpointed loop holds beside the tape. */
export function notePeak(bytes: () => number): void {
  const { meter } = settings;
  if (meter) meter.extra = Math.max(meter.extra, bytes());
}
