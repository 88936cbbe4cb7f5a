import { set } from './maps.ts';
import { add } from './sets.ts';

export function newMap(pairs: Value): Value {
  const map = $newCollection(Map);
  if (pairs != null) for (const [key, value] of pairs) set.call(map, key, value);
  return map;
}

export function newSet(members: Value): Value {
  const collection = $newCollection(Set);
  if (members != null) for (const member of members) add.call(collection, member);
  return collection;
}
