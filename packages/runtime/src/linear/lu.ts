// LU factorisation with partial pivoting, and the two solves that share its factors.

/** P·A = L·U. `lu` is row-major, without L's unit diagonal. Step k exchanged rows k and `pivots[k]`. */
export interface Factors {
  n: number;
  lu: Float64Array;
  pivots: Int32Array;
}

/** A pivot below this share of its row and column may be rounding error, and gets the dearer test. */
const SUSPECT = 1e-6;

/**
 * Factors the row-major n×n matrix `a` in place, or gives undefined if it is singular to working precision.
 * A matrix with a NaN or an infinity has factors of NaN.
 */
export function factor(a: Float64Array, n: number): Factors | undefined {
  const pivots = new Int32Array(n);
  const rowSizes = new Float64Array(n);
  const columnSizes = new Float64Array(n);
  if (!measure(a, n, rowSizes, columnSizes)) return { n, lu: a.fill(NaN), pivots: pivots.map((_, k) => k) };

  const isSound = (row: number, k: number): boolean =>
    Math.abs(a[row * n + k]) / rowSizes[row] > SUSPECT * columnSizes[k] || !isRoundingError(a, n, row, k);

  for (let k = 0; k < n; k++) {
    // Weighing by row undoes bad row scaling, but under bad column scaling it can favour an entry that should be zero.
    let row = largest(a, n, k, rowSizes);
    if (!isSound(row, k)) {
      row = largest(a, n, k);
      if (!isSound(row, k)) return undefined;
    }
    pivots[k] = row;
    if (row !== k) {
      swap(rowSizes, k, row);
      for (let j = 0; j < n; j++) swap(a, k * n + j, row * n + j);
    }
    eliminate(a, n, k);
  }
  return { n, lu: a, pivots };
}

/** The x with A·x = b, as a new array. */
export function solveWith({ n, lu, pivots }: Factors, b: Float64Array): Float64Array {
  const x = new Float64Array(b);
  for (let k = 0; k < n; k++) swap(x, k, pivots[k]);
  for (let i = 1; i < n; i++) {
    let rest = x[i];
    for (let j = 0; j < i; j++) rest -= lu[i * n + j] * x[j];
    x[i] = rest;
  }
  for (let i = n - 1; i >= 0; i--) {
    let rest = x[i];
    for (let j = i + 1; j < n; j++) rest -= lu[i * n + j] * x[j];
    x[i] = rest / lu[i * n + i];
  }
  return x;
}

/** The x with Aᵀ·x = b, as a new array. */
export function solveTransposedWith({ n, lu, pivots }: Factors, b: Float64Array): Float64Array {
  const x = new Float64Array(b);
  for (let i = 0; i < n; i++) {
    const known = (x[i] /= lu[i * n + i]);
    for (let j = i + 1; j < n; j++) x[j] -= lu[i * n + j] * known;
  }
  for (let i = n - 1; i > 0; i--) {
    const known = x[i];
    for (let j = 0; j < i; j++) x[j] -= lu[i * n + j] * known;
  }
  for (let k = n - 1; k >= 0; k--) swap(x, k, pivots[k]);
  return x;
}

/** Finds the largest entry of each row, and of each column once the rows are scaled to 1. False if an entry is not finite. */
function measure(a: Float64Array, n: number, rowSizes: Float64Array, columnSizes: Float64Array): boolean {
  for (let i = 0; i < n; i++) {
    let size = Number.MIN_VALUE;
    for (let j = 0; j < n; j++) size = Math.max(size, Math.abs(a[i * n + j]));
    if (!Number.isFinite(size)) return false;
    rowSizes[i] = size;
    for (let j = 0; j < n; j++) columnSizes[j] = Math.max(columnSizes[j], Math.abs(a[i * n + j]) / size);
  }
  return true;
}

/** The row, from k on, with the largest entry in column k. */
function largest(a: Float64Array, n: number, k: number, rowSizes?: Float64Array): number {
  let best = k;
  let bestSize = 0;
  for (let i = k; i < n; i++) {
    const size = Math.abs(a[i * n + k]) / (rowSizes ? rowSizes[i] : 1);
    if (size > bestSize) {
      best = i;
      bestSize = size;
    }
  }
  return best;
}

/**
 * Whether rounding alone could have made the entry of `row` in column k, after k steps.
 * That entry is yᵀ·A·x, where x and y are the null vectors that the leading block would have without it,
 * so rounding moves it by about ε·|y|ᵀ|L||U||x|. Scaling rows or columns changes both sides alike.
 */
function isRoundingError(a: Float64Array, n: number, row: number, k: number): boolean {
  const pivot = Math.abs(a[row * n + k]);
  if (pivot === 0) return true;
  const x = new Float64Array(k + 1);
  const y = a.slice(row * n, row * n + k);
  const yL = y.map(Math.abs);
  let error = 0;
  x[k] = 1;
  for (let i = k - 1; i >= 0; i--) {
    let sum = 0;
    let Ux = 0;
    for (let j = i + 1; j <= k; j++) {
      const term = a[i * n + j] * x[j];
      sum += term;
      Ux += Math.abs(term);
    }
    x[i] = -sum / a[i * n + i];
    for (let j = 0; j < i; j++) {
      const term = y[i] * a[i * n + j];
      y[j] -= term;
      yL[j] += Math.abs(term);
    }
    error += Number.EPSILON * (yL[i] + Math.abs(y[i])) * (Ux + Math.abs(sum));
  }
  return pivot <= error;
}

function eliminate(a: Float64Array, n: number, k: number): void {
  const top = k * n;
  for (let row = top + n; row < n * n; row += n) {
    const multiplier = (a[row + k] /= a[top + k]);
    if (multiplier !== 0) for (let j = k + 1; j < n; j++) a[row + j] -= multiplier * a[top + j];
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}
