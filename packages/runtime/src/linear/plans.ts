// The derivative rules of products and solves, for compiled code.
// Each derivative is first made without guards. A NaN in it may be zero times infinity, so that part is made again with `times`.
import { times } from '../values.ts';
import { singularMatrix } from './errors.ts';
import { factor, solveTransposedWith, solveWith, type Factors } from './lu.ts';
import { multiply } from './multiply.ts';

/**
 * One call of a rule on flat row-major arrays. It keeps `a` and `b`, which nothing changes afterwards.
 * The caller may change `out` later.
 */
export interface Plan {
  kind: 'product' | 'solve';
  a: Float64Array;
  b: Float64Array;
  /** A is m×k and B is k×n. In a solve, m = k and n = 1. */
  m: number;
  k: number;
  n: number;
  /** Set if the matrix of a solve is singular. The result is then NaN. */
  fault: Error | undefined;
  factors?: Factors;
  /** The plan's own copy of a solution. */
  x?: Float64Array;
  /** Overwrites dOut. A missing shadow is a constant. */
  tangent(dOut: Float64Array, dA: Float64Array | undefined, dB: Float64Array | undefined): void;
  /** Adds to dA and dB, and leaves dOut alone. May be called many times. */
  reverse(dOut: Float64Array, dA: Float64Array | undefined, dB: Float64Array | undefined): void;
}

/** Fills `out` with A(m×k)·B(k×n). */
export function planProduct(out: Float64Array, a: Float64Array, b: Float64Array, m: number, k: number, n: number): Plan {
  copy(out, multiply(a, b, m, k, n), m * n);
  return {
    kind: 'product', a, b, m, k, n, fault: undefined,
    tangent(dOut, dA, dB) {
      dOut.fill(0);
      if (dA) add(dOut, multiply(dA, b, m, k, n), m, n, (i, j) => guardedSum(k, dA, i * k, 1, b, j, n));
      if (dB) add(dOut, multiply(a, dB, m, k, n), m, n, (i, j) => guardedSum(k, dB, j, n, a, i * k, 1));
    },
    reverse(dOut, dA, dB) {
      if (dA) add(dA, multiply(dOut, b, m, n, k, 'b'), m, k, (i, p) => guardedSum(n, dOut, i * n, 1, b, p * n, 1));
      if (dB) add(dB, multiply(a, dOut, k, m, n, 'a'), k, n, (p, j) => guardedSum(m, dOut, j, n, a, p, k));
    },
  };
}

/** Fills `out` with the x of A·x = b. */
export function planSolve(out: Float64Array, a: Float64Array, b: Float64Array, n: number, site: string): Plan {
  const factors = factor(a.slice(), n);
  const x = factors ? solveWith(factors, b) : new Float64Array(n).fill(NaN);
  out.set(x);
  return {
    kind: 'solve', a, b, m: n, k: n, n: 1, fault: factors ? undefined : singularMatrix(site, n), factors, x,
    tangent(dOut, dA, dB) {
      const rest = dB ? dB.slice() : new Float64Array(n);
      if (dA) for (let i = 0; i < n; i++) rest[i] -= guardedSum(n, dA, i * n, 1, x, 0, 1);
      dOut.set(guardedSolve(solveWith, factors, rest));
    },
    reverse(dOut, dA, dB) {
      const w = guardedSolve(solveTransposedWith, factors, dOut);
      for (let i = 0; i < n; i++) {
        if (dB) dB[i] += w[i];
        if (dA) for (let j = 0; j < n; j++) dA[i * n + j] -= times(w[i], x[j]);
      }
    },
  };
}

/** A view to copy from costs more than a short loop. */
function copy(target: Float64Array, source: Float64Array, length: number): void {
  if (length > 64) target.set(source.subarray(0, length));
  else for (let i = 0; i < length; i++) target[i] = source[i];
}

/** Adds an m×n product to `target`, with each NaN made again by `guarded`. */
function add(target: Float64Array, product: Float64Array, m: number, n: number, guarded: (i: number, j: number) => number): void {
  for (let at = 0, size = m * n; at < size; at++) {
    const entry = product[at];
    if (entry === entry) target[at] += entry;
    else target[at] += guarded(Math.floor(at / n), at % n);
  }
}

function guardedSum(
  count: number, weights: Float64Array, w: number, wStep: number, partials: Float64Array, p: number, pStep: number,
): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += times(weights[w + i * wStep], partials[p + i * pStep]);
  return sum;
}

/** The partials of a solve are the inverse's entries, so the guarded way takes one column of it for each weight that is not zero. */
function guardedSolve(solve: typeof solveWith, factors: Factors | undefined, weights: Float64Array): Float64Array {
  const fast = factors && solve(factors, weights);
  if (fast && !fast.includes(NaN)) return fast;
  const sum = new Float64Array(weights.length);
  weights.forEach((weight, j) => {
    if (weight === 0) return;
    const unit = new Float64Array(weights.length);
    unit[j] = 1;
    const column = factors ? solve(factors, unit) : unit.fill(NaN);
    for (let i = 0; i < sum.length; i++) sum[i] += times(weight, column[i]);
  });
  return sum;
}
