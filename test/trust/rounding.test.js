// The oracle is exact arithmetic on fractions of BigInts.
import { roundingError } from 'autodiff-runtime';
import { expect, test } from 'vitest';
import { compile } from '../support/project.js';
import { IMPORTS, listOf, seeded } from './support.js';

function exact(number) {
  let denominator = 1n;
  for (; !Number.isInteger(number); number *= 2) denominator *= 2n;
  return [BigInt(number), denominator];
}
const add = ([a, b], [c, d]) => [a * d + c * b, b * d], multiply = ([a, b], [c, d]) => [a * c, b * d], divide = (x, [c, d]) => multiply(x, c < 0n ? [-d, -c] : [d, c]);
const power = ([a, b], n) => [a ** BigInt(n), b ** BigInt(n)];
const errorOf = (number, truth) => { const [a, b] = add(exact(-number), truth); return [a < 0n ? -a : a, b]; };
const isWithin = (number, truth, bound) => { const [a, b] = errorOf(number, truth), [c, d] = exact(bound); return a * d <= c * b; };

const U = 2 ** -53, random = seeded(3), wild = () => (2 * random() - 1) * 2 ** Math.floor(40 * random() - 20);

const measured = async (f, options = '') => (await compile(`const f = ${f};\nexport const measure = roundingError(f, ${options});${IMPORTS}`)).measure;

const exactDot = (x, y) => x.reduce((s, v, i) => add(s, multiply(exact(v), exact(y[i]))), [0n, 1n]);

test.each([
  ['sums', '(x) => { let s = 0; for (const v of x) s += v; return s; }', (x) => x.map(exact).reduce(add)],
  ['dot products', '(x, y) => x.reduce((s, v, i) => s + v * y[i], 0)', exactDot],
  ['the built-in dot', '(x, y) => dot(x, y)', exactDot],
  ["Horner's rule", '(c, [t]) => { let s = 0; for (const v of c) s = s * t + v; return s; }', (c, [t]) => c.map(exact).reduce((s, v) => add(multiply(s, exact(t)), v))],
  ['quotients and powers', '([a, b], [c]) => a / b - c ** 3 + b ** -2', ([a, b], [c]) => add(add(divide(exact(a), exact(b)), power(exact(-c), 3)), divide([1n, 1n], power(exact(b), 2)))],
  ['a square root, squared', '([a], [b]) => Math.sqrt(Math.abs(a)) ** 2 - b', ([a], [b]) => add(exact(Math.abs(a)), exact(-b))],
  ['a Float32Array', '(x, y) => { const z = Float32Array.from(x); return z[0] + Math.fround(y[0]); }', ([a], [b]) => add(exact(a), exact(b))],
])('%s: the bound covers the error, and the correction removes it', async (_, f, truthOf) => {
  const measure = await measured(f);
  let inexact = 0;
  for (let trial = 0; trial < 200; trial++) {
    const length = 2 + (trial % 15), x = listOf(length, wild), y = listOf(length, wild);
    if (trial % 2) {
      x.push(...x.map((v) => -v * (1 + 2 ** -30)));
      y.push(...y);
    }
    const { value, bound, corrected } = measure(x, y), truth = truthOf(x, y);
    expect(isWithin(value, truth, bound), `bound, trial ${trial}`).toBe(true);
    expect(isWithin(corrected, truth, 1.01 * U * Math.abs(corrected) + 1e-12 * bound), `correction, trial ${trial}`).toBe(true);
    inexact += !isWithin(value, truth, bound / 20);
  }
  expect(inexact, 'trials in which the bound is nearly reached').toBeGreaterThan(20);
});

test.each([
  '(x) => x ** 6 - 6 * x ** 5 + 15 * x ** 4 - 20 * x ** 3 + 15 * x ** 2 - 6 * x + 1',
  '(x) => (((((x - 6) * x + 15) * x - 20) * x + 15) * x - 6) * x + 1',
])('%s gains ten digits near 1', async (f) => {
  const measure = await measured(f);
  for (let trial = 0; trial < 100; trial++) {
    const x = 1 + (random() - 0.5) / 50, { value, corrected } = measure(x), truth = power(exact(x - 1), 6);
    const [[a, b], [c, d]] = [errorOf(corrected, truth), errorOf(value, truth)];
    expect(a * d * 10n ** 10n <= c * b, `at ${x}`).toBe(true);
  }
});

