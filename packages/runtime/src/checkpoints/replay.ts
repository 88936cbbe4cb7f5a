// What lets a checkpointed loop run again as it first did. Objects are rolled back from journals. What cannot be
// repeated, such as a random number, is logged. An object that the loop makes is known in each replay by its number in the order of births.
import { lostInReplay, sharedWrite } from '../errors.ts';
import { isPulled, isWalk, listOf } from '../iteration.ts';
import { accessorsOf, keep, shadowLike } from '../shadows/create.ts';
import { checkRoom, type Sweep } from '../sweep.ts';
import { type Holder, isCollection, isList, isObject, isReference, isTyped } from '../values.ts';
import { Hidden, Journal, type Slot, type Spares } from './journal.ts';

/** The state of one outermost checkpointed loop, which those inside it share. */
export class Replay {
  readonly spares: Spares = new Map();
  journals = [new Journal(0, this.spares)];
  /** Set during the reverse sweep: what objects held before it began. */
  finals: Journal | undefined;
  /** Puts everything back, if the reverse sweep ends in an error. */
  abandon: (() => void) | undefined;
  /** The objects that the first sweep has read, and that only code without source could change. */
  readonly read = new Set<object>();
  /** Code without source has run, so every read of an object that it could reach is logged. Compiled code reads this field. */
  logs = false;
  readonly log: unknown[] = [];
  position = 0;
  births = 0;
  /** The most births since the last step to be reversed began. */
  latest = 0;
  readonly born = new WeakMap<object, { number: number; again: boolean }>();
  /** The shadows of older objects and of views, and by number those of the loop's own that may hold an adjoint. */
  readonly shadows = new WeakMap<object, unknown>();
  pinned = new Map<number, unknown>();
  /** For the first sweep's shadows of its own objects, the number and the shadow to pin if they outlive the loop. */
  readonly owners = new WeakMap<object, [number, unknown]>();
  /** The shadows through which an object could outlive the loop. */
  readonly holders = new Set<unknown>();
  /** The shadows of Maps and Sets that do not outlive the step being reversed. */
  readonly newMaps = new WeakSet<object>();
  readonly hidden = new WeakMap<object, Map<unknown, Hidden>>();
  readonly accessors = new WeakMap<object, PropertyKey[]>();

  isOlder = (object: object, journal: Journal): boolean => {
    const birth = this.born.get(object);
    return !birth || birth.number < journal.births || birth.again !== !!this.finals;
  };

  beforeChange = (object: object): void => { if (!this.born.get(object)?.again) this.finals?.save(object); };
}

/** Called before code without source runs. */
export function startLogging({ replay }: Sweep): void {
  for (const object of replay!.read) replay!.journals[0].save(object);
  replay!.read.clear();
  replay!.logs = true;
}

export function record<Value>(sweep: Sweep, value: Value): Value {
  // V8 cannot grow an array far past 2 ** 26 entries.
  checkRoom(sweep.replay!.log.push(value), 32);
  return value;
}

export const recall = ({ replay }: Sweep): unknown => replay!.log[replay!.position++];

function accessorsIn(replay: Replay, object: object): PropertyKey[] {
  if (isList(object) || isCollection(object) || typeof object === 'function') return [];
  return replay.accessors.get(object) ?? replay.accessors.set(object, accessorsOf(object)).get(object)!;
}

export const hasSetter = ({ replay }: Sweep, object: object, key: PropertyKey): boolean => replay!.logs && accessorsIn(replay!, object).includes(key);

/** Called before an object is read. With `mayChange`, compiled code may write to it later. With `named`, an accessor may run. */
export function willRead(sweep: Sweep, object: unknown, mayChange: boolean, named: boolean): void {
  const replay = sweep.replay!;
  if (!isReference(object) || isPulled(object)) return;
  if (!replay.finals && !replay.born.has(object)) {
    if (mayChange) replay.journals[0].save(object);
    else if (!replay.logs) replay.read.add(object);
  }
  if (named && !replay.logs && accessorsIn(replay, object).length) startLogging(sweep);
}

export function willWrite({ replay }: Sweep, object: unknown): void {
  const journal = replay!.journals.at(-1)!;
  if (!isReference(object)) return;
  replay!.beforeChange(object);
  if (replay!.isOlder(object, journal)) journal.save(object);
}

/** The same for a private field of `owner`, or without one for a variable. */
export function willWriteHidden(sweep: Sweep, get: (owner?: object) => unknown, set: (...args: unknown[]) => void, owner?: object): void {
  willWriteSlot(sweep, owner ?? set, set, { get: () => get(owner), set: (value) => (owner ? set(owner, value) : set(value)) });
}

