// The ways to make an array or typed array.

export function array(...items: List): List {
  return items.length === 1 && typeof items[0] === 'number' ? $newArray(items[0]) : items;
}

export function arrayOf(...items: List): List {
  return items;
}

const isIterable = (source: Value): boolean => source[Symbol.iterator] != null;

export function arrayFrom(source: Value, change: Value, self: Value): List {
  const out: List = [];
  if (Array.isArray(source) || $isTyped(source) || !isIterable(source)) {
    for (let i = 0, n = $integer(source.length); i < n; i++) out[i] = change === undefined ? source[i] : change.call(self, source[i], i);
  } else for (const element of source) out[$count(out)] = change === undefined ? element : change.call(self, element, $count(out));
  return out;
}

const listFrom = (source: Value): List => (Array.isArray(source) || $isTyped(source) || !isIterable(source) ? source : [...source]);

export function typedFrom(this: Value, source: Value, change: Value, self: Value): List {
  const list = listFrom(source), n = Math.max($integer(list.length), 0), out = $newSized(this, n);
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
  const isList = typeof source === 'object' && source !== null, list = isList ? listFrom($notBuffer(source)) : undefined;
  const out = $newSized(this, isList ? $integer(list.length) : source);
  if (isList) for (let i = 0, n = $count(out); i < n; i++) out[i] = list[i];
  return out;
}
