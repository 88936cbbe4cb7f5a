// Where a function writes nothing to its argument, a direction of exactly that shape can be its shadow, with no copy.
import { type Holder, isFloat64, isObject } from '../values.ts';
import { isBare } from './plain.ts';

/** The objects of each tree that has been met, breadth first. They are compared with the tree on each use. */
const trees = /* @__PURE__ */ new WeakMap<object, Holder[]>();

function hasOnlyFields(object: Holder): boolean {
  if (Array.isArray(object)) return Object.getPrototypeOf(object) === Array.prototype;
  const isField = (key: string): boolean => {
    const field = Object.getOwnPropertyDescriptor(object, key)!;
    return field.enumerable! && 'value' in field && key !== 'ownerDocument';
  };
  return isBare(Object.getPrototypeOf(object)) && Object.getOwnPropertyNames(object).every(isField);
}

/** Undefined unless `root` is made of arrays, Float64Arrays and objects with fields alone, of which none is reached twice or shares a buffer. */
function survey(root: Holder): Holder[] | undefined {
  const objects = [root], seen = new Set<unknown>();
  for (const object of objects) {
    const isTyped = isFloat64(object);
    if (seen.size === seen.add(isTyped ? object.buffer : object).size || !(isTyped || hasOnlyFields(object))) return undefined;
    if (!isTyped) for (const value of Array.isArray(object) ? object : Object.values(object)) if (isObject(value)) objects.push(value);
  }
  trees.set(root, objects);
  return objects;
}

const isLeaf = (value: unknown): boolean => typeof value !== 'number' && !isObject(value);

function match(sources: Holder[] | undefined, twins: Holder[] | undefined): boolean {
  if (!sources || sources.length !== twins?.length) return false;
  let next = 1;
  const fits = (value: unknown, cell: unknown): boolean => (isObject(value) ? value === sources[next] && cell === twins[next++] : isLeaf(value) && isLeaf(cell));
  for (let i = 0; i < next; i++) {
    const source = sources[i], twin = twins[i];
    if (Array.isArray(source)) {
      if (!Array.isArray(twin) || source.length !== twin.length) return false;
      for (let k = 0; k < source.length; k++) if (!(typeof source[k] === 'number' ? typeof twin[k] === 'number' : fits(source[k], twin[k]))) return false;
    } else if (source instanceof Float64Array) {
      if (!(twin instanceof Float64Array) || source.length !== twin.length) return false;
    } else {
      if (Array.isArray(twin) || twin instanceof Float64Array) return false;
      for (const key in source) if (!(typeof source[key] === 'number' ? typeof twin[key] === 'number' : fits(source[key], twin[key]))) return false;
    }
  }
  return true;
}

export function isOwnShadow(x: unknown, direction: unknown): boolean {
  if (!isObject(x) || !isObject(direction)) return typeof x === 'number' && typeof direction === 'number';
  if (isFloat64(x)) return isFloat64(direction) && x.length === direction.length;
  if (Array.isArray(x) && typeof x[0] === 'number' && match([x as unknown as Holder], [direction])) return true;
  const sources = trees.get(x), twins = trees.get(direction);
  return match(sources ?? survey(x), twins ?? survey(direction)) || (!!(sources ?? twins) && match(survey(x), survey(direction)));
}