/** The copy of a list or a collection has its elements alone, so any other field of one is saved by itself. */
export function willWriteKey(sweep: Sweep, object: Holder, key: string): void {
  if (!isList(object) && !isCollection(object)) return;
  const holder = object as Holder;
  willWriteSlot(sweep, holder, key, { get: () => Object.getOwnPropertyDescriptor(holder, key), set: (field) => (field ? Reflect.defineProperty(holder, key, field) : delete holder[key]) });
}

function willWriteSlot(sweep: Sweep, holder: object, key: unknown, slot: Slot): void {
  const { hidden, born } = sweep.replay!, slots = hidden.get(holder) ?? hidden.set(holder, new Map()).get(holder)!;
  if (!slots.has(key)) slots.set(key, new Hidden(slot));
  if (born.has(holder)) born.set(slots.get(key)!, born.get(holder)!);
  willWrite(sweep, slots.get(key));
}

/** An iterator that the loop did not make cannot be started again, so its list is logged. */
export function listOnce(sweep: Sweep, source: Iterable<unknown>, count: number | undefined): unknown {
  const replay = sweep.replay!;
  if (isCollection(source)) willRead(sweep, source, true, false);
  if (isList(source) || isCollection(source) || typeof source === 'string' || (isWalk(source) && replay.born.has(source))) return listOf(source, count);
  startLogging(sweep);
  return replay.finals ? recall(sweep) : record(sweep, listOf(source, count));
}

export function noteBirth({ replay }: Sweep, object: object): object {
  replay!.born.set(object, { number: replay!.births++, again: !!replay!.finals });
  replay!.latest = Math.max(replay!.latest, replay!.births);
  return object;
}

/** The shadow for an object that has just been made: `fresh`, unless later steps have left adjoints in another. */
export function adopt({ replay }: Sweep, object: object, fresh: object): unknown {
  const { number } = replay!.born.get(object)!, { pinned, owners, finals } = replay!;
  if (!finals) owners.set(fresh, [number, fresh]);
  else if (!pinned.has(number)) pinned.set(number, fresh);
  return finals ? pinned.get(number) : fresh;
}

/** Notes the shadow of a view or an iterator, and that it keeps the shadow of its source alive. */
export function adoptView({ replay }: Sweep, view: unknown, shadow: unknown, sourceShadow: unknown): void {
  if (!isReference(view)) return;
  const owner = isObject(sourceShadow) && replay!.owners.get(sourceShadow);
  replay!.shadows.set(view, shadow);
  if (owner && isObject(shadow)) replay!.owners.set(shadow, owner);
}

/** The first sweep notes each object's shadow, since replays do not keep the shadows' own references up to date. */
export function noteShadow({ replay, outside }: Sweep, value: unknown, given: unknown, site: string): void {
  if (!isReference(value) || replay!.born.has(value)) return;
  const { shadows } = replay!, shadow = isObject(given) ? given : undefined;
  // A constant may gain a shadow by lookup part of the way through, which holds no derivative of an input.
  const own = (found: unknown): unknown => (found === outside?.shadows.get(value) ? undefined : found), known = shadows.get(value);
  if (shadows.has(value) && own(known) !== own(shadow)) sharedWrite(site);
  shadows.set(value, shadow ?? known);
}

export function noteHolder({ replay }: Sweep, shadow: unknown): void {
  if (isObject(shadow) && !replay!.owners.has(shadow)) replay!.holders.add(shadow);
}

/** The shadow of a value in a replay. The pairs that an iteration gives are made anew, and have theirs in their list's. */
export function replayedShadow(sweep: Sweep, value: unknown, list: unknown, listShadow: Holder, key: PropertyKey, site: string): unknown {
  if (!isReference(value)) return undefined;
  const { born, shadows, pinned } = sweep.replay!, number = born.get(value)?.number;
  if (shadows.has(value) && !(isPulled(list) && Array.isArray(value) && list.walk?.method === 'entries')) return shadows.get(value);
  if (number === undefined) return isPulled(list) ? listShadow[key] : isTyped(value) || isPulled(value) ? lostInReplay(site) : undefined;
  if (isWalk(value)) lostInReplay(site);
  return pinned.get(number) ?? pinned.set(number, isCollection(value) ? new Map() : shadowLike(sweep, value, site)).get(number);
}

/** Pins the shadows of the loop's own objects that can still be reached from `roots`. */
export function pinSurvivors(sweep: Sweep, replay: Replay, roots: unknown[]): void {
  const found = new Set([...roots, ...replay.holders].filter(isObject));
  for (const shadow of found) {
    const owner = replay.owners.get(shadow);
    if (owner) replay.pinned.set(owner[0], keep(sweep, owner[1]));
    const cells = isTyped(keep(sweep, shadow)) ? [] : shadow instanceof Map ? [...shadow.values()] : Object.values(shadow);
    for (const cell of cells) if (isObject(cell)) found.add(cell);
  }
}
