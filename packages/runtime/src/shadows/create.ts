// A shadow mirrors one object: a cell holds the derivative of a number, or the shadow of an object.
// A missing cell, or a missing shadow, marks a constant.
import { hiddenAccessor, lostInReplay, notNumber, sizeAsInput } from '../errors.ts';
import type { Sweep } from '../sweep.ts';
import { type Holder, isCollection, isFloats, isObject, isTyped } from '../values.ts';

const accessorsByPrototype = new WeakMap<object, PropertyKey[]>();

const ownAccessors = (object: object): PropertyKey[] =>
  Reflect.ownKeys(object).filter((key) => !('value' in Object.getOwnPropertyDescriptor(object, key)!));

function inheritedAccessors(object: object): PropertyKey[] {
  const prototype = Object.getPrototypeOf(object);
  if (!prototype || prototype === Object.prototype) return [];
  let keys = accessorsByPrototype.get(prototype);
  if (!keys) accessorsByPrototype.set(prototype, (keys = [...ownAccessors(prototype), ...inheritedAccessors(prototype)]));
  return keys;
}

export const accessorsOf = (object: object): PropertyKey[] => [...ownAccessors(object), ...inheritedAccessors(object)];

/** Compiled code takes the length of anything that it also indexes for a constant. */
export function checkSize(shadow: unknown, key: string, site: string): void {
  if (typeof (lengthShadow(shadow) as Holder | undefined)?.[key] === 'number') sizeAsInput(site, key);
}

/** A typed array would convert text or an object to a number, and drop its derivative. */
export function checkStored(target: unknown, value: unknown, site: string): void {
  if (isTyped(target) && (typeof value === 'string' || isObject(value))) notNumber(site, value);
}

/** Refuses to hand a derivative to a setter whose source is not in view. */
export function checkField(object: object, key: PropertyKey, site: string): void {
  for (let holder = object; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    const field = Object.getOwnPropertyDescriptor(holder, key);
    if (field) return field.set && hiddenAccessor(site, key);
  }
}

/**
 * Compiled code treats a property as a field unless it can see the accessor.
 * The shadow throws in its place, so that no load or store pays for a check.
 */
export function trapped(keys: PropertyKey[], site: string, armed: () => unknown = () => true): Holder {
  const shadow = {};
  for (const key of keys) {
    const trap = (): void => { if (armed()) hiddenAccessor(site, key); };
    Object.defineProperty(shadow, key, { get: trap, set: trap, configurable: true });
  }
  return shadow;
}

/** Stands in for the shadow of a constant. It has no cells, and is new each time so that it never gains any. */
export const noShadow = (): object => ({});

export function keep<Shadow>(sweep: Sweep, shadow: Shadow): Shadow {
  sweep.kept?.push(shadow as Holder);
  return shadow;
}

function newMapShadow({ replay }: Sweep): object {
  const shadow = new Map();
  if (replay?.finals) replay.newMaps.add(shadow);
  return shadow;
}

/** The shadow of an object that holds no derivative yet. An integer array's is empty, so it ignores stores. */
export function shadowLike(sweep: Sweep, primal: object, site: string): unknown {
  return keep(sweep,
    primal instanceof Float64Array ? new Float64Array(primal.length)
    : Array.isArray(primal) ? new Array(primal.length)
    : isTyped(primal) ? new Float64Array(isFloats(primal) ? primal.length : 0)
    : isCollection(primal) ? newMapShadow(sweep)
    : primal instanceof ArrayBuffer ? {}
    : trapped(inheritedAccessors(primal), site));
}

/** The shadow of one entry of a Map or Set, as `[key, value]`. */
export function entryShadow(sweep: Sweep, shadow: unknown, key: unknown, site: string): unknown[] | undefined {
  if (!(shadow instanceof Map)) return undefined;
  // Each replay makes its own objects, so as keys they only match within one step.
  if (sweep.replay?.finals && sweep.replay.born.has(key as object) && !sweep.replay.newMaps.has(shadow)) lostInReplay(site);
  let entry = shadow.get(key);
  if (!entry) shadow.set(key, (entry = keep(sweep, [0, 0])));
  return entry;
}

/** The shadow that holds a property called `length`: an array's length is not a cell. */
export const lengthShadow = (shadow: unknown): unknown =>
  typeof shadow !== 'object' || Array.isArray(shadow) || ArrayBuffer.isView(shadow) || shadow instanceof Map ? undefined : shadow;

export function clearNumbers(shadow: Holder): void {
  if (isTyped(shadow)) shadow.fill(0);
  else for (const key of Object.keys(shadow)) if (typeof shadow[key] === 'number') shadow[key] = 0;
}
