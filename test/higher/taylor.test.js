import { describe, expect, test } from 'vitest';
import { FLAT, RULES } from '../../packages/babel-plugin-ad/src/rules/partials.ts';
import { run } from '../support/cases.js';
import { coefficientsOf } from '../support/higher.js';
import { expectClose } from '../support/oracle.js';

const ORDER = 30;
const factorial = (n) => (n ? n * factorial(n - 1) : 1);
const binomial = (a, k) => (k ? binomial(a, k - 1) * (a - k + 1) / k : 1);
const upTo = (order, term) => Array.from({ length: order + 1 }, (_, k) => term(k));
const odd = (term) => (k) => (k % 2 ? term((k - 1) / 2, k) : 0), even = (term) => (k) => (k % 2 ? 0 : term(k / 2, k));

const seriesOf = async (expressions, order, at) =>
  (await run(`export const series = [${expressions.map((expression) => `taylor((x) => ${expression}, { order: ${order} })(1, ${at})`)}];`)).series;

describe('the series at 0', async () => {
  const known = {
    'Math.exp(x)': (k) => 1 / factorial(k),
    'Math.expm1(x)': (k) => k && 1 / factorial(k),
    'Math.sin(x)': odd((n, k) => (-1) ** n / factorial(k)),
    'Math.cos(x)': even((n, k) => (-1) ** n / factorial(k)),
    'Math.sinh(x)': odd((_, k) => 1 / factorial(k)),
    'Math.cosh(x)': even((_, k) => 1 / factorial(k)),
    'Math.atan(x)': odd((n, k) => (-1) ** n / k),
    'Math.atan2(x, 1)': odd((n, k) => (-1) ** n / k),
    'Math.atanh(x)': odd((_, k) => 1 / k),
    'Math.asin(x)': odd((n, k) => (-1) ** n * binomial(-0.5, n) / k),
    'Math.asinh(x)': odd((n, k) => binomial(-0.5, n) / k),
    'Math.log1p(x)': (k) => k && -((-1) ** k) / k,
    'Math.log2(1 + x)': (k) => k && -((-1) ** k) / k / Math.LN2,
    'Math.sqrt(1 + x)': (k) => binomial(0.5, k),
    'Math.cbrt(1 + x)': (k) => binomial(1 / 3, k),
    '(1 + x) ** -2.5': (k) => binomial(-2.5, k),
    '2 ** x': (k) => Math.LN2 ** k / factorial(k),
    'Math.hypot(1, x)': even((n) => binomial(0.5, n)),
    'x ** 5 + x ** 12': (k) => +(k === 5 || k === 12),
    '1 / (1 - x)': () => 1,
    'Math.tan(Math.atan(x)) + Math.tanh(Math.atanh(x))': (k) => 2 * (k === 1),
    'Math.cos(Math.acos(x)) + Math.cosh(Math.acosh(2 + x))': (k) => 2 * (k < 2),
  };
  const series = await seriesOf(Object.keys(known), ORDER, 0);
  test.each(Object.keys(known).map((expression, i) => [expression, i]))('of %s', (expression, i) => {
    expectClose(series[i], upTo(ORDER, known[expression]), { tolerance: 1e-11, floor: /\) \+ /.test(expression) ? 1 : 0 });
  });
});

describe('every function of Math agrees with differences', async () => {
  const names = [...Object.keys(RULES), ...Object.keys(FLAT)].filter((name) => name.startsWith('Math.') && !name.endsWith('round'));
  const expressions = names.map((name) => `${name}(${name === 'Math.acosh' ? '1.5 + ' : ''}x * x, 1.5 - x)`), series = await seriesOf(expressions, 3, 0.55);
  test.each(names.map((name, i) => [name, i]))('%s', (_, i) => {
    const f = new Function('x', `return ${expressions[i]}`);
    expectClose(series[i], [f(0.55), ...coefficientsOf((t) => f(0.55 + t))], { tolerance: 1e-7, floor: 1 });
  });
});

test('coefficients have the shape of the value', async () => {
  const { series } = await run(`export const series = taylor(([x, y]) => ({ ratio: x / y, list: Float64Array.of(x * y), label: 'p' }), { order: 2 })([1, 2], [1, 1]);`);
  expect(series).toEqual([[1, 1], [-1, 3], [2, 2]].map(([ratio, product]) => ({ ratio, list: Float64Array.of(product), label: 'p' })));
});

test('odeTaylor gives the series of the solution', async () => {
  const { circle, tangent, start } = await run(`
    export const circle = odeTaylor(({ q, p }, w) => ({ q: w * p, p: -w * q }), { order: 12 })({ q: 0, p: 1 }, 2);
    export const tangent = odeTaylor((y) => 1 + y * y, { order: 7 })(0), start = odeTaylor((y) => y, { order: 0 })(3);`);
  expectClose(circle.map(({ q }) => q), upTo(12, odd((n, k) => (-1) ** n * 2 ** k / factorial(k))));
  expectClose(tangent, [0, 1, 0, 1 / 3, 0, 2 / 15, 0, 17 / 315]);
  expect(start).toEqual([3]);
});
