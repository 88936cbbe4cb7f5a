import { describe, expect, test } from 'vitest';
import { inverseOf } from '../../packages/runtime/src/numerics/inverse.ts';
import { dense, distance, grid, largest, random, sparse, tridiagonal, vector } from './problems.js';

const invert = (map, limits = {}) => inverseOf(map, limits, 'here');

/** I − G for a Gauss–Seidel sweep on the 1-D Laplacian. */
function gaussSeidel(size) {
  const laplacian = tridiagonal(size, -0.5, 1, -0.5);
  const sweep = (v) => {
    for (let i = 1; i < size; i++) v[i] += v[i - 1] / 2;
    return v;
  };
  return { size, apply: (v) => sweep(laplacian.apply(v)), applyTransposed: (v) => laplacian.apply(sweep(v.toReversed()).reverse()) };
}

function badRows(map, decades) {
  const next = random(5);
  const scales = vector(map.size, () => 10 ** (decades * next()));
  const times = (v) => v.map((entry, i) => entry * scales[i]);
  return { size: map.size, apply: (v) => times(map.apply(v)), applyTransposed: (v) => map.applyTransposed(times(v)), scales };
}

function randomDense(n) {
  const next = random(7);
  return dense(Array.from({ length: n }, () => vector(n, next)));
}

/** Both solves recover a known solution. That of a transposed system is in the inverse units of the rows. */
function expectSolves(map, accuracy) {
  const next = random(3);
  const x = vector(map.size, (i) => Math.sin((3 * i) / map.size) + next());
  const inverse = invert(map);
  expect(distance(inverse.solve(map.apply(x)), x)).toBeLessThan(accuracy);
  const w = x.map((entry, i) => entry / (map.scales?.[i] ?? 1));
  expect(largest(inverse.solveTransposed(map.applyTransposed(w)).map((entry, i) => (entry - w[i]) * (map.scales?.[i] ?? 1))))
    .toBeLessThan(accuracy);
}

describe('solves', () => {
  test.each([
    ['one unknown', () => dense([[3]]), 1e-15],
    ['a small dense map', () => randomDense(40), 1e-12],
    ['small, badly scaled rows', () => badRows(randomDense(40), 100), 1e-12],
    ['the 1-D Laplacian', () => tridiagonal(2000, -1, 2, -1), 1e-8],
    ['the 2-D Laplacian', () => grid(100), 1e-9],
    ['2-D convection and diffusion', () => grid(40, 0.5), 1e-10],
    ['2-D convection that dominates', () => grid(30, 5), 1e-10],
    ['1-D convection and diffusion', () => tridiagonal(300, -1.1, 2, -0.9), 1e-9],
    ['an indefinite map', () => tridiagonal(400, -1, 1.9, -1), 1e-9],
    ['slow Jacobi sweeps', () => tridiagonal(1000, -0.5, 1, -0.5), 1e-8],
    ['slow Gauss–Seidel sweeps', () => gaussSeidel(1000), 1e-8],
    ['a long diagonal of both signs', () => sparse(100_000, (i) => [[i, (-1) ** i * (i + 1)]]), 1e-12],
    ['badly scaled rows', () => badRows(grid(30, 0.2), 12), 1e-9],
    ['a cyclic shift', () => sparse(400, (i) => [[(i + 1) % 400, 1]]), 1e-12],
    ['eigenvalues all round the origin', () => sparse(210, (i) => [[i, 0.3], [(i * 11 + 1) % 210, Math.cos(i) + 2]]), 1e-11],
  ])('%s', (_, make, accuracy) => expectSolves(make(), accuracy));

  test.each([50, 500])('Poisson’s equation in %i unknowns, at any scale', (n) => {
    for (const [ofMap, ofLoad] of [[1, 1], [1e-100, 1e-250], [1e100, 1e250]]) {
      const x = invert(tridiagonal(n, -ofMap, 2 * ofMap, -ofMap)).solve(vector(n, () => ofLoad));
      expect(largest(x.map((entry, i) => entry / ((ofLoad / ofMap) * (i + 1) * (n - i) / 2) - 1))).toBeLessThan(1e-11);
    }
  });

  test('a map that is ill-conditioned only by its units', () => {
    expect([...invert(dense([[1, 2 ** -70], [1, -(2 ** -70)]])).solve(Float64Array.of(3, 1))]).toEqual([2, 2 ** 70]);
    expect(invert(tridiagonal(80, -2, 1, 0)).solve(vector(80, (i) => +(i === 0)))[79]).toBe(2 ** 79);
  });

  test('a map that cancels inside', () => {
    const apply = (v) => v.map((entry, i) => entry - (1 - 1e-6 * (1 + i / 300)) * entry);
    const x = invert({ size: 300, apply, applyTransposed: apply }).solve(vector(300, (i) => 1e-6 * (1 + i / 300)));
    expect(distance(x, vector(300, () => 1))).toBeLessThan(1e-8);
  });
});

test('a small map is formed once, at the first solve', () => {
  const map = randomDense(5);
  let calls = 0;
  const inverse = invert({ size: 5, apply: (v) => (calls++, map.apply(v)) });
  expect(calls).toBe(0);
  inverse.solve(vector(5, (i) => i));
  inverse.solveTransposed(vector(5, (i) => i));
  expect(calls).toBe(5);
});

test.each([3, 3000])('zero and NaN do not touch a map of size %i', (size) => {
  expect(largest(invert({ size }).solve(new Float64Array(size)))).toBe(0);
  expect(invert({ size }).solveTransposed(vector(size, (i) => (i === 1 ? NaN : 1)))[1]).toBeNaN();
});

describe('refuses', () => {
  const ring = (n) => sparse(n, (i) => [[(i + n - 1) % n, -0.3], [i, 1], [(i + 1) % n, -0.7]]);
  test.each([
    ['a zero', () => dense([[0]])],
    ['a matrix that is singular but for rounding', () => dense([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]])],
    ['Hilbert’s matrix', () => dense(Array.from({ length: 14 }, (_, i) => vector(14, (j) => 1 / (i + j + 1))))],
    ['an entry that is NaN', () => dense([[1, NaN], [0, 1]])],
    ['a small ring', () => ring(30)],
    ['a large ring', () => ring(300)],
    ['a large zero', () => tridiagonal(300, 0, 0, 0)],
    ['a large NaN', () => tridiagonal(300, NaN, 1, 0)],
    ['one zero on a long diagonal', () => sparse(5000, (i) => [[i, i]])],
  ])('%s, even for a right-hand side in its range', (_, make) => {
    const map = make();
    const b = map.apply(vector(map.size, Math.cos)).map((entry, _, all) => (largest(all) > 0 ? entry : 1));
    expect(() => invert(map).solve(b)).toThrow(/^here: .*\[singular-jacobian\]$/);
  });

  test('to go past the cap', () => {
    expect(() => invert(grid(30), { maxIterations: 10 }).solve(vector(900, Math.cos))).toThrow(/did not converge.*after 10 iterations/);
  });
});
