// Pieces of JavaScript's own behaviour that compiled code needs as functions.
import { wholeBuffer } from './errors.ts';
import { type Holder, isObject, isTyped } from './values.ts';

/** What a typed array is made from, where compiled code counts on a new one. */
export const notBuffer = (site: string, source: unknown): unknown => (isObject(source) && /ArrayBuffer$/.test(source[Symbol.toStringTag] as string) ? wholeBuffer(site) : source);

/** A new array of the kind that `list.map` would make. */
export function arrayLike(list: object, length: number): unknown {
  if (list.constructor === Array) return new Array(length);
  if (list.constructor === Float64Array) return new Float64Array(length);
  return new ((list.constructor as ArrayConstructor | undefined)?.[Symbol.species] ?? Array)(length);
}

/** Whether `object[key]` is defined by `prototype`, and not overridden on the way. */
export function definedBy(object: unknown, key: PropertyKey, prototype: object): boolean {
  if (!Object.prototype.isPrototypeOf.call(prototype, object as object)) return false;
  for (let holder = object as object; holder !== prototype; holder = Object.getPrototypeOf(holder)) if (Object.hasOwn(holder, key)) return false;
  return true;
}

/** The keys that spreading copies. */
export const spreadKeys = (value: unknown): PropertyKey[] =>
  Reflect.ownKeys(Object(value)).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key));

/** The keys that `for...in` visits. */
export function enumerate(value: object): string[] {
  const keys = [];
  for (const key in value) keys.push(key);
  return keys;
}

/** The positions of elements in the order that the engine's own sort gives them: by a comparator, or else by whether they are typed. */
export function sortedPositions(values: unknown[], by: boolean | ((a: unknown, b: unknown) => number)): number[] {
  const order = (a: unknown, b: unknown): number => {
    if (by === true) return a !== a ? +(b === b) : b !== b ? -1 : (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : +Object.is(b, -0) - +Object.is(a, -0);
    return a === undefined ? +(b !== undefined) : b === undefined ? -1 : by !== false ? by(a, b) : `${a}` < `${b}` ? -1 : +(`${a}` > `${b}`);
  };
  return Array.from(values, (_, i) => i).sort((i, j) => order(values[i], values[j]));
}

/** Whether writing to `target` could change `source`. */
export const sharesMemory = (target: unknown, source: unknown): boolean => isTyped(target) && isTyped(source) && target.buffer === source.buffer;

/** The error that reading `key` of null or undefined throws. */
export function accessError(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Holder)[key];
  } catch (error) {
    return error;
  }
}

/** True while compiled code makes an instance that has private fields but has run no initialiser. */
export const blank = { active: false };

export function blankInstance(type: new (...args: unknown[]) => object): object {
  blank.active = true;
  try {
    // The constructor returns at once, but its parameters may be patterns.
    return new type(...Array(type.length).fill([]));
  } finally {
    blank.active = false;
  }
}
