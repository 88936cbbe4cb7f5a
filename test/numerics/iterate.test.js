import { expect, test } from 'vitest';
import { iterate } from '../../packages/runtime/src/numerics/iterate.ts';
import { largest, vector } from './problems.js';

const limit = (step, x0, limits = {}) => iterate((x) => x.map(step), Float64Array.of(x0), limits, 'here')[0];

test.each([1, 1e-12, 1e12, 1e-200, 1e200])('reaches rounding level in units of %d', (unit) => {
  expect(limit((x) => unit * Math.cos(x / unit), unit) / unit).toBeCloseTo(0.7390851332151607, 14);
  expect(limit((x) => 0.999 * x + 0.001 * unit, 0) / unit).toBeCloseTo(1, 11);
  expect(limit((x) => 1.99 * unit - 0.99 * x, 0) / unit).toBeCloseTo(1, 12);
  expect(limit((x) => -0.9 * x, unit) / unit).toBeCloseTo(0, 30);
});

test('a tiny limit is exact from a start far above it', () => {
  expect(limit((x) => x / 2 + 1e-12, 1) / 2e-12).toBeCloseTo(1, 14);
});

test('a small, slow entry is not hidden by a large, quick one', () => {
  const x = iterate(([a, b]) => Float64Array.of(a / 2 + 1e12, 0.999 * b + 1e-15), Float64Array.of(0, 0), {}, 'here');
  expect(x[1] / 1e-12).toBeCloseTo(1, 11);
});

test('a slow spiral', () => {
  const [c, s] = [0.995 * Math.cos(0.02), 0.995 * Math.sin(0.02)];
  const x = iterate(([a, b]) => Float64Array.of(1 + c * (a - 1) - s * b, s * (a - 1) + c * b), Float64Array.of(3, 3), {}, 'here');
  expect(largest([x[0] - 1, x[1]])).toBeLessThan(1e-13);
});

test('Jacobi sweeps, by a step that works in place', () => {
  const sweep = (x) => {
    x.set(x.map((_, i) => ((x[i - 1] ?? 0) + (x[i + 1] ?? 0) + 0.1) / 2));
    return x;
  };
  const x = iterate(sweep, new Float64Array(30), {}, 'here');
  expect(largest(vector(30, (i) => x[i] / (0.05 * (i + 1) * (30 - i)) - 1))).toBeLessThan(1e-12);
});

test('a cycle in the last bits is a limit', () => {
  expect(limit((x) => (x > 1 ? 1 - 1e-15 : 1 + 1e-15), 1)).toBeCloseTo(1, 14);
  expect(limit((x) => (x > 0 ? -1e-17 : 1e-17), 1)).toBeCloseTo(0, 15);
});

test('the tolerance is relative to the iterate, or to 1', () => {
  expect(limit((x) => x / 2, 1, { tolerance: 0.1 })).toBe(1 / 16);
  expect(limit((x) => x / 2 + 512, 0, { tolerance: 0.1 })).toBe(960);
});

test.each([
  ['divergence', (x) => 2 * x],
  ['a drift', (x) => x + 1],
  ['a slow drift', (x) => x + 1e-13],
  ['NaN', (x) => Math.log(x)],
  ['a wide cycle', (x) => -x],
  ['chaos', (x) => 3.9 * x * (1 - x)],
])('refuses %s', (_, step) => expect(() => limit(step, 0.3)).toThrow(/^here: .*did not converge.*\[not-converged\]$/));

test('the cap is reported', () => {
  expect(() => limit((x) => x / 2, 1, { maxIterations: 3 })).toThrow(/residual is 0.125 after 3 iterations/);
});
