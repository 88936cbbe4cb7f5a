// Methods that change an array or typed array.
import { sortedOrder } from './order.ts';
import { position } from './positions.ts';

export function push(this: List, ...items: List): number {
  const start = $count(this), n = $count(items);
  if (n === 1) this[start] = items[0];
  else for (let i = 0; i < n; i++) this[start + i] = items[i];
  return start + n;
}

export function pop(this: List): Value {
  const n = $count(this), last = this[n - 1];
  if (n > 0) this.length = n - 1;
  return last;
}

function moveOne(list: List, from: number, to: number): void {
  if (from in list) list[to] = list[from];
  else delete list[to];
}

function move(list: List, from: number, to: number, count: number): void {
  if (from > to) for (let i = 0; i < count; i++) moveOne(list, from + i, to + i);
  else if (from < to) for (let i = count - 1; i >= 0; i--) moveOne(list, from + i, to + i);
}

export function shift(this: List): Value {
  const n = $count(this), first = this[0];
  move(this, 1, 0, n - 1);
  if (n > 0) this.length = n - 1;
  return first;
}

export function unshift(this: List, ...items: List): number {
  const n = $count(this), added = $count(items);
  move(this, 0, added, n);
  for (let i = 0; i < added; i++) this[i] = items[i];
  return n + added;
}

export function splice(this: List, ...args: List): List {
  const n = $count(this), given = $count(args), start = position(args[0], n, 0), added = Math.max(given - 2, 0);
  const removed = given === 0 ? 0 : given === 1 ? n - start : Math.min(Math.max($integer(args[1]), 0), n - start), out = $newLike(this, removed);
  for (let i = 0; i < removed; i++) if (start + i in this) out[i] = this[start + i];
  move(this, start + removed, start + added, n - start - removed);
  for (let i = 0; i < added; i++) this[start + i] = args[i + 2];
  this.length = n - removed + added;
  return out;
}

export function copyWithin(this: List, target: Value, from: Value, end: Value): List {
  const n = $count(this), to = position(target, n, 0), start = position(from, n, 0);
  move(this, start, to, Math.min(position(end, n, n) - start, n - to));
  return this;
}

export function fill(this: List, value: Value, from: Value, to: Value): List {
  const n = $count(this);
  for (let i = position(from, n, 0), end = position(to, n, n); i < end; i++) this[i] = value;
  return this;
}

export function reverse(this: List): List {
  for (let low = 0, high = $count(this) - 1; low < high; low++, high--) {
    const hasLow = low in this, element = this[low];
    moveOne(this, high, low);
    if (hasLow) this[high] = element;
    else delete this[high];
  }
  return this;
}

export function sort(this: List, compare: Value): List {
  const elements: List = [], n = $count(this);
  for (let i = 0; i < n; i++) if (i in this) elements[$count(elements)] = this[i];
  const order = compare === undefined ? $sortedPositions(elements, $isTyped(this)) : sortedOrder(elements, compare);
  for (let i = 0; i < n; i++) {
    if (i < $count(order)) this[i] = elements[order[i]];
    else delete this[i];
  }
  return this;
}

export function set(this: List, source: List, offset: Value): void {
  const n = $count(source), start = $integer(offset);
  if (start < 0 || start + n > $count(this)) throw new RangeError('offset is out of bounds');
  if ($sharesMemory(this, source)) {
    const copy = [];
    for (let i = 0; i < n; i++) copy[i] = source[i];
    for (let i = 0; i < n; i++) this[start + i] = copy[i];
  } else for (let i = 0; i < n; i++) this[start + i] = source[i];
}
