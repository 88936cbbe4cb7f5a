import { badOption } from '../errors.ts';

/** One thing to do in a schedule. State `n` is the one before step `n`, so state 0 is the first. */
export type RevolveAction =
  /** Run the steps from `from` up to `to`, without a tape. */
  | { type: 'advance'; from: number; to: number }
  /**
   * - `store`: keep the current state, which is state `step`, in `slot`.
   * - `restore`: go back to that state. `release`: forget it.
   */
  | { type: 'store' | 'restore' | 'release'; step: number; slot: number }
  /** Run this one step with a tape, and then its adjoint. */
  | { type: 'reverse'; step: number };

/** How far to advance before the next snapshot, by Griewank and Walther's binomial rule. */
function stride(steps: number, snapshots: number): number {
  // With r repetitions, c snapshots reach C(c + r, c) steps. These are the reaches of c and c - 1 snapshots at r - 1.
  let all = 1, fewer = 1;
  for (let r = 1; (all * (snapshots + r)) / r < steps; r++) [all, fewer] = [(all * (snapshots + r)) / r, (fewer * (snapshots - 1 + r)) / r];
  return Math.min(all, steps - fewer);
}

function* schedule(steps: number, snapshots: number): Generator<RevolveAction, void> {
  const stored = [0];
  if (steps > 0) yield { type: 'store', step: 0, slot: 0 };
  for (let end = steps, isCurrent = true; end > 0;) {
    const slot = stored.length - 1, from = stored[slot], to = end - from > 1 ? from + stride(end - from, snapshots - slot) : from;
    if (!isCurrent) yield { type: 'restore', step: from, slot };
    if (to > from) yield { type: 'advance', from, to };
    isCurrent = to < end - 1;
    yield isCurrent ? { type: 'store', step: to, slot: stored.push(to) - 1 } : { type: 'reverse', step: --end };
    if (end === from) yield { type: 'release', step: stored.pop()!, slot };
  }
}

/** The schedule that reverses `steps` steps with the fewest repeats, holding at most `snapshots` states, the first included. */
export function revolve(steps: number, snapshots: number): Generator<RevolveAction, void> {
  if (!Number.isSafeInteger(steps) || steps < 0) badOption('revolve', 'steps', steps, 'a whole number');
  if (!Number.isSafeInteger(snapshots) || snapshots < 1) badOption('revolve', 'snapshots', snapshots, 'a whole number, at least 1');
  return schedule(steps, snapshots);
}
