import { describe, expect, test } from 'vitest';
import { lbfgs } from '../../packages/runtime/src/numerics/lbfgs.ts';
import { distance, largest, random, tridiagonal, vector } from './problems.js';

const { abs, cos, exp, log, sign, sin, sqrt, LN2 } = Math;

/** `f` gives the value, then the gradient's entries. */
const listed = (f) => (x, gradient) => {
  const [value, ...slopes] = f(...x);
  gradient.set(slopes);
  return value;
};

const minimise = (evaluate, x0, limits = {}) => lbfgs(evaluate, Float64Array.from(x0), limits, 'here').x;

function rosenbrock(x, gradient) {
  let value = 0;
  gradient.fill(0);
  for (let i = 0; i + 1 < x.length; i++) {
    const gap = x[i + 1] - x[i] * x[i];
    value += 100 * gap * gap + (1 - x[i]) ** 2;
    gradient[i] -= 400 * gap * x[i] + 2 * (1 - x[i]);
    gradient[i + 1] += 200 * gap;
  }
  return value;
}

describe('finds the minimiser', () => {
  test.each([
    ['Rosenbrock’s valley', rosenbrock, [-1.2, 1], [1, 1]],
    ['exp x − 2x', listed((x) => [exp(x) - 2 * x, exp(x) - 2]), [30], [LN2]],
    ['a barrier', listed((x) => [x - 1e-3 * log(x), 1 - 1e-3 / x]), [5], [1e-3]],
    ['an infinite wall', listed((x) => [x > 0 ? x + 1 / x : Infinity, 1 - 1 / (x * x)]), [100], [1]],
    ['a bowl at 0', listed((x, y) => [x * x + x * y + 3 * y * y, 2 * x + y, x + 6 * y]), [1, 2], [0, 0]],
    ['a start at 0', listed((x, y) => [(x - 0.1) ** 2 + 9 * (y - x) ** 2, 2 * (x - 0.1) - 18 * (y - x), 18 * (y - x)]), [0, 0], [0.1, 0.1]],
    ['a quartic', listed((x) => [(x - 1) ** 4, 4 * (x - 1) ** 3]), [3.3], [1]],
    ['values that cancel', listed((x, y) => [exp(x) - 1 - x + 1 - cos(y - x), exp(x) - 1 - sin(y - x), sin(y - x)]), [1, 2], [0, 0]],
    ['a start at the minimiser', listed((x) => [x ** 3 / 3 - 2 * x, x * x - 2]), [sqrt(2)], [sqrt(2)]],
  ])('%s, at any scale and offset', (_, f, x0, expected) => {
    for (const [height, offset] of [[1, 0], [1e-12, 0], [1e12, 0], [1, 1e12], [1e-200, 0], [1e200, 0]]) {
      for (const unit of [1, 1e-12, 1e12]) {
        const found = minimise((x, gradient) => {
          const value = f(x.map((entry) => entry / unit), gradient);
          gradient.set(gradient.map((entry) => (height * entry) / unit));
          return height * value + offset;
        }, x0.map((entry) => entry * unit));
        expect(distance(found.map((entry) => entry / unit), expected), `${height} f(x / ${unit}) + ${offset}`).toBeLessThan(1e-12);
      }
    }
  });

  test('Rosenbrock’s valley in 1,000 unknowns', () => {
    expect(distance(minimise(rosenbrock, vector(1000, (i) => (i % 2 ? 1 : -1.2))), vector(1000, () => 1))).toBeLessThan(1e-11);
  });

  test('the energy of a loaded string', () => {
    const { apply } = tridiagonal(300, -1, 2, -1);
    const found = minimise((x, gradient) => {
      gradient.set(apply(x).map((entry) => entry - 1));
      return x.reduce((sum, entry, i) => sum + (entry * (gradient[i] - 1)) / 2, 0);
    }, new Float64Array(300));
    expect(largest(found.map((entry, i) => entry / (((i + 1) * (300 - i)) / 2) - 1))).toBeLessThan(1e-10);
  });

  test('a line through noisy data', () => {
    const next = random(11);
    const data = Array.from({ length: 2000 }, () => [next(), 1e3 * next()])
      .flatMap(([t, noise]) => [[t, 3 * t + noise], [t, 3 * t - noise]]);
    const found = minimise(listed((a, b) => data.reduce(([value, da, db], [t, y]) => {
      const miss = a * t + b - y;
      return [value + miss * miss, da + 2 * miss * t, db + 2 * miss];
    }, [0, 0, 0])), [0, 1]);
    expect(distance(found, [3, 0])).toBeLessThan(1e-11);
  });

  test('curvatures from 1 to 1e8', () => {
    const found = minimise((x, gradient) => x.reduce((sum, entry, i) => {
      gradient[i] = 1e8 ** (i / 19) * (entry - 1);
      return sum + (gradient[i] * (entry - 1)) / 2;
    }, 0), vector(20, sin));
    expect(distance(found, vector(20, () => 1))).toBeLessThan(1e-10);
  });

  test('unknowns in different units', () => {
    const [x, y] = minimise(listed((x, y) => [(x / 1e4 - 1) ** 2 + (y * 1e4 - 1) ** 2, 2e-4 * (x / 1e4 - 1), 2e4 * (y * 1e4 - 1)]), [1, 1]);
    expect(distance([x / 1e4, y * 1e4], [1, 1])).toBeLessThan(1e-10);
  });

  test.each([
    ['|x|', (x) => [abs(x), sign(x)], [0.7], [0]],
    ['a lopsided kink', (x) => (x > 0.3 ? [5 * (x - 0.3), 5] : [0.3 - x, -1]), [2], [0.3]],
    ['a distant kink', (x) => [abs(x - 1e9), x < 1e9 ? -1 : 1], [0], [1e9]],
    ['a start on a kink', (x) => (x > 0 ? [5 * x, 5] : [-x, -1]), [0], [0]],
    ['two kinks', (x, y) => [abs(x - 0.1) + 3 * abs(y + 0.7), sign(x - 0.1), 3 * sign(y + 0.7)], [2, 3], [0.1, -0.7]],
    ['a ridge', (x, y) => [10 * abs(x - y) + (x + y - 2) ** 2, 10 * sign(x - y) + 2 * (x + y - 2), 2 * (x + y - 2) - 10 * sign(x - y)],
      [5, -7], [1, 1]],
  ])('%s', (_, f, x0, expected) => expect(distance(minimise(listed(f), x0), expected)).toBeLessThan(1e-6));
});

