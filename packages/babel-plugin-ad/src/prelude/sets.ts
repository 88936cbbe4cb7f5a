// The methods of Set.

export function add(this: Value, member: Value): Value {
  if (!$has(this, member)) $setKey(this, member, member);
  return this;
}

export { clear, delete, entries, forEach, keys, values } from './maps.ts';
