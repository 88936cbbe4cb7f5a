// Many lists of integers in two arrays, as in the rows of a sparse matrix.

/** List `i` is the items from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

export const listAt = ({ starts, items }: Lists, i: number): Int32Array => items.subarray(starts[i], starts[i + 1]);

export function indices(length: number): Int32Array {
  const found = new Int32Array(length);
  for (let i = 0; i < length; i++) found[i] = i;
  return found;
}

/** `table[key]` for each key. */
export function lookUp(table: ArrayLike<number>, keys: Int32Array): Int32Array {
  const found = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) found[i] = table[keys[i]];
  return found;
}

/** For each key below `count`, the positions that have it, in ascending order. Negative keys are left out. */
export function positionsBy(keys: Int32Array, count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const items = new Int32Array(starts[count]), next = starts.slice();
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
  return { starts, items };
}

/** For each item, the list that it is in. */
export function ownersOf({ starts, items }: Lists): Int32Array {
  const owners = new Int32Array(items.length);
  for (let i = 0; i + 1 < starts.length; i++) for (let k = starts[i]; k < starts[i + 1]; k++) owners[k] = i;
  return owners;
}

/** For each key below `count`, the values that stand beside it. */
export function valuesBy(keys: Int32Array, count: number, values: Int32Array): Lists {
  const { starts, items } = positionsBy(keys, count);
  return { starts, items: lookUp(values, items) };
}

export const transposed = (lists: Lists, width: number): Lists => valuesBy(lists.items, width, ownersOf(lists));

export const lengthsOf = ({ starts }: Lists): Int32Array => starts.subarray(1).map((end, i) => end - starts[i]);

/** Writes the union of two ascending ranges to `to` at `at`, and returns where it ends. */
export function merge(from: Int32Array, a: number, aEnd: number, other: Int32Array, b: number, bEnd: number, to: Int32Array, at: number): number {
  while (a < aEnd && b < bEnd) {
    const x = from[a], y = other[b];
    to[at++] = x < y ? x : y;
    if (x <= y) a++;
    if (y <= x) b++;
  }
  while (a < aEnd) to[at++] = from[a++];
  while (b < bEnd) to[at++] = other[b++];
  return at;
}

/** The union of a square pattern and its transpose. */
export function symmetric(rows: Lists): Lists {
  const size = rows.starts.length - 1, columns = transposed(rows, size), starts = new Int32Array(size + 1), items = new Int32Array(2 * rows.items.length);
  for (let i = 0; i < size; i++) starts[i + 1] = merge(rows.items, rows.starts[i], rows.starts[i + 1], columns.items, columns.starts[i], columns.starts[i + 1], items, starts[i]);
  return { starts, items: items.slice(0, starts[size]) };
}
