// Methods of arrays and typed arrays that make no new list.
import { isPresent } from './positions.ts';

export function at(this: List, given: Value): Value {
  const index = $integer(given);
  return this[index < 0 ? index + $count(this) : index];
}

export function forEach(this: List, visit: Callback, self: Value): void {
  for (let i = 0, n = $count(this); i < n; i++) {
    const element = this[i];
    if (isPresent(this, i, element)) visit.call(self, element, i, this);
  }
}

function fold(list: List, combine: Callback, initial: List, start: number, step: number): Value {
  let index = start, left = $count(list), total = initial[0];
  if (initial.length === 0) {
    for (; left > 0 && !(index in list); left--) index += step;
    if (left === 0) throw $typeError('Reduce of empty array with no initial value');
    total = list[index];
    index += step;
    left--;
  }
  for (let k = 0; k < left; k++, index += step) {
    const element = list[index];
    if (isPresent(list, index, element)) total = combine(total, element, index, list);
  }
  return total;
}

export function reduce(this: List, combine: Callback, ...initial: List): Value {
  return fold(this, combine, initial, 0, 1);
}

export function reduceRight(this: List, combine: Callback, ...initial: List): Value {
  return fold(this, combine, initial, $count(this) - 1, -1);
}

export function find(this: List, test: Callback, self: Value): Value {
  for (let i = 0, n = $count(this); i < n; i++) {
    const element = this[i];
    if (test.call(self, element, i, this)) return element;
  }
  return undefined;
}

export function findLast(this: List, test: Callback, self: Value): Value {
  for (let i = $count(this) - 1; i >= 0; i--) {
    const element = this[i];
    if (test.call(self, element, i, this)) return element;
  }
  return undefined;
}

export function findIndex(this: List, test: Callback, self: Value): number {
  for (let i = 0, n = $count(this); i < n; i++) if (test.call(self, this[i], i, this)) return i;
  return -1;
}

export function findLastIndex(this: List, test: Callback, self: Value): number {
  for (let i = $count(this) - 1; i >= 0; i--) if (test.call(self, this[i], i, this)) return i;
  return -1;
}

export function some(this: List, test: Callback, self: Value): boolean {
  for (let i = 0, n = $count(this); i < n; i++) if (i in this && test.call(self, this[i], i, this)) return true;
  return false;
}

export function every(this: List, test: Callback, self: Value): boolean {
  for (let i = 0, n = $count(this); i < n; i++) if (i in this && !test.call(self, this[i], i, this)) return false;
  return true;
}

export function subarray(this: List, start: Value, end: Value): List {
  return $subarray(this, start, end);
}

export function keys(this: List): Iterable<Value> {
  return $walk(this, 'keys');
}

export function values(this: List): Iterable<Value> {
  return $walk(this, 'values');
}

export function entries(this: List): Iterable<Value> {
  return $walk(this, 'entries');
}
