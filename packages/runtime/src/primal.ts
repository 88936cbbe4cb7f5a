// Pieces of JavaScript's own behaviour that compiled code needs as functions.
import { notNumber } from './errors.ts';
import { type Holder, isTyped } from './values.ts';

/** An operand with a derivative that turned out not to be a number. Text and objects would drop it unseen. */
export function coerced(value: unknown, site: string): number {
  return value === undefined || value === null || typeof value === 'boolean' ? Number(value) : notNumber(site, value);
}

/** A new array of the kind that `list.map` would make. */
export function arrayLike(list: object, length: number): unknown {
  if (list.constructor === Array) return new Array(length);
  if (list.constructor === Float64Array) return new Float64Array(length);
  return new ((list.constructor as ArrayConstructor | undefined)?.[Symbol.species] ?? Array)(length);
}

/** Whether `method` is the built-in one of that name, on arrays, typed arrays, maps or sets. */
export const isListMethod = (method: unknown, name: string): boolean =>
  method !== undefined && (method === (Array.prototype as unknown as Holder)[name] || method === (Float64Array.prototype as unknown as Holder)[name]);

export const isCollectionMethod = (method: unknown, name: string): boolean =>
  method !== undefined && (method === (Map.prototype as unknown as Holder)[name] || method === (Set.prototype as unknown as Holder)[name]);

export const isTypedType = (type: unknown): boolean => typeof type === 'function' && Object.getPrototypeOf(type) === Object.getPrototypeOf(Float64Array);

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

/** The positions of `length` elements in the order that the engine's own sort would give them. */
export function sortedPositions(values: unknown[], typed: boolean): number[] {
  const order = (a: unknown, b: unknown): number => {
    if (typed) return a !== a ? +(b === b) : b !== b ? -1 : (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : +Object.is(b, -0) - +Object.is(a, -0);
    return a === undefined ? +(b !== undefined) : b === undefined ? -1 : `${a}` < `${b}` ? -1 : +(`${a}` > `${b}`);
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

export function blankInstance(type: new () => object): object {
  blank.active = true;
  try {
    return new type();
  } finally {
    blank.active = false;
  }
}
