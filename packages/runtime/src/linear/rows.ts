// Between arrays of rows and flat row-major arrays.

export type TypedVector =
  | Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array | Uint8ClampedArray;

/** A plain or typed array of numbers. */
export type Vector = readonly number[] | TypedVector;

/** An array of rows of one length. */
export type Matrix = readonly Vector[];

/** Below this length, a loop copies a plain row faster than `set` does. */
const SHORT = 24;

/** Copies the rows into `flat` from `start` on, and returns it. */
export function flatten(rows: Matrix, flat: Float64Array, start: number): Float64Array {
  for (let i = 0, at = start; i < rows.length; i++) {
    const row = rows[i];
    const n = row.length;
    if (n < SHORT && Array.isArray(row)) for (let j = 0; j < n; j++) flat[at + j] = row[j];
    else flat.set(row, at);
    at += n;
  }
  return flat;
}

export function plainRows(flat: Float64Array, m: number, n: number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < m; i++) {
    const row = new Array<number>(n);
    let j = 0;
    let at = i * n;
    // Four at a time, because V8 checks both arrays again in every iteration.
    for (; j + 3 < n; j += 4, at += 4) {
      row[j] = flat[at];
      row[j + 1] = flat[at + 1];
      row[j + 2] = flat[at + 2];
      row[j + 3] = flat[at + 3];
    }
    while (j < n) row[j++] = flat[at++];
    rows.push(row);
  }
  return rows;
}

/** Consecutive views of one new array. */
export function typedRows(flat: Float64Array, m: number, n: number): Float64Array[] {
  const { buffer } = flat.slice(0, m * n);
  const rows: Float64Array[] = [];
  for (let i = 0; i < m; i++) rows.push(new Float64Array(buffer, 8 * i * n, n));
  return rows;
}
