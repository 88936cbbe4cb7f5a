// Compiled loops read every iterable by index. An array is its own list; anything else is pulled
// into a list one element at a time, so an iterator runs exactly when it would have.
import { hiddenCollection } from './errors.ts';
import { entryShadow } from './shadows/create.ts';
import { hasOwnShadow } from './shadows/outside.ts';
import type { Sweep } from './sweep.ts';
import { type Holder, isCollection, isObject, isTyped } from './values.ts';

type Method = 'keys' | 'values' | 'entries';

/** What `source[method]()` gives, and which also tells the key that each element came from. */
interface Walk extends IterableIterator<unknown> {
  source: Map<unknown, unknown>;
  method: Method;
  key?: unknown;
}

class Pulled {
  [index: number]: unknown;
  length = 0;
  readonly source: unknown;
  iterator: Iterator<unknown> | undefined;
  /** Set for a built-in iterator, with the key of each element. */
  readonly walk: Walk | undefined;
  readonly keys: unknown[] = [];
  /** Runs before each step of any other iterator. */
  check: (() => void) | undefined;

  constructor(source: unknown, iterator: Iterator<unknown>) {
    this.source = source;
    this.iterator = iterator;
    this.walk = isWalk(iterator) ? iterator : undefined;
  }
}

const walks = /* @__PURE__ */ new WeakSet<object>();

export const isWalk = (value: object): value is Walk => walks.has(value);
export const isPulled = (value: unknown): value is Pulled => value instanceof Pulled;

export function walk(source: Map<unknown, unknown>, method: Method, entries: Iterator<[unknown, unknown]> = source.entries()): Walk {
  const result: Walk = Object.create(Object.getPrototypeOf(Object.getPrototypeOf(entries)));
  walks.add(result);
  return Object.assign(result, {
    source, method,
    next(): IteratorResult<unknown> {
      const step = entries.next();
      if (step.done) return step;
      result.key = step.value[0];
      return { done: false, value: method === 'entries' ? step.value : step.value[method === 'keys' ? 0 : 1] };
    },
  });
}

/** Anything else with a length is gone through as an array would be. */
export const iterable = (source: Iterable<unknown>): Iterable<unknown> => (source[Symbol.iterator] != null ? source : walk(source as never, 'values', Array.prototype.entries.call(source)));

function iteratorOf(source: Iterable<unknown>): Iterator<unknown> {
  const method = source[Symbol.iterator];
  return method === Map.prototype.entries ? walk(source as never, 'entries') : method === Set.prototype.values ? walk(source as never, 'values') : source[Symbol.iterator]();
}

/** With `count`, takes that many elements at once and closes the iterator, as destructuring does. */
export function listOf(source: Iterable<unknown>, count?: number): unknown {
  if (source instanceof Float64Array || (Array.isArray(source) ? source[Symbol.iterator] === Array.prototype.values : isTyped(source))) return source;
  const list = new Pulled(source, iteratorOf(source));
  if (count === undefined) return list;
  while (list.length < count && pull(list));
  closeList(list);
  return list;
}

/** Adds the next element, if there is one. */
export function pull(list: Pulled): boolean {
  const { iterator } = list;
  if (!iterator) return false;
  list.check?.();
  list.iterator = undefined;
  const step = iterator.next();
  if (step.done) return false;
  list.iterator = iterator;
  list.keys.push(list.walk?.key);
  list[list.length++] = step.value;
  return true;
}

export function closeList(list: Pulled): void {
  const { iterator } = list;
  if (!iterator) return;
  list.iterator = undefined;
  iterator.return?.();
}

export const givesPairs = (list: Pulled): boolean => list.walk?.method === 'entries';

type Cell = [holder: Holder | undefined, key: PropertyKey];

/** A shadow whose cells are those of other shadows. */
const forwarding = (cellAt: (index: number) => Cell): Holder => new Proxy({}, {
  get(_, key) {
    const [holder, at] = typeof key === 'string' && /^\d+$/.test(key) ? cellAt(+key) : [];
    return holder?.[at!];
  },
  set(_, key, value) {
    const [holder, at] = cellAt(Number(key));
    if (holder) holder[at] = value;
    return true;
  },
});

/** The shadow of a pulled list. Code that is `strict` may keep an element for long, which the shadow of a pair does not allow. */
export function listShadow(sweep: Sweep, list: Pulled, shadow: Holder | undefined, strict: boolean, site: string): unknown {
  const { walk: from, source, keys } = list, isOwn = hasOwnShadow(sweep, source, shadow);
  if (!from) {
    list.check = () => { if (typeof source !== 'string' && (isOwn || sweep.outside?.exposed)) hiddenCollection(site, source); };
    return list.check();
  }
  if (!isObject(shadow)) return undefined;
  const cell = (index: number, side: number): Cell => {
    if (index >= keys.length) return [undefined, 0];
    if (!isCollection(from.source)) return [side ? shadow : undefined, keys[index] as number];
    return [entryShadow(sweep, shadow, keys[index], site) as Holder | undefined, from.source instanceof Set ? 0 : side];
  };
  if (from.method !== 'entries') return forwarding((index) => cell(index, +(from.method === 'values')));
  if (strict && (isOwn || sweep.outside?.exposed)) hiddenCollection(site, from.source);
  return forwarding((index) => [{ 0: forwarding((side) => cell(index, side)) }, 0]);
}
