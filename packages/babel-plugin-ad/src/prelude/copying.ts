// Methods of arrays and typed arrays that make a new list.
import { sortedOrder } from './order.ts';
import { isPresent, position } from './positions.ts';

export function map(this: List, change: Callback, self: Value): List {
  const n = $count(this), out = $newLike(this, n);
  for (let i = 0; i < n; i++) {
    const element = this[i];
    if (isPresent(this, i, element)) out[i] = change.call(self, element, i, this);
  }
  return out;
}

export function filter(this: List, test: Callback, self: Value): List {
  const kept: List = [];
  for (let i = 0, n = $count(this); i < n; i++) {
    const element = this[i];
    if (isPresent(this, i, element) && test.call(self, element, i, this)) kept[$count(kept)] = element;
  }
  const n = $count(kept), out = $newLike(this, n);
  for (let i = 0; i < n; i++) out[i] = kept[i];
  return out;
}

export function slice(this: List, from: Value, to: Value): List {
  const length = $count(this), start = position(from, length, 0), n = Math.max(position(to, length, length) - start, 0), out = $newLike(this, n);
  for (let i = 0; i < n; i++) {
    const element = this[start + i];
    if (isPresent(this, start + i, element)) out[i] = element;
  }
  return out;
}

/** Appends `item`, or its elements if it is an array. */
function appendFlat(out: List, item: Value, keepsHoles: boolean): void {
  if (!Array.isArray(item)) out[$count(out)] = item;
  else for (let i = 0, n = $count(item); i < n; i++) {
    if (i in item) out[$count(out)] = item[i];
    else if (keepsHoles) out.length = $count(out) + 1;
  }
}

export function concat(this: List, ...items: List): List {
  const out = $newLike(this, 0);
  appendFlat(out, this, true);
  for (let i = 0, n = $count(items); i < n; i++) appendFlat(out, items[i], true);
  return out;
}

export function flatMap(this: List, change: Callback, self: Value): List {
  const out = $newLike(this, 0);
  for (let i = 0, n = $count(this); i < n; i++) if (i in this) appendFlat(out, change.call(self, this[i], i, this), false);
  return out;
}

function flatten(out: List, list: List, depth: number): void {
  for (let i = 0, n = $count(list); i < n; i++) {
    const element = list[i];
    if (depth > 0 && Array.isArray(element)) flatten(out, element, depth - 1);
    else if (isPresent(list, i, element)) out[$count(out)] = element;
  }
}

export function flat(this: List, depth: Value): List {
  const out = $newLike(this, 0);
  if (depth !== undefined) flatten(out, this, $integer(depth));
  else for (let i = 0, n = $count(this); i < n; i++) if (i in this) appendFlat(out, this[i], false);
  return out;
}

export function toReversed(this: List): List {
  const n = $count(this), out = $newLike(this, n);
  for (let i = 0; i < n; i++) out[i] = this[n - 1 - i];
  return out;
}

export function toSorted(this: List, compare: Value): List {
  const order = sortedOrder(this, compare), n = $count(this), out = $newLike(this, n);
  for (let i = 0; i < n; i++) out[i] = this[order[i]];
  return out;
}

export function toSpliced(this: List, ...args: List): List {
  const out = [...this];
  out.splice(...(args as [number]));
  return out;
}

function replaced(this: List, given: Value, value: Value): List {
  const n = $count(this), relative = $integer(given), index = relative < 0 ? relative + n : relative;
  if (index < 0 || index >= n) throw new RangeError(`Invalid index : ${given}`);
  const out = $newLike(this, n);
  for (let i = 0; i < n; i++) out[i] = this[i];
  out[index] = value;
  return out;
}

export { replaced as with };
