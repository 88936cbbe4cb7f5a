// Square matrices, row-major, for the systems that are small enough to form.
import type { Operator } from './vectors.ts';

/** The most unknowns for which a matrix is formed. */
export const DENSE_LIMIT = 200;

export function matrixOf(apply: Operator, n: number): Float64Array {
  const matrix = new Float64Array(n * n);
  for (let j = 0; j < n; j++) {
    const unit = new Float64Array(n);
    unit[j] = 1;
    const column = apply(unit);
    for (let i = 0; i < n; i++) matrix[i * n + j] = column[i];
  }
  return matrix;
}

export function multiply(matrix: Float64Array, v: Float64Array): Float64Array {
  const n = v.length;
  const result = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += matrix[i * n + j] * v[j];
    result[i] = sum;
  }
  return result;
}

/** |matrix|·|v|, the size of the terms that `multiply` adds up. */
export function magnitudes(matrix: Float64Array, v: Float64Array): Float64Array {
  const n = v.length;
  const result = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += Math.abs(matrix[i * n + j] * v[j]);
    result[i] = sum;
  }
  return result;
}

export function transpose(matrix: Float64Array, n: number): Float64Array {
  const result = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[j * n + i] = matrix[i * n + j];
  return result;
}

export function scaleRows(matrix: Float64Array, scales: Float64Array): Float64Array {
  const n = scales.length;
  const result = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[i * n + j] = scales[i] * matrix[i * n + j];
  return result;
}
