import { describe, expect, test } from 'vitest';
import { newton } from '../../packages/runtime/src/numerics/newton.ts';
import { dense, distance, grid, largest, tridiagonal, vector } from './problems.js';

const { abs, atan, cbrt, cos, exp, log, sin, sqrt, tan, tanh, LN2, PI, SQRT2 } = Math;

/** `jacobian(x)` gives rows, or the product with a vector. */
function solve(f, jacobian, x0, limits = {}) {
  const evaluate = (x) => Float64Array.from(f(x));
  const linearise = (x) => {
    const made = jacobian(x);
    return { value: evaluate(x), apply: Array.isArray(made) ? dense(made).apply : made };
  };
  return newton({ evaluate, linearise }, Float64Array.from(x0), limits, 'here');
}

const scalar = (f, slope, x0, limits) => solve(([x]) => [f(x)], ([x]) => [[slope(x)]], [x0], limits)[0];

describe('one unknown', () => {
  const cases = [
    ['atan from 3', atan, (x) => 1 / (1 + x * x), 3, 0],
    ['a cubic on which full steps cycle', (x) => x ** 3 - 2 * x + 2, (x) => 3 * x * x - 2, 0, -1.7692923542386314],
    ['a start with slope 0', (x) => x * x - 2, (x) => 2 * x, 0, SQRT2],
    ['a start at the root', (x) => x * x - 2, (x) => 2 * x, SQRT2, SQRT2],
    ['exp from far below', (x) => exp(x) - 2, exp, -50, LN2],
    ['exp from far above', (x) => exp(x) - 2, exp, 200, LN2],
    ['log near the edge', (x) => log(x) + 30, (x) => 1 / x, 5, exp(-30)],
    ['a start with infinite slope', (x) => sqrt(x) - 3, (x) => 0.5 / sqrt(x), 0, 9],
    ['a plateau', (x) => tanh(x) - 0.5, (x) => 1 - tanh(x) ** 2, 40, Math.atanh(0.5)],
    ['a pole nearby', (x) => 1 / x - 2, (x) => -1 / (x * x), 3, 0.5],
    ['a double root at 0', (x) => x * x, (x) => 2 * x, 1, 0],
    ['a triple root', (x) => (x - 1) ** 3, (x) => 3 * (x - 1) ** 2, 3, 1],
    ['a cube root', cbrt, (x) => 1 / (3 * cbrt(x) ** 2), 1, 0],
    ['a tiny root from afar', (x) => x * x - 1e-24, (x) => 2 * x, 1, 1e-12],
    ['a huge root from afar', (x) => x * x - 2e24, (x) => 2 * x, 1, SQRT2 * 1e12],
    ['Kepler’s equation', (x) => x - 0.99 * sin(x) - (1 - 0.99 * sin(1)), (x) => 1 - 0.99 * cos(x), 0, 1],
  ];
  test.each(cases)('%s, at any scale', (_, f, slope, x0, root) => {
    for (const height of [1, 1e-12, 1e12]) {
      for (const unit of [1, 1e-12, 1e12]) {
        const found = scalar((x) => height * f(x / unit), (x) => (height * slope(x / unit)) / unit, x0 * unit) / unit;
        expect(abs(found - root), `height ${height}, unit ${unit}`).toBeLessThanOrEqual(1e-14 * abs(root));
      }
    }
  });

  test.each([1, 1e-12, 0])('a residual that cancels inside, from %d', (x0) => {
    expect(abs(scalar((x) => exp(x) - 1 - 1e-12, exp, x0) - 1e-12)).toBeLessThan(3e-16);
  });

  test.each([
    ['x² + 1', (x) => x * x + 1, (x) => 2 * x, 1],
    ['x² + 1e-30', (x) => x * x + 1e-30, (x) => 2 * x, 1],
    ['a parabola far from 0', (x) => (x - 1e12) ** 2 + 1, (x) => 2 * (x - 1e12), 0],
    ['sin x + 2', (x) => sin(x) + 2, cos, PI / 2],
    ['exp', exp, exp, 0],
    ['exp where it underflows', exp, exp, -600],
    ['a bell, from near its top', (x) => exp(-x * x), (x) => -2 * x * exp(-x * x), 0.001],
    ['1 / x', (x) => 1 / x, (x) => -1 / (x * x), 1],
    ['a jump', (x) => x + (x < 0 ? -1 : 1), () => 1, 3],
    ['a constant', () => 1, () => 0, 3],
    ['NaN', log, (x) => 1 / x, -1],
  ])('%s has no root', (_, f, slope, x0) => {
    expect(() => scalar(f, slope, x0)).toThrow(/^here: .*did not converge.*\[not-converged\]$/);
  });

  test('a pole is not a root', () => {
    expect(() => scalar(tan, (x) => 1 + tan(x) ** 2, PI / 2, { maxIterations: 0 })).toThrow(/did not converge/);
  });

  test('the tolerance bounds the residual, and the cap the steps', () => {
    const root = (limits) => scalar((x) => x * x - 2, (x) => 2 * x, 1, limits);
    expect(root({ tolerance: 0.01 })).toBeCloseTo(17 / 12, 14);
    expect(() => root({ tolerance: 1e-20 })).toThrow(/did not converge/);
    expect(() => root({ maxIterations: 2 })).toThrow(/residual is 0.00694 after 2 iterations/);
  });
});

