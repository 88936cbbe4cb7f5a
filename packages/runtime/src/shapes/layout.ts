// A layout is a record of a value's structure, taken before a function can change it.
import { type Holder, isCollection, isList, isObject, isTyped } from '../values.ts';

/** One object in a layout. */
export interface Part {
  source: Holder;
  /** Empty for a typed array. A Set's are positions. */
  keys: unknown[];
  /** The length of a list. */
  length: unknown;
  /** What each key held. */
  values: unknown[];
  /** The part under each key, where it held an object. */
  children: (Part | undefined)[];
  /** Its place in the layout, and the first way in which it was reached. */
  index: number;
  parent: Part | undefined;
  key: unknown;
}

/** The root comes first, and a parent before its children. */
export type Layout = Part[];

/** Whether the walk goes inside `value`. Dates, buffers, DOM nodes and the like are leaves. */
export const isContainer = (value: unknown): value is Holder =>
  isObject(value) && (Array.isArray(value) || isTyped(value) || isCollection(value)
    || !(value instanceof Date || value instanceof RegExp || value instanceof ArrayBuffer || value instanceof DataView || 'ownerDocument' in value));

export const get = (holder: Holder, key: unknown): unknown => (holder instanceof Map ? holder.get(key) : holder[key as string]);

export function set(holder: Holder, key: unknown, value: unknown): void {
  if (holder instanceof Map) holder.set(key, value);
  else if (key === '__proto__') Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
  else holder[key as string] = value;
}

export function keysOf(source: Holder): unknown[] {
  if (isTyped(source)) return [];
  if (source instanceof Map) return [...source.keys()];
  if (Array.isArray(source)) return Object.values(source).length === source.length ? [...source.keys()] : Object.keys(source);
  // An accessor is code, not data, and reading it could have an effect.
  return Object.keys(source).filter((key) => 'value' in Object.getOwnPropertyDescriptor(source, key)!);
}

/** With `known`, an object that is reached twice is one part; without, `root` must have no cycle. */
export function layoutOf(root: unknown[], known?: Map<unknown, Part>): Layout {
  const layout: Layout = [];
  const visit = (source: Holder, parent?: Part, key?: unknown): Part => {
    let part = known?.get(source);
    if (!part) {
      layout.push((part = { source, length: isList(source) && source.length, keys: [], values: [], children: [], index: layout.length, parent, key }));
      known?.set(source, part);
    }
    return part;
  };
  visit(root as unknown as Holder);
  for (const part of layout) {
    const { source } = part, members = source instanceof Set ? [...source] : undefined;
    part.keys = members ? [...members.keys()] : keysOf(source);
    part.values = members ?? part.keys.map((key) => get(source, key));
    part.children = part.values.map((value, i) => (isContainer(value) ? visit(value, part, part.keys[i]) : undefined));
  }
  return layout;
}

/** A Set cannot hold a derivative for each of its numbers, so they are constants. */
export const holdsNumber = (part: Part, i: number): boolean => typeof part.values[i] === 'number' && !(part.source instanceof Set);

/** The way from the root to `part[key]`, as code. The root's own keys are given names by the caller. */
export function pathTo(part: Part, key: unknown, names: (key: number) => string): string {
  if (!part.parent) return names(+(key as number));
  const step = typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${String(key)}]`;
  return pathTo(part.parent, part.key, names) + step;
}
