// Sends each product to the Wasm kernel or to JavaScript. Only this file brings the kernel into a bundle.
import { multiplyBlocked, type Multiply } from './blocked.ts';
import { flatten, type Matrix } from './rows.ts';
import { scratch } from './scratch.ts';
import { multiplyIn, workspaceFor } from './wasm.ts';

export const multiply: Multiply = (a, b, m, k, n, transposed) => {
  const space = workspaceFor(m, k, n);
  if (!space) return multiplyBlocked(a, b, m, k, n, transposed);
  space.heap.set(a, space.a);
  space.heap.set(b, space.b);
  multiplyIn(space, m, k, n, transposed);
  return space.heap;
};

/** As `multiply`, but rows are copied once, straight to where they are read. */
export function multiplyRows(A: Matrix, B: Matrix, m: number, k: number, n: number): Float64Array {
  const space = workspaceFor(m, k, n);
  if (!space) return multiplyBlocked(flatten(A, scratch('a', m * k), 0), flatten(B, scratch('b', k * n), 0), m, k, n);
  flatten(A, space.heap, space.a);
  flatten(B, space.heap, space.b);
  multiplyIn(space, m, k, n);
  return space.heap;
}
