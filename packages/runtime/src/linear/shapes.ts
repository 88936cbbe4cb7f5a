// Checks of the arguments' shapes. Each returns the error to throw, or undefined. A matrix with no rows fits any width.
import { isList } from '../values.ts';
import {
  nestedVector, notMatrix, notRow, notSquare, notVector, ragged, unequalLengths, wrongRowCount, wrongVectorLength,
} from './errors.ts';
import type { Matrix, Vector } from './rows.ts';

export const widthOf = (A: Matrix): number => (A.length === 0 ? 0 : A[0].length);

export function dotFault(x: unknown, y: unknown, site: string): Error | undefined {
  const fault = vectorFault(x, 'x', site) ?? vectorFault(y, 'y', site);
  if (fault) return fault;
  const xLength = (x as Vector).length, yLength = (y as Vector).length;
  return xLength === yLength ? undefined : unequalLengths(site, xLength, yLength);
}

export function matvecFault(A: unknown, x: unknown, site: string): Error | undefined {
  const fault = matrixFault(A, 'A', site) ?? vectorFault(x, 'x', site);
  if (fault) return fault;
  const m = (A as Matrix).length, k = widthOf(A as Matrix), { length } = x as Vector;
  return m === 0 || k === length ? undefined : wrongVectorLength(site, m, k, length);
}

export function matmulFault(A: unknown, B: unknown, site: string): Error | undefined {
  const fault = matrixFault(A, 'A', site) ?? matrixFault(B, 'B', site);
  if (fault) return fault;
  const m = (A as Matrix).length, k = widthOf(A as Matrix), { length } = B as Matrix;
  return m === 0 || k === length ? undefined : wrongRowCount(site, m, k, length, widthOf(B as Matrix));
}

export function solveFault(A: unknown, b: unknown, site: string): Error | undefined {
  const fault = matrixFault(A, 'A', site) ?? vectorFault(b, 'b', site);
  if (fault) return fault;
  const m = (A as Matrix).length, k = widthOf(A as Matrix), { length } = b as Vector;
  return m === k && m === length ? undefined : notSquare(site, m, k, length);
}

function vectorFault(x: unknown, name: string, site: string): Error | undefined {
  if (!isList(x)) return notVector(site, name, x);
  return x.length > 0 && isList(x[0]) ? nestedVector(site, name, x.length, x[0].length) : undefined;
}

function matrixFault(A: unknown, name: string, site: string): Error | undefined {
  if (!Array.isArray(A)) return notMatrix(site, name, A);
  for (let i = 0; i < A.length; i++) {
    const row: unknown = A[i];
    if (!isList(row)) return notRow(site, name, i, row);
    if (row.length !== A[0].length) return ragged(site, name, i, row.length, A[0].length);
  }
  return undefined;
}