test('the bound is u times the sum of adjoint times value', async () => {
  const measure = await measured('(a, b, c) => (a * b + c) * c');
  expect(measure(3, 5, 7).bound / U).toBeCloseTo(7 * 15 + 7 * 22 + 154, 6);
});

test('exact operations add nothing, even at a tie of three', async () => {
  const measure = await measured('(x) => -Math.abs(Math.max(x[0], x[1], x[2], Math.min(x[3], x[0] % 0.07)))');
  expect(measure([0.1, 0.1, 0.1, -1])).toEqual({ value: -0.1, bound: 0, corrected: -0.1 });
});

test('Math functions are allowed for, but not corrected', async () => {
  const measure = await measured('(x) => Math.exp(x) - 1');
  for (const x of [1e-5, 3e-9, -2e-12]) {
    const { value, bound, corrected } = measure(x);
    expect(Math.abs(value - Math.expm1(x))).toBeLessThan(bound);
    expect([bound < 5 * U, corrected]).toEqual([true, value]);
  }
});

test('huge products are corrected, underflow is bounded, and overflow has no bound', async () => {
  const measure = await measured('(a, b, c) => a * b - c');
  for (const [a, b] of [[1.1e308, 0.3], [1.1e-5, 1.7e305], [1.3e154, 1.3e154]]) {
    const { corrected } = measure(a, b, a * b);
    expect(corrected).not.toBe(0);
    expect(isWithin(corrected, add(multiply(exact(a), exact(b)), exact(-a * b)), 0)).toBe(true);
  }
  const scaled = await measured('(a) => a * a * 1e300');
  expect(scaled(1e-170)).toMatchObject({ value: 0, bound: expect.toSatisfy((bound) => bound >= 1e-40 && bound < 1e-20) });
  const unit = await measured('(x) => x / Math.sqrt(x * x)');
  expect([unit(1e200), unit(NaN)]).toEqual([{ value: 0, bound: Infinity, corrected: 0 }, { value: NaN, bound: Infinity, corrected: NaN }]);
});

test('a linear solve is corrected by its residual', async () => {
  const measure = await measured('(A, b) => solve(A, b)[0]'), [a, b, c, d, p, q] = [1.1, 0.7, 3.3, 2.100001, 0.3, 0.8];
  const cross = (w, x, y, z) => exactDot([w, -y], [x, z]), truth = divide(cross(p, d, b, q), cross(a, d, b, c));
  const { value, bound, corrected } = measure([[a, b], [c, d]], [p, q]);
  expect([isWithin(value, truth, bound), isWithin(value, truth, 1e-13 * Math.abs(value)), isWithin(corrected, truth, 4 * U * Math.abs(value))]).toEqual([true, false, true]);
});

test('wrt limits what is seen, and other arguments may be anything', async () => {
  const f = '(x, c, label) => x + ((c + 1e16) - 1e16) * label.length';
  expect((await measured(f))(0, 1, 'a')).toMatchObject({ value: 0, corrected: 1 });
  expect((await measured(f, '{ wrt: 0 }'))(0, 1, 'a')).toEqual({ value: 0, bound: 0, corrected: 0 });
});

test('the function runs once, and a custom rule counts as one inexact operation', async () => {
  const { measure, log } = await compile(`export const log = [], twice = withRule((x) => 2 * x, { partials: () => [2] });
    export const measure = roundingError((x) => { log.push('call'); return twice(x); });${IMPORTS}`);
  expect(measure(3)).toEqual({ value: 6, bound: expect.toSatisfy((bound) => bound >= 6 * U && bound < 30 * U), corrected: 6 });
  expect(log).toEqual(['call']);
});

test('a function that is only known at run time needs a tag of order 2, and a number for a result', async () => {
  const { first, second } = await compile('/* @differentiable */ export const first = (x) => x + 1;\n/* @differentiable order=2 */ export const second = (x, list) => (list ? [x] : x + 1 - 1);');
  expect(roundingError(second)(1e-20).corrected).toBe(1e-20);
  expect(() => roundingError(second)(1, true)).toThrow(/not-scalar/);
  expect(() => roundingError(first)(1)).toThrow(/main\.js:1.*order=2/);
});
