// One run of a checkpointed loop. Its first sweep only counts steps; the reverse sweep then follows Revolve's schedule.
import { isPulled } from '../iteration.ts';
import { checkRoom, notePeak, type Sweep } from '../sweep.ts';
import { Journal } from './journal.ts';
import { pinSurvivors, Replay } from './replay.ts';
import { revolve, type RevolveAction } from './revolve.ts';

interface Snapshot {
  state: unknown[];
  journal: Journal;
  births: number;
  position: number;
  logs: boolean;
}

export interface Region {
  /** The loop's variables, and the steps to advance by, which is 0 for a step to reverse. Compiled code uses these two fields. */
  state: unknown[];
  advance: number;
  replay: Replay;
  isOutermost: boolean;
  start: Snapshot;
  steps: number;
  /** A snapshot for every step, where the first sweep took them. */
  noted: Snapshot[];
  kept: Sweep['kept'];
  survivors: Replay['pinned'] | undefined;
  /** The rest are set while it is being reversed. */
  schedule: Iterator<RevolveAction, void> | undefined;
  snapshots: Snapshot[];
  heights: Sweep['recorded'];
  /** The births of the step that was reversed last start here. */
  reversed: number | undefined;
}

function snapshot(replay: Replay, state: unknown[], journal: Journal = new Journal(replay.births, replay.spares)): Snapshot {
  if (replay.journals.at(-1) !== journal) replay.journals.push(journal);
  return { state, journal, births: replay.births, position: replay.finals ? replay.position : replay.log.length, logs: replay.logs };
}

/** `lists` are those that the loop goes on pulling from. */
export function enterRegion(sweep: Sweep, state: unknown[], lists: unknown[]): Region {
  const isOutermost = !sweep.replay, replay = (sweep.replay ??= new Replay()), { kept } = sweep;
  replay.logs ||= lists.some((list) => isPulled(list) && !list.walk);
  const start = snapshot(replay, state, isOutermost ? replay.journals[0] : undefined);
  // The shadows of objects that die inside the loop must not be kept for a later pullback.
  sweep.kept = undefined;
  return { state, advance: 0, replay, isOutermost, start, steps: 0, noted: [], kept, survivors: undefined, schedule: undefined, snapshots: [], heights: undefined, reversed: undefined };
}

export function noteStep(region: Region, state: unknown[]): void {
  checkRoom(region.noted.push(snapshot(region.replay, state, region.start.journal)));
}

/** `shadows` are those of the loop's results. */
export function leaveRegion(sweep: Sweep, region: Region, steps: number, shadows: unknown[]): void {
  const { replay } = region;
  region.steps = steps;
  sweep.kept = region.kept;
  if (!region.isOutermost) return;
  replay.read.clear();
  if (replay.births || sweep.kept) pinSurvivors(sweep, replay, [...shadows, ...sweep.outside?.shadows.values() ?? []]);
  region.survivors = replay.pinned;
  sweep.replay = undefined;
}

function restore(region: Region, { state, journal, births, position, logs }: Snapshot, undoes = true): void {
  if (undoes) journal.undo(region.replay.beforeChange);
  Object.assign(region.replay, { position, logs, births });
  region.state = state;
}

function* backward(steps: number): Generator<RevolveAction, void> {
  for (let step = steps - 1; step >= 0; step--) yield* [{ type: 'restore', step, slot: step }, { type: 'reverse', step }];
}

/** Without a count of snapshots, takes one that grows with the logarithm of the length. */
function begin(sweep: Sweep, region: Region, snapshots: number): void {
  const { replay, steps } = region;
  if (region.isOutermost) Object.assign((sweep.replay = replay), { finals: new Journal(0, replay.spares), pinned: new Map(region.survivors) });
  [region.kept, sweep.kept] = [sweep.kept, undefined];
  region.heights = [sweep.top, sweep.count];
  if (region.isOutermost && sweep.recorded) [sweep.top, sweep.count] = sweep.recorded;
  if (region.isOutermost) replay.abandon = () => finish(sweep, region);
  region.schedule = region.noted.length ? backward(steps) : revolve(steps, Math.min(snapshots || 2 + Math.ceil(2 * Math.log2(steps + 1)), steps + 1));
  restore(region, region.start);
}

function release(replay: Replay): void {
  const journal = replay.journals.pop()!, earlier = replay.journals.at(-1)!;
  journal.mergeInto(earlier, (object) => replay.isOlder(object, earlier));
}

function finish(sweep: Sweep, region: Region): void {
  const { replay } = region;
  region.schedule = undefined;
  sweep.kept = region.kept;
  [sweep.top, sweep.count] = region.heights!;
  if (!region.isOutermost) return release(replay);
  replay.finals!.undo();
  replay.journals.length = 1;
  region.snapshots.length = 0;
  sweep.replay = undefined;
}

/** Does what the schedule says, until that is a step for compiled code to run. False at the end. */
export function nextStep(sweep: Sweep, region: Region, snapshots: number): boolean {
  const { replay, snapshots: stack } = region;
  if (!region.schedule) begin(sweep, region, snapshots);
  for (let number = region.reversed ?? Infinity; replay.pinned.size && number < replay.latest; number++) replay.pinned.delete(number);
  region.reversed = undefined;
  for (let next = region.schedule!.next(); !next.done; next = region.schedule!.next()) {
    const action = next.value;
    if (action.type === 'store') stack.push(action.slot ? snapshot(replay, region.state) : region.start);
    else if (action.type === 'restore') restore(region, region.noted[action.slot] ?? stack[action.slot], !region.noted.length);
    else if (action.type === 'release') {
      if (stack.pop() !== region.start) release(replay);
    } else {
      region.advance = action.type === 'advance' ? action.to - action.from : 0;
      if (!region.advance) region.reversed = replay.births;
      if (!region.advance && region.isOutermost) replay.latest = replay.births;
      notePeak(() => replay.journals.reduce((bytes, journal) => bytes + journal.bytes, 8 * (replay.log.length + (stack.length + region.noted.length) * region.state.length)));
      return true;
    }
  }
  finish(sweep, region);
  return false;
}
