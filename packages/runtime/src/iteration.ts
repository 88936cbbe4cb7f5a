// Compiled loops read every iterable by index. An array is its own list; anything else is pulled
// into a list one element at a time, so an iterator runs exactly when it would have.
import { hiddenCollection, reusedElement } from './errors.ts';
import { isCollection, isObject } from './values.ts';

class Pulled extends Array<unknown> {
  iterator: Iterator<unknown> | undefined;
  /** The element that `advance` last got. */
  current: unknown;
  seen: Set<unknown> | undefined;
}

const arrayIterator = Array.prototype[Symbol.iterator];
const typedPrototype = /* @__PURE__ */ Object.getPrototypeOf(Float64Array.prototype);

/** The list for `source`, or for `source[method]()`. */
export function listOf(source: Record<PropertyKey, unknown>, method?: 'keys' | 'values' | 'entries'): unknown {
  const key = method ?? Symbol.iterator;
  if (Array.isArray(source) ? source[key as never] === (method ? Array.prototype[method] : arrayIterator) : ArrayBuffer.isView(source) && source[key] === typedPrototype[key]) return source;
  const list = new Pulled();
  list.iterator = ((method ? (source[method] as () => unknown)() : source) as Iterable<unknown>)[Symbol.iterator]();
  if (!isCollection(source)) list.seen = new Set();
  return list;
}

/** Moves the iterator on, and says whether it gave an element. */
export function advance(list: Pulled): boolean {
  const { iterator } = list;
  if (!iterator) return false;
  list.iterator = undefined;
  const step = iterator.next();
  if (step.done) return false;
  list.iterator = iterator;
  list.current = step.value;
  return true;
}

/** Adds the next element, if there is one. With a site, the elements will be read again in the reverse sweep. */
export function pull(list: unknown, site?: string): boolean {
  if (!(list instanceof Pulled) || !advance(list)) return false;
  const { current, seen } = list;
  if (site && seen && isObject(current) && seen.size === seen.add(current).size) reusedElement(site);
  list.push(current);
  return true;
}

/** The key of the Map or Set entry that `advance` last got. */
export function currentKey(list: Pulled, isPair: boolean): unknown {
  return isPair ? (list.current as unknown[])[0] : list.current;
}

export function closeList(list: unknown): void {
  if (list instanceof Pulled) list.iterator?.return?.();
}

/** The shadow of a list. Only an array's elements can be followed without help from compiled code. */
export function listShadow(list: unknown, source: unknown, shadow: unknown, followed: boolean, site: string): unknown {
  if (list === source) return shadow;
  if (isObject(shadow) && !(followed && isCollection(source)) && (shadow instanceof Map ? shadow.size : Object.keys(shadow).length)) hiddenCollection(site, source);
  return [];
}