test.each([
  ['a slope', (x) => [x, 1], [0]],
  ['a saddle', (x, y) => [x * x - y * y, 2 * x, -2 * y], [1, 0.1]],
  ['a valley with no end', (x, y) => [(x - y) ** 2 - x - y, 2 * (x - y) - 1, 2 * (y - x) - 1], [1, 3]],
  ['−log x', (x) => [-log(x), -1 / x], [1]],
  ['log x', (x) => [log(x), 1 / x], [1]],
  ['exp x', (x) => [exp(x), exp(x)], [0]],
  ['the edge of a domain', (x) => [x < 1 ? NaN : x, 1], [3]],
  ['a NaN at the start', (x) => [sqrt(x), 1], [-1]],
  ['a gradient of the wrong sign', (x) => [x * x, -2 * x], [1]],
])('refuses %s', (_, f, x0) => {
  expect(() => minimise(listed(f), x0)).toThrow(/^here: .*did not converge.*\[not-converged\]$/);
});

test('the tolerance bounds the gradient, and the cap the steps', () => {
  const gradient = new Float64Array(2);
  rosenbrock(minimise(rosenbrock, [-1.2, 1], { tolerance: 1e-2 }), gradient);
  expect(largest(gradient)).toBeLessThan(1e-2);
  expect(largest(gradient)).toBeGreaterThan(1e-8);
  expect(() => minimise(rosenbrock, [-1.2, 1], { maxIterations: 5 })).toThrow(/after 5 iterations/);
});

test('a stall at rounding level is convergence, whatever the tolerance', () => {
  expect(minimise(listed((x) => [x ** 3 / 3 - 2 * x, x * x - 2]), [1], { tolerance: 1e-30 })[0]).toBeCloseTo(sqrt(2), 14);
});

test('progress is reported after each step, and false stops', () => {
  const x0 = Float64Array.of(-1.2, 1);
  const seen = [];
  const result = lbfgs(rosenbrock, x0, {}, 'here', (progress) => seen.push(progress) < 4);
  expect(seen.map(({ iteration }) => iteration)).toEqual([1, 2, 3, 4]);
  expect(seen.map(({ x }) => rosenbrock(x, new Float64Array(2)))).toEqual(seen.map(({ value }) => value));
  expect(result).toEqual({ x: seen[3].x, stopped: true });
  expect([...x0]).toEqual([-1.2, 1]);
});
