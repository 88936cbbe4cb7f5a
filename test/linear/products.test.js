import { afterEach, describe, expect, test, vi } from 'vitest';
import { kernelBytes } from '../../packages/runtime/src/linear/kernel.ts';
import { flat, matrix, plainRows, seeded, transposed, tripleLoop, typedRows } from './support.js';

const { Module, Memory, Instance } = WebAssembly;

/** A fresh copy of the library, which has not yet tried to load the kernel. */
async function loadWith(host) {
  vi.resetModules();
  const library = {
    ...(await import('../../packages/runtime/src/linear/index.ts')),
    ...(await import('../../packages/runtime/src/linear/multiply.ts')),
    ...(await import('../../packages/runtime/src/linear/wasm.ts')),
  };
  vi.stubGlobal('WebAssembly', host);
  return library;
}

const refusing = (Type) => vi.fn(function () { throw new Type('refused'); });

function expectProduct(matmul, m, k, n) {
  const random = seeded(m + k + n);
  const [A, B] = [matrix(m, k, random), matrix(k, n, random)];
  expect(sameBits(flat(matmul(A, B)), flat(tripleLoop(A, B)))).toBe(true);
}

const sameBits = (x, y) => x.length === y.length && x.every((value, i) => Object.is(value, y[i]));

afterEach(() => vi.unstubAllGlobals());

describe.each([['Wasm', WebAssembly], ['JavaScript', undefined]])('in %s', (_, host) => {
  test('every shape has the bits of the triple loop, with either operand transposed', async () => {
    const { matmul, multiply, workspaceFor } = await loadWith(host);
    expect(workspaceFor(8, 8, 8) !== undefined).toBe(host !== undefined);
    const random = seeded(1);
    const sides = [1, 2, 3, 4, 5, 6, 7, 8, 13, 33];
    for (const m of sides) for (const k of [1, 2, 7, 67]) for (const n of sides) {
      const [A, B] = [matrix(m, k, random), matrix(k, n, random)];
      const expected = flat(tripleLoop(A, B));
      const results = [
        flat(matmul(A, B)),
        flat(matmul(typedRows(A), typedRows(B))),
        multiply(flat(A), flat(B), m, k, n).slice(0, m * n),
        multiply(flat(transposed(A)), flat(B), m, k, n, 'a').slice(0, m * n),
        multiply(flat(A), flat(transposed(B)), m, k, n, 'b').slice(0, m * n),
      ];
      expect(results.findIndex((result) => !sameBits(result, expected)), `${m}×${k}×${n}`).toBe(-1);
    }
  });

  test('signed zeros, infinities and NaN stay in their own entries, and out of the next product', async () => {
    const { matmul } = await loadWith(host);
    const random = seeded(2);
    const [A, B] = [matrix(9, 9, random), matrix(9, 11, () => Math.abs(random()))];
    A[0].fill(-0);
    A[1].fill(5e-324);
    [A[8][8], B[0][10], B[3][2]] = [NaN, Infinity, -Infinity];
    expect(matmul(A, B)).toEqual(tripleLoop(A, B));
    matmul(matrix(30, 30, () => NaN), matrix(30, 30, () => NaN));
    expectProduct(matmul, 7, 9, 5);
  });
});

describe('loading the kernel', () => {
  test('it is small enough for a browser to compile synchronously', () => {
    expect(WebAssembly.validate(kernelBytes())).toBe(true);
    expect(kernelBytes().length).toBeLessThan(4096);
  });

  test('a host that forbids compiling is asked once, and not for small products', async () => {
    const host = { Module: refusing(WebAssembly.CompileError), Memory, Instance };
    const { matmul } = await loadWith(host);
    expectProduct(matmul, 4, 4, 4);
    expect(host.Module).not.toHaveBeenCalled();
    expectProduct(matmul, 20, 20, 20);
    expectProduct(matmul, 21, 20, 19);
    expect(host.Module).toHaveBeenCalledTimes(1);
  });

  test('a host that refuses memory is asked once', async () => {
    const host = { Module, Memory: refusing(RangeError), Instance };
    const { matmul } = await loadWith(host);
    expectProduct(matmul, 20, 20, 20);
    expectProduct(matmul, 21, 20, 19);
    expect(host.Memory).toHaveBeenCalledTimes(1);
  });

  test('a large product has a memory of its own, or else runs in JavaScript', async () => {
    const host = { Module, Memory, Instance };
    const { matmul, workspaceFor } = await loadWith(host);
    const { heap } = workspaceFor(8, 8, 8);
    expect(workspaceFor(9, 50_000, 9).heap.length).toBeGreaterThan(heap.length);
    expectProduct(matmul, 9, 50_000, 9);
    host.Memory = refusing(RangeError);
    expectProduct(matmul, 9, 50_000, 9);
    expect(workspaceFor(8, 8, 8).heap === heap).toBe(true);
  });

  test('a result is not a view of the memory that the next product uses', async () => {
    const { matmul } = await loadWith(WebAssembly);
    const A = matrix(8, 8, seeded(3));
    const square = matmul(typedRows(A), A);
    matmul(square, square);
    expect(plainRows(square)).toEqual(tripleLoop(A, A));
  });
});
