export const vector = (n, entry) => Float64Array.from({ length: n }, (_, i) => entry(i));

export const largest = (v) => v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

export const distance = (a, b) => largest(a.map((entry, i) => entry - b[i]));

/** Park and Miller's generator, on (−1, 1). */
export const random = (seed) => () => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1;

/** The map whose row i has the [column, entry] pairs `row(i)`. Columns out of range are dropped. */
export function sparse(size, row) {
  const entries = Array.from({ length: size }, (_, i) => row(i).filter(([j]) => j >= 0 && j < size).map((pair) => [i, ...pair])).flat();
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(entries, (entry) => entry[k]));
  const values = Float64Array.from(entries, (entry) => entry[2]);
  const multiply = (to, from) => (v) => {
    const result = new Float64Array(size);
    for (let k = 0; k < values.length; k++) result[to[k]] += values[k] * v[from[k]];
    return result;
  };
  return { size, apply: multiply(rows, columns), applyTransposed: multiply(columns, rows) };
}

export const dense = (rows) => sparse(rows.length, (i) => Array.from(rows[i], (entry, j) => [j, entry]));

export const tridiagonal = (n, below, middle, above) => sparse(n, (i) => [[i - 1, below], [i, middle], [i + 1, above]]);

/** The five-point Laplacian on a square grid, with centred convection at the given cell Péclet number. */
export const grid = (side, peclet = 0) => sparse(side * side, (i) => [
  [i, 4], [i - side, -1 - peclet], [i + side, peclet - 1],
  [i % side > 0 ? i - 1 : -1, -1 - peclet], [i % side < side - 1 ? i + 1 : -1, peclet - 1],
]);
