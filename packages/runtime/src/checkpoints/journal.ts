// A journal holds what objects contained at one moment, copied just before each is first changed.
import { lostInReplay } from '../errors.ts';
import { type Holder, isTyped, type Typed } from '../values.ts';

/** A variable or a private field, which only compiled code can reach. */
export interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

export class Hidden {
  readonly slot: Slot;

  constructor(slot: Slot) {
    this.slot = slot;
  }
}

const dataOf = (object: object): [PropertyKey, unknown][] =>
  Reflect.ownKeys(object).flatMap((key) => {
    const field = Object.getOwnPropertyDescriptor(object, key)!;
    return 'value' in field && (field.enumerable || field.writable) ? [[key, field.value] as [PropertyKey, unknown]] : [];
  });

/** Copies of Float64Arrays that are no longer needed, by length. */
export type Spares = Map<number, Typed[]>;

function copyOf(target: object, spares: Spares): unknown {
  const spare = target instanceof Float64Array ? spares.get(target.length)?.pop() : undefined;
  if (spare) return (spare.set(target as Typed), spare);
  if (isTyped(target)) return Float64Array.prototype.slice.call(target);
  if (Array.isArray(target)) return Array.prototype.slice.call(target);
  return target instanceof Hidden ? target.slot.get() : target instanceof Map || target instanceof Set ? [...target] : dataOf(target);
}

function restoreArray(target: unknown[], copy: unknown[]): void {
  if (Object.isFrozen(target) && (target.length !== copy.length || copy.some((item, i) => !Object.is(item, target[i])))) lostInReplay('@checkpoint');
  if (target.length !== copy.length) target.length = copy.length;
  for (let i = 0; i < copy.length; i++) {
    if (copy[i] === undefined && !(i in copy)) delete target[i];
    else if (!Object.is(target[i], copy[i]) || !(i in target)) target[i] = copy[i];
  }
}

function restoreObject(target: Holder, copy: [PropertyKey, unknown][]): void {
  const now = dataOf(target), kept = now.findIndex(([key], i) => key !== copy[i]?.[0]);
  // Keys come back in their old order.
  for (const [key] of kept < 0 ? [] : now.slice(kept)) Reflect.deleteProperty(target, key);
  for (const [key, value] of copy) {
    const field = Object.hasOwn(target, key) ? { value } : { value, writable: true, enumerable: true, configurable: true };
    if (!Reflect.defineProperty(target, key, field)) lostInReplay('@checkpoint');
  }
}

function restore(target: object, copy: unknown): void {
  if (isTyped(target)) target.set(copy as Typed);
  else if (Array.isArray(target)) restoreArray(target, copy as unknown[]);
  else if (target instanceof Hidden) target.slot.set(copy);
  else if (target instanceof Map || target instanceof Set) {
    const old = (copy as unknown[]).flat(+(target instanceof Map)), now = [...target].flat(+(target instanceof Map));
    // An iterator that is under way would start again after `clear`.
    if (old.length === now.length && old.every((item, i) => Object.is(item, now[i]))) return;
    target.clear();
    for (const item of copy as [unknown, unknown][]) void (target instanceof Map ? target.set(item[0], item[1]) : target.add(item));
  } else restoreObject(target as Holder, copy as [PropertyKey, unknown][]);
}

export class Journal {
  /** The number of objects that the loop had made by this moment. Later ones need no copy. */
  readonly births: number;
  readonly copies = new Map<object, unknown>();
  readonly #spares: Spares;

  constructor(births: number, spares: Spares) {
    this.births = births;
    this.#spares = spares;
  }

  get bytes(): number {
    return [...this.copies.values()].reduce<number>((sum, copy) => sum + 8 * (isTyped(copy) || Array.isArray(copy) ? copy.length : 1), 0);
  }

  save(target: object): void {
    if (!this.copies.has(target)) this.copies.set(target, copyOf(target, this.#spares));
  }

  /** The latest copy goes first, since views of one buffer may have been copied at different times. */
  undo(beforeChange?: (target: object) => void): void {
    for (const target of [...this.copies.keys()].reverse()) {
      beforeChange?.(target);
      restore(target, this.copies.get(target));
    }
  }

  /** Hands what `earlier` lacks and needs over to it. */
  mergeInto(earlier: Journal, needs: (target: object) => boolean): void {
    for (const [target, copy] of this.copies) {
      if (!earlier.copies.has(target) && needs(target)) earlier.copies.set(target, copy);
      else if (copy instanceof Float64Array) (this.#spares.get(copy.length) ?? this.#spares.set(copy.length, []).get(copy.length)!).push(copy);
    }
  }
}
