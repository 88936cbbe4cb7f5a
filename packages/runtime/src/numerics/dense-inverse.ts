// The inverse of a small map, by LU factors and iterative refinement.
import { factor, solveTransposedWith, solveWith } from '../linear/lu.ts';
import { singularJacobian } from './errors.ts';
import type { Inverse, LinearMap } from './inverse.ts';
import { magnitudes, matrixOf, multiply, scaleRows, transpose } from './matrix.ts';
import { reciprocals } from './scaling.ts';
import { addScaled, along, EPSILON, largest, type Operator, product, scale, scattered } from './vectors.ts';

/** Beyond this, rounding in the entries alone can spoil the third digit of a solution. */
const WORST_CONDITION = 1e13;

/** Whether the matrix, whose rows sum to about 1, is ill-conditioned however its rows and columns are scaled. */
function isNearlySingular(matrix: Float64Array, n: number, solve: Operator): boolean {
  if (largest(solve(scattered(n, 0))) < 1e7) return false;
  // The best condition number over all scalings is the spectral radius of |A⁻¹|·|A| (Bauer), found here by the power method.
  const inverse = matrixOf(solve, n);
  let v: Float64Array = new Float64Array(n).fill(1);
  for (let pass = 0; pass < 20; pass++) {
    const next = magnitudes(inverse, magnitudes(matrix, v));
    if (next.every((entry, i) => entry < WORST_CONDITION * v[i])) return false;
    v = scale(next, 1 / largest(next));
  }
  return true;
}

/** Refinement makes each equation hold to the size of its own terms, which pivoting alone does not. */
function refined(matrix: Float64Array, solve: Operator, b: Float64Array, site: string): Float64Array {
  const x = solve(b);
  for (let pass = 0; ; pass++) {
    const r = along(b, -1, multiply(matrix, x));
    const terms = magnitudes(matrix, x);
    if (r.every((entry, i) => Math.abs(entry) <= 4 * EPSILON * terms[i] && terms[i] < Infinity)) return x;
    // An equation whose terms should all be zero never passes that test.
    if (pass === 3) return largest(r) <= 1e-13 * largest(terms) ? x : singularJacobian(site, b.length, largest(r) / largest(b), pass);
    addScaled(x, 1, solve(r));
  }
}

export function denseInverse(map: LinearMap, site: string): Inverse {
  const n = map.size;
  const entries = matrixOf((v) => map.apply(v), n);
  const rows = reciprocals(magnitudes(entries, new Float64Array(n).fill(1))).map((entry) => 2 ** Math.round(Math.log2(entry)));
  const matrix = scaleRows(entries, rows);
  const factors = largest(matrix) < Infinity ? factor(matrix.slice(), n) : undefined;
  if (!factors || isNearlySingular(matrix, n, (b) => solveWith(factors, b))) return singularJacobian(site, n);
  let transposed: Float64Array | undefined;
  return {
    solve: (b) => refined(matrix, (r) => solveWith(factors, r), product(rows, b), site),
    solveTransposed: (b) => product(rows, refined((transposed ??= transpose(matrix, n)), (r) => solveTransposedWith(factors, r), b, site)),
  };
}
