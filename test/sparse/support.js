import { expect } from 'vitest';
import { expectClose } from '../support/oracle.js';
import { compile } from '../support/project.js';

export const build = (source, options) =>
  compile(`${source}\nimport { findRoot, grad, hessian, hvp, jacobian, matvec, solve, sparseHessian, sparseJacobian, stopGradient, withRule } from 'autodiff-runtime';`, options);

/** The columns of each row. */
export const patternOf = ({ shape, rowStart, columns }) => Array.from({ length: shape[0] }, (_, i) => [...columns.subarray(rowStart[i], rowStart[i + 1])]);

/** Checks the form of a sparse matrix, and gives its rows in full. */
export function denseOf(matrix) {
  const { shape: [height, width], rowStart, columns, values } = matrix;
  expect([rowStart.length, rowStart[0], rowStart[height], values.length]).toEqual([height + 1, 0, columns.length, columns.length]);
  return patternOf(matrix).map((found, i) => {
    expect(found.every((column, k) => column < width && column > (found[k - 1] ?? -1))).toBe(true);
    const row = Array(width).fill(0);
    found.forEach((column, k) => { row[column] = values[rowStart[i] + k]; });
    return row;
  });
}

export function expectRows(found, wanted, tolerance = 1e-12) {
  expect(found.map((row) => row.length)).toEqual(wanted.map((row) => row.length));
  expectClose(found.flatMap((row) => [...row]), wanted.flatMap((row) => [...row]), { tolerance, floor: 1 });
}

export const wave = (length, phase = 0) => Array.from({ length }, (_, i) => 1 + 0.5 * Math.sin(1.7 * i + phase));
