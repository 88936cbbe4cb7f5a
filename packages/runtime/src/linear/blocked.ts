// The matrix product in JavaScript. Each entry is summed in order from 0, so the bits are those of the triple loop.
import { scratch } from './scratch.ts';

/** The operand that is stored as its transpose. */
export type Transposed = 'a' | 'b';

/** A(m×k)·B(k×n), all row-major. The result is the start of an array that the next product may overwrite. */
export type Multiply = (a: Float64Array, b: Float64Array, m: number, k: number, n: number, transposed?: Transposed) => Float64Array;

/** Blocks of 2×4 sums stay in registers, and need six loads for eight terms. */
export const multiplyBlocked: Multiply = (a, b, m, k, n, transposed) => {
  const c = scratch('product', m * n);
  const aRow = transposed === 'a' ? 1 : k;
  const aColumn = transposed === 'a' ? m : 1;
  const bRow = transposed === 'b' ? 1 : n;
  const bColumn = transposed === 'b' ? k : 1;
  // An odd last row is paired with itself.
  for (let i = 0; i < m; i += 2) {
    const below = i + 1 < m ? 1 : 0;
    const aBelow = below * aRow;
    const upper = i * n;
    const lower = upper + below * n;
    let j = 0;
    for (; j + 4 <= n; j += 4) {
      let u0 = 0, u1 = 0, u2 = 0, u3 = 0, l0 = 0, l1 = 0, l2 = 0, l3 = 0;
      for (let p = 0, ip = i * aRow, pj = j * bColumn; p < k; p++, ip += aColumn, pj += bRow) {
        const u = a[ip], l = a[ip + aBelow];
        const b0 = b[pj], b1 = b[pj + bColumn], b2 = b[pj + 2 * bColumn], b3 = b[pj + 3 * bColumn];
        u0 += u * b0; u1 += u * b1; u2 += u * b2; u3 += u * b3;
        l0 += l * b0; l1 += l * b1; l2 += l * b2; l3 += l * b3;
      }
      c[upper + j] = u0; c[upper + j + 1] = u1; c[upper + j + 2] = u2; c[upper + j + 3] = u3;
      c[lower + j] = l0; c[lower + j + 1] = l1; c[lower + j + 2] = l2; c[lower + j + 3] = l3;
    }
    for (; j < n; j++) {
      let u = 0, l = 0;
      for (let p = 0, ip = i * aRow, pj = j * bColumn; p < k; p++, ip += aColumn, pj += bRow) {
        const entry = b[pj];
        u += a[ip] * entry;
        l += a[ip + aBelow] * entry;
      }
      c[upper + j] = u;
      c[lower + j] = l;
    }
  }
  return c;
};