describe('small systems', () => {
  test.each([
    ['Rosenbrock’s', ([x, y]) => [10 * (y - x * x), 1 - x], ([x]) => [[-20 * x, 10], [-1, 0]], [-1.2, 1], [1, 1]],
    ['Powell’s singular', ([a, b, c, d]) => [a + 10 * b, c - d, (b - 2 * c) ** 2, (a - d) ** 2],
      ([a, b, c, d]) => [[1, 10, 0, 0], [0, 0, 1, -1], [0, 2 * (b - 2 * c), -4 * (b - 2 * c), 0], [2 * (a - d), 0, 0, 2 * (d - a)]],
      [3, -1, 0, 1], [0, 0, 0, 0]],
    ['Powell’s badly scaled', ([x, y]) => [1e4 * x * y - 1, exp(-x) + exp(-y) - 1.0001],
      ([x, y]) => [[1e4 * y, 1e4 * x], [-exp(-x), -exp(-y)]], [0, 1], [1.098159329699e-5, 9.106146739867]],
    ['Freudenstein and Roth’s', ([x, y]) => [x - 13 + ((5 - y) * y - 2) * y, x - 29 + ((y + 1) * y - 14) * y],
      ([, y]) => [[1, 10 * y - 3 * y * y - 2], [1, 3 * y * y + 2 * y - 14]], [0.5, -2], [5, 4]],
    ['a singular start', ([x, y]) => [x * x + y * y - 2, x - y], ([x, y]) => [[2 * x, 2 * y], [1, -1]], [0, 0], [1, 1]],
    ['a double root beside a simple one', ([x, y]) => [x * x, y * y - 2], ([x, y]) => [[2 * x, 0], [0, 2 * y]], [1, 1], [0, SQRT2]],
    ['unknowns in different units', ([x, y]) => [x * x - 2e24, y * y - 2e-24], ([x, y]) => [[2 * x, 0], [0, 2 * y]],
      [1, 1], [SQRT2 * 1e12, SQRT2 * 1e-12]],
  ])('%s, whatever the units of an equation', (_, f, jacobian, x0, root) => {
    for (const unit of [1, 1e-12, 1e12]) {
      const weight = (i) => (i === 0 ? unit : 1);
      const weighted = (x) => jacobian(x).map((row, i) => row.map((entry) => entry * weight(i)));
      const found = solve((x) => f(x).map((entry, i) => entry * weight(i)), weighted, x0);
      root.forEach((entry, i) => expect(abs(found[i] - entry)).toBeLessThanOrEqual(1e-11 * abs(entry)));
    }
  });

  test('a solved equation does not hide one with no root', () => {
    const f = ([x, y]) => [1e12 * (x * x - 2e24), 1e-12 * (y * y + 1)];
    expect(() => solve(f, ([x, y]) => [[2e12 * x, 0], [0, 2e-12 * y]], [1, 2])).toThrow(/did not converge/);
  });

  test('implicit Euler steps of Robertson’s problem', () => {
    const rate = ([a, b, c]) => [1e4 * b * c - 0.04 * a, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b];
    const slopes = ([, b, c]) => [[-0.04, 1e4 * c, 1e4 * b], [0.04, -1e4 * c - 6e7 * b, -1e4 * b], [0, 6e7 * b, 0]];
    const advance = (old, h) => solve(
      (y) => rate(y).map((entry, i) => y[i] - old[i] - h * entry),
      (y) => slopes(y).map((row, i) => row.map((entry, j) => +(i === j) - h * entry)),
      old);
    let y = [1, 0, 0];
    for (let step = 0; step < 400; step++) y = advance(y, 0.1);
    expect(y[0]).toBeCloseTo(0.7158, 3);
    for (const h of [1e-9, 1e-3, 1, 1e3, 1e6, 1e10]) {
      const [a, b, c] = advance([1, 0, 0], h);
      expect(Math.min(a, b, c)).toBeGreaterThan(0);
      expect(a + b + c).toBeCloseTo(1, 12);
    }
  });
});

describe('large systems', () => {
  /** linear(x) + term(x) = 0, with `term` taken entry by entry. */
  const semilinear = (linear, term, slope, start) => solve(
    (x) => linear.apply(x).map((entry, i) => entry + term(x[i])),
    (x) => {
      const diagonal = x.map(slope);
      return (v) => {
        const image = linear.apply(v);
        for (let i = 0; i < v.length; i++) image[i] += diagonal[i] * v[i];
        return image;
      };
    },
    vector(linear.size, () => start));
  const bratu = (linear, source) => semilinear(linear, (u) => -source * exp(u), (u) => -source * exp(u), 0);

  test('Broyden’s tridiagonal', () => {
    const x = semilinear(tridiagonal(5000, -1, 3, -2), (u) => 1 - 2 * u * u, (u) => -4 * u, -1);
    expect(x[0]).toBeCloseTo(-0.5707612, 6);
    expect(x[2500]).toBeCloseTo(-sqrt(0.5), 14);
  });

  test.each([99, 999])('1-D Bratu in %i unknowns', (n) => {
    const theta = 1.5171645990507543;
    const exact = vector(n, (i) => -2 * log(Math.cosh((((i + 1) / (n + 1) - 0.5) * theta) / 2) / Math.cosh(theta / 4)));
    expect(distance(bratu(tridiagonal(n, -1, 2, -1), (n + 1) ** -2), exact)).toBeLessThan(0.02 / n ** 2);
  });

  test('2-D Bratu', () => expect(largest(bratu(grid(49), 6 / 2500))).toBeCloseTo(0.797, 3));

  test('Bratu past its fold has no solution', () => {
    expect(() => bratu(grid(16), 8 / 17 ** 2)).toThrow(/did not converge/);
  });

  test('a root at 0, and a singular start', () => {
    expect(largest(semilinear(grid(20), (u) => u ** 3, (u) => 3 * u * u, 5))).toBe(0);
    const roots = semilinear(tridiagonal(300, 0, 0, 0), (u) => u * u - 2, (u) => 2 * u, 0);
    expect(largest(roots.map((u) => abs(u) - SQRT2))).toBeLessThan(1e-15);
  });
});
