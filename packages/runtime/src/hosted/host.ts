// Calls from compiled code to the runtime's own operators and solvers, which call back the function that they are given.
import type { Outcome } from '../calls.ts';
import { noteBirth } from '../checkpoints/replay.ts';
import { lostInReplay } from '../errors.ts';
import type { Frame } from '../kernels.ts';
import type { Twins } from '../shapes/twins.ts';
import { checkRoom, type Sweep } from '../sweep.ts';
import { thrownInside } from './errors.ts';
import { innerSweep, type Mode, Region } from './region.ts';

/** What compiled code says about one such call. */
export interface HostSite {
  site: string;
  operation(job: Job): [value: unknown, twin: unknown];
  /** Calls `f` with the arguments in `list`, as a trace or with no derivatives. */
  trace(sweep: Sweep, f: unknown, self: unknown, list: unknown[], df: unknown, dself: unknown, dlist: unknown): [unknown, unknown];
  plain?(sweep: Sweep, f: unknown, self: unknown, list: unknown[]): unknown;
  /** Set inside a `try`. */
  catching?: boolean;
}

/** The slots of a hosted call's frame, after the function and its `this`. `EXTRA` is a direction or a cotangent. */
export const LIST = 2, EXTRA = 3, OPTIONS = 4;

export class Job {
  readonly outer: Sweep;
  readonly mode: Mode;
  readonly frame: Frame;
  readonly at: HostSite;
  region: Region | undefined;
  readonly #shadows: Frame;

  constructor(outer: Sweep, mode: Mode, frame: Frame, shadows: Frame, at: HostSite) {
    [this.outer, this.mode, this.frame, this.#shadows, this.at] = [outer, mode, frame, shadows, at];
  }

  get list(): unknown[] {
    return this.frame[LIST] as unknown[];
  }

  /** `positions` are those of the arguments that it differentiates by. */
  open(order: number, positions?: readonly number[]): Region {
    const frame = this.frame.slice(0, OPTIONS);
    return (this.region = new Region(this.outer, this.mode, frame, this.#shadows, this.at.site, order, positions && { list: this.list, positions }));
  }

  /** Without `region`, what the function has captured is constant. */
  trace(sweep: Sweep, list: unknown[], shadow: unknown, region?: Region): [unknown, unknown] {
    return this.at.trace(sweep, this.frame[0], this.frame[1], list, region?.shadows[0], region?.shadows[1], shadow);
  }

  plain(list: unknown[], sweep = innerSweep(this.outer)): unknown {
    return this.at.plain!(sweep, this.frame[0], this.frame[1], list);
  }

  /** Numbers the runtime's own objects as a checkpointed loop numbers those of compiled code. Returns the first, which is their list. */
  born(twins: Twins): unknown[] {
    if (this.outer.replay) for (const twin of twins) noteBirth(this.outer, twin!);
    return twins[0] as unknown as unknown[];
  }
}

/** Whether the function as it was written would have thrown this too. */
const isOrdinary = (error: unknown): boolean => !/ \[[a-z-]+\]$/.test(`${(error as Error)?.message}`) || /^(not-converged|singular-\w+|shape-mismatch)$/.test((error as { code: string }).code);

export function host(sweep: Sweep, mode: Mode, frame: Frame, shadows: Frame, at: HostSite): Outcome {
  const job = new Job(sweep, mode, frame, shadows, at), { replay } = sweep;
  let outcome: Outcome;
  if (replay?.logs && mode === 'forward') lostInReplay(at.site);
  try {
    outcome = [...at.operation(job), false];
  } catch (error) {
    if (!at.catching || !isOrdinary(error)) throw error;
    outcome = job.region && mode !== 'plain' ? thrownInside(at.site, error) : [error, undefined, true];
  }
  // The first sweep of a checkpointed loop keeps no tape.
  if (mode === 'forward' && (!replay || replay.finals)) {
    checkRoom(sweep.count);
    sweep.objects[sweep.count++] = job.region?.reverse;
  }
  return outcome;
}
