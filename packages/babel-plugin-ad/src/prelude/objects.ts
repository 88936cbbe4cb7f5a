// The functions of Object that move values.
import { copyFields } from './spread.ts';

export function assign(target: Value, ...sources: List): Value {
  for (let i = 0, n = $count(sources); i < n; i++) copyFields(target, sources[i]);
  return target;
}

export function values(object: Value): List {
  const keys = Object.keys(object), out = [];
  for (let i = 0, n = $count(keys); i < n; i++) out[i] = object[keys[i]];
  return out;
}

export function entries(object: Value): List {
  const keys = Object.keys(object), out = [];
  for (let i = 0, n = $count(keys); i < n; i++) out[i] = [keys[i], object[keys[i]]];
  return out;
}

export function fromEntries(pairs: Value): Value {
  const out: Value = {};
  for (const [key, value] of pairs) out[key] = value;
  return out;
}

export const freeze = (value: Value): Value => $freeze(value);
