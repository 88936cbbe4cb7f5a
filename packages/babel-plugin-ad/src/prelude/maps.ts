// The methods of Map.

export function get(this: Value, key: Value): Value {
  return $getEntry(this, key);
}

export function set(this: Value, key: Value, value: Value): Value {
  if (!$has(this, key)) $setKey(this, key, key);
  $setEntry(this, key, value);
  return this;
}

function remove(this: Value, key: Value): boolean {
  return $removeEntry(this, key);
}

export function clear(this: Value): void {
  $removeEntries(this);
}

export function forEach(this: Value, visit: Callback, self: Value): void {
  for (const [key, value] of $walk(this, 'entries')) visit.call(self, value, key, this);
}

export { remove as delete };
export { entries, keys, values } from './reading.ts';
