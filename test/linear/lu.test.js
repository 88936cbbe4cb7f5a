import { describe, expect, test } from 'vitest';
import { factor, solveTransposedWith, solveWith } from '../../packages/runtime/src/linear/lu.ts';
import { distance, flat, inner, matrix, seeded, transposed, tripleLoop, vector } from './support.js';

const factorsOf = (A) => factor(flat(A), A.length);
const image = (A, x) => Float64Array.from(A, (row) => inner(row, x));
const hilbert = (n) => matrix(n, n, (i, j) => 1 / (i + j + 1));

test.each([1, 2, 3, 7, 40])('both solves recover a known solution at size %i, and leave b alone', (n) => {
  const random = seeded(n);
  const [A, x] = [matrix(n, n, random), vector(n, random)];
  const [factors, b] = [factorsOf(A), image(A, x)];
  expect(distance(solveWith(factors, b), x)).toBeLessThan(1e-11);
  expect(distance(solveTransposedWith(factors, image(transposed(A), x)), x)).toBeLessThan(1e-11);
  expect(b).toEqual(image(A, x));
});

test.each([
  [[[NaN]]],
  [[[0, NaN], [0, 1]]],
  [[[1, 0], [0, NaN]]],
  [[[1, Infinity], [1, 1]]],
])('an entry that is not finite gives NaN: %j', (A) => {
  const b = new Float64Array(A.length).fill(1);
  expect([...solveWith(factorsOf(A), b), ...solveTransposedWith(factorsOf(A), b)].every(Number.isNaN)).toBe(true);
});

describe('singular matrices', () => {
  test.each([
    [[[0]]],
    [[[1, 2], [2, 4]]],
    [[[1, 2], [0, 0]]],
    [[[0, 1], [0, 2]]],
    [[[1, 2, 3], [4, 5, 6], [7, 8, 9]]],
    [[[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]]],
    [matrix(3, 3, (i, j) => 0.1 * (3 * i + j + 1))],
    [[[0.1, 0.3, 0, 0], [0.3, 0.9, 0, 0], [0, 1, 1, 0], [0, 0, 0, 1]]],
    [hilbert(16)],
  ])('%j', (A) => expect(factorsOf(A)).toBeUndefined());

  test.each([0, 30])('products of rank n − 1, with rows and columns scaled by up to 1e%i', (digits) => {
    const random = seeded(5);
    for (let trial = 0; trial < 1000; trial++) {
      const n = 2 + (trial % 20);
      const [rows, columns] = matrix(2, n, () => 10 ** (digits * random()));
      const A = tripleLoop(matrix(n, n - 1, (i) => rows[i] * random()), matrix(n - 1, n, (_, j) => columns[j] * random()));
      expect(factorsOf(A), `trial ${trial}`).toBeUndefined();
    }
  });
});

describe('well-posed matrices', () => {
  test.each([
    [[[0, 1], [1, 0]], 0],
    [[[1e-200, 0], [0, 1]], 0],
    [[[1e-200, 0], [0, 1e200]], 0],
    [[[2, 1e20, 1e20], [1, 1, 2], [1, 3, 1]], 1e-15],
    [[[1, 1], [1, 1 + 2 ** -45]], 0],
    [hilbert(10), 1e-2],
  ])('%j', (A, tolerance) => {
    const ones = A.map(() => 1);
    expect(distance(solveWith(factorsOf(A), image(A, ones)), ones)).toBeLessThanOrEqual(tolerance);
  });

  test.each([
    ['rows', 100, 0],
    ['columns', 0, 100],
    ['rows and columns', 50, 50],
  ])('badly scaled %s cost no accuracy', (_, rowDigits, columnDigits) => {
    const random = seeded(9);
    for (let trial = 0; trial < 600; trial++) {
      const n = 2 + (trial % 12);
      const rows = vector(n, () => 10 ** (rowDigits * random()));
      const columns = vector(n, () => 10 ** (columnDigits * random()));
      const entry = (i, j) => (i === j ? 4 : trial % 5 < 2 && random() < 0 ? 0 : random());
      const A = matrix(n, n, (i, j) => rows[i] * entry(i, j) * columns[j]);
      const x = solveWith(factorsOf(A), image(A, columns.map((scale) => 1 / scale)));
      expect(distance(x.map((value, j) => value * columns[j]), A.map(() => 1)), `trial ${trial}`).toBeLessThan(1e-9);
    }
  });
});
