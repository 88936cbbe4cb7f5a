// Spread and rest.

export function append(out: List, source: Value): void {
  for (const element of source) out[$count(out)] = element;
}

export function rest(list: List, start: number): List {
  const out = [];
  for (let i = start, n = $count(list); i < n; i++) out[i - start] = list[i];
  return out;
}

export function copyFields(out: Value, source: Value): void {
  const keys = $spreadKeys(source);
  for (let i = 0, n = $count(keys); i < n; i++) out[keys[i]] = source[keys[i]];
}

export function otherFields(source: Value, taken: List): Value {
  const out: Value = {}, keys = $spreadKeys(source);
  for (let i = 0, n = $count(keys); i < n; i++) {
    let isTaken = false;
    for (let j = 0, m = $count(taken); j < m; j++) isTaken ||= (typeof taken[j] === 'symbol' ? taken[j] : `${taken[j]}`) === keys[i];
    if (!isTaken) out[keys[i]] = source[keys[i]];
  }
  return out;
}
