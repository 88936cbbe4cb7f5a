// The public linear algebra. Compiled derivatives call the plans instead, which give the same bits.
import { singularMatrix } from './errors.ts';
import { factor, solveWith } from './lu.ts';
import { multiplyRows } from './multiply.ts';
import { flatten, plainRows, typedRows, type Matrix, type TypedVector, type Vector } from './rows.ts';
import { dotFault, matmulFault, matvecFault, solveFault, widthOf } from './shapes.ts';

export type { Matrix, Vector };

/** A `Float64Array` for a typed array, and a plain array for a plain one. */
type Like<V extends Vector> = V extends TypedVector ? Float64Array : number[];

/**
 * The sum of `x[j] * y[j]`, added in order.
 * @throws `shape-mismatch` unless both are vectors of one length.
 * @example dot([1, 2], [3, 4]) // 11
 */
export function dot(x: Vector, y: Vector): number {
  check(dotFault(x, y, 'dot'));
  return sumOfProducts(x, y);
}

/**
 * The product of the matrix `A`, an array of rows, and the vector `x`.
 * @returns A new `Float64Array` if `x` is a typed array, and otherwise a plain array.
 * @throws `shape-mismatch` unless every row is as long as `x`.
 * @example matvec([[1, 2], [3, 4]], [1, 1]) // [3, 7]
 */
export function matvec<V extends Vector>(A: Matrix, x: V): Like<V> {
  check(matvecFault(A, x, 'matvec'));
  if (Array.isArray(x)) {
    const y: number[] = [];
    for (let i = 0; i < A.length; i++) y.push(sumOfProducts(A[i], x));
    return y as Like<V>;
  }
  const y = new Float64Array(A.length);
  for (let i = 0; i < A.length; i++) y[i] = sumOfProducts(A[i], x);
  return y as Like<V>;
}

/**
 * The product of two matrices, each an array of rows. It uses Wasm SIMD where it can, and always gives the bits of the triple loop.
 * @returns Plain rows if the first row of `A` is plain, and otherwise consecutive views of one new `Float64Array`.
 * @throws `shape-mismatch` if a matrix is ragged, or `B` has not one row for each column of `A`.
 * @example matmul([[1, 2]], [[3], [4]]) // [[11]]
 */
export function matmul<Row extends Vector>(A: readonly Row[], B: Matrix): Like<Row>[] {
  check(matmulFault(A, B, 'matmul'));
  const m = A.length;
  if (m === 0) return [];
  const n = widthOf(B);
  const product = multiplyRows(A, B, m, B.length, n);
  return (Array.isArray(A[0]) ? plainRows(product, m, n) : typedRows(product, m, n)) as Like<Row>[];
}

/**
 * The `x` with `A·x = b`, by LU with partial pivoting. Its derivatives reuse the factors.
 * @returns A new `Float64Array` if `b` is a typed array, and otherwise a plain array. It is all NaN if an entry of `A` is not finite.
 * @throws `shape-mismatch` unless `A` is square and `b` a vector of its size; `singular-matrix` if `A` is singular to working precision.
 * @example solve([[2, 0], [1, 1]], [2, 3]) // [1, 2]
 */
export function solve<V extends Vector>(A: Matrix, b: V): Like<V> {
  check(solveFault(A, b, 'solve'));
  const n = b.length;
  const factors = factor(flatten(A, new Float64Array(n * n), 0), n);
  if (!factors) throw singularMatrix('solve', n);
  const x = solveWith(factors, new Float64Array(b));
  return (Array.isArray(b) ? Array.from(x) : x) as Like<V>;
}

function check(fault: Error | undefined): void {
  if (fault) throw fault;
}

function sumOfProducts(x: Vector, y: Vector): number {
  let sum = 0;
  for (let j = 0; j < x.length; j++) sum += x[j] * y[j];
  return sum;
}
