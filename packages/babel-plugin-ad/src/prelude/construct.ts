// The ways to make an array or typed array.

export function array(...items: List): List {
  return items.length === 1 && typeof items[0] === 'number' ? $newArray(items[0]) : items;
}

export function arrayOf(...items: List): List {
  return items;
}

export function arrayFrom(source: Value, change: Value, self: Value): List {
  const out: List = [];
  let i = 0;
  for (const element of $iterable(source)) {
    out[i] = change === undefined ? element : change.call(self, element, i);
    i++;
  }
  return out;
}

export function typedFrom(this: Value, source: Value, change: Value, self: Value): List {
  const list = $listOf($iterable(source), Infinity, true), n = $count(list), out = $newSized(this, n);
  for (let i = 0; i < n; i++) out[i] = change === undefined ? list[i] : change.call(self, list[i], i);
  return out;
}

export function typedOf(this: Value, ...items: List): List {
  const n = $count(items), out = $newSized(this, n);
  for (let i = 0; i < n; i++) out[i] = items[i];
  return out;
}

/** `new Float64Array(source)`, for a length or a list. The callee is the type. */
export function typed(this: Value, source: Value): List {
  const isList = typeof source === 'object' && source !== null, list = isList ? $listOf($iterable($notBuffer(source)), Infinity, true) : undefined;
  const n = isList ? $count(list) : 0, out = $newSized(this, isList ? n : source);
  for (let i = 0; i < n; i++) out[i] = list[i];
  return out;
}

/** `Array.from({ length }, change)`, which needs no iterator. */
export function arrayBy(source: Value, change: Value, self: Value): List {
  const out: List = [];
  for (let i = 0, n = $integer(source.length); i < n; i++) out[i] = change === undefined ? source[i] : change.call(self, source[i], i);
  return out;
}

export function typedBy(this: Value, source: Value, change: Value, self: Value): List {
  const n = Math.max($integer(source.length), 0), out = $newSized(this, n);
  for (let i = 0; i < n; i++) out[i] = change === undefined ? source[i] : change.call(self, source[i], i);
  return out;
}
