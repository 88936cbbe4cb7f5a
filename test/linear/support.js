/** Numbers in (−1, 1) with full mantissas, so that a change in the order of a sum changes its bits. */
export function seeded(seed) {
  let state = seed;
  return () => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
}

export const vector = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));

export const matrix = (m, n, entry) => vector(m, (i) => vector(n, (j) => entry(i, j)));

export const typedRows = (A) => A.map((row) => Float64Array.from(row));

export const plainRows = (A) => A.map((row) => [...row]);

export const flat = (A) => Float64Array.from(plainRows(A).flat());

export const transposed = (A) => matrix(A[0].length, A.length, (i, j) => A[j][i]);

export const inner = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

export const tripleLoop = (A, B) => matrix(A.length, B[0].length, (i, j) => A[i].reduce((sum, value, p) => sum + value * B[p][j], 0));

export const distance = (x, y) => x.reduce((worst, value, i) => Math.max(worst, Math.abs(value - y[i])), 0);

export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
