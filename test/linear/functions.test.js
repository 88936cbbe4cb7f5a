import { expect, test } from 'vitest';
import { dot, matmul, matvec, solve } from '../../packages/runtime/src/linear/index.ts';
import { dotFault, matmulFault, matvecFault, solveFault } from '../../packages/runtime/src/linear/shapes.ts';
import { thrownBy, typedRows } from './support.js';

const A = Object.freeze([Object.freeze([0, 2]), Object.freeze([4, 1])]);

test('dot and matvec sum in order from 0', () => {
  expect(dot([1, 1e16, -1e16, 3], [1, 1, 1, 1])).toBe(3);
  expect(dot([-0], [1])).toBe(0);
  expect(matvec([[1, 1e16, -1e16, 3], [-0, -0, -0, -0]], [1, 1, 1, 1])).toEqual([3, 0]);
});

test('matvec and solve follow the type of the vector', () => {
  expect(matvec(typedRows(A), [1, 2])).toStrictEqual([4, 6]);
  expect(matvec(A, Float32Array.of(1, 2))).toStrictEqual(Float64Array.of(4, 6));
  expect(solve(typedRows(A), [4, 6])).toStrictEqual([1, 2]);
  expect(solve(A, Int32Array.of(4, 6))).toStrictEqual(Float64Array.of(1, 2));
});

test('matmul follows the type of the first row', () => {
  expect(matmul(A, typedRows(A))).toStrictEqual([[8, 2], [4, 9]]);
  const rows = matmul([Float32Array.of(0, 2), [4, 1]], A);
  expect(rows).toStrictEqual(typedRows([[8, 2], [4, 9]]));
  expect(rows[1].buffer).toBe(rows[0].buffer);
  expect([...new Float64Array(rows[0].buffer)]).toEqual([8, 2, 4, 9]);
});

test('arguments are not changed', () => {
  const [rows, b] = [typedRows(A), Float64Array.of(4, 6)];
  solve(rows, b);
  matvec(rows, b);
  matmul(rows, rows);
  expect([rows, b]).toEqual([typedRows(A), Float64Array.of(4, 6)]);
});

test('empty inputs', () => {
  expect(dot([], [])).toBe(0);
  expect(matvec([], [1, 2])).toEqual([]);
  expect(matvec([[], []], [])).toEqual([0, 0]);
  expect(matmul([], A)).toEqual([]);
  expect(matmul([[], []], [])).toEqual([[], []]);
  expect(matmul(typedRows(A), [[], []])).toEqual(typedRows([[], []]));
  expect(solve([], [])).toEqual([]);
});

const CALLS = { dot: [dot, dotFault], matvec: [matvec, matvecFault], matmul: [matmul, matmulFault], solve: [solve, solveFault] };

test.each([
  ['dot', [1, 2], [1], 'x has length 2 and y has length 1'],
  ['dot', 'ab', [1, 2], 'x must be a vector, but is string'],
  ['dot', [1], undefined, 'y must be a vector, but is undefined'],
  ['matvec', A, [1, 2, 3], 'A is 2×2 and x has length 3'],
  ['matvec', [1, 2], [1, 2], 'row 0 is number'],
  ['matvec', new Float64Array(4), [1, 2], 'A must be a matrix, but is Float64Array of length 4'],
  ['matmul', [[1, 2, 3]], A, 'A is 1×3 and B is 2×2'],
  ['matmul', A, [[1, 2], [3]], 'B is ragged: row 1 has length 1, and row 0 has length 2'],
  ['matmul', [[1], null], [[1]], 'row 1 is null'],
  ['solve', [[1, 2]], [1], 'A is 1×2 and b has length 1'],
  ['solve', A, [1], 'A is 2×2 and b has length 1'],
  ['solve', A, A, 'b must be a vector, but is a 2×2 matrix'],
])('%s(%j, %j) is refused', (name, first, second, words) => {
  const [call, fault] = CALLS[name];
  const error = thrownBy(() => call(first, second));
  expect(error.code).toBe('shape-mismatch');
  expect(error.message).toContain(words);
  expect(fault(first, second, 'model.js:3').message).toBe(error.message.replace(`${name}: `, 'model.js:3: '));
});

test('a singular matrix is refused with its size', () => {
  const error = thrownBy(() => solve([[1, 2], [2, 4]], [1, 2]));
  expect(error.code).toBe('singular-matrix');
  expect(error.message).toMatch(/^solve: the 2×2 matrix is singular/);
});
