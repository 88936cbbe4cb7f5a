import * as runtime from 'autodiff-runtime';
import { describe, expect, test } from 'vitest';
import { errorOf, run } from '../support/cases.js';
import { higherCases } from '../support/higher.js';
import { expectClose } from '../support/oracle.js';

const OPAQUE_EXP = `new Function('x', 'return Math.exp(x)')`;
const resultOf = async (source) => (await run(source)).result;

describe('functions that an operator or withRule made', () => higherCases({
  'a rule in a table': [`const table = { exp: withRule(${OPAQUE_EXP}, { partials: (x) => [Math.exp(x)] }) }; const f = (x) => table.exp(x * x);`, '0.6'],
  'a gradient in a table': ['const table = { slope: grad((y) => Math.sin(y * y)) }; const f = (x) => x * table.slope(x);', '0.6', { oracle: 'const f = (x) => 2 * x * x * Math.cos(x * x);' }],
  'a rule as a callback': [`const exp = withRule(${OPAQUE_EXP}, { partials: (x) => [Math.exp(x)] });
    const f = (x) => x.map((v) => v * x[0]).map((v) => [exp][0](v)).reduce((a, b) => a * b);`, '[0.6, 0.3]'],
  'a rule whose partials are undefined': [`const exp = withRule(${OPAQUE_EXP}, { partials: undefined, jvp: (_, r, [d]) => r * d, vjp: (_, r, c) => [r * c] }); const f = (x) => exp(x * x);`, '0.6'],
  'a rule that is given one object twice': [`const inner = withRule(new Function('a', 'b', 'return a[0] * b[0] + a[1] * b[1]'), {
      jvp: ([a, b], _, [da, db]) => da[0] * b[0] + a[0] * db[0] + da[1] * b[1] + a[1] * db[1],
      vjp: ([a, b], _, c) => [b.map((v) => c * v), a.map((v) => c * v)],
    });
    const f = (x) => Math.sin(inner(x, x)) + inner(x, stopGradient([1, 2]));`, '[0.6, 0.3]'],
}));

describe('an inner derivative', () => higherCases({
  'reads a key that is a symbol': [`const KEY = Symbol(); function f(x) { const held = { [KEY]: x * x }; return grad((y) => Math.sin(held[KEY] * y))(x); }`, '0.7',
    { oracle: 'const f = (x) => x * x * Math.cos(x ** 3);' }],
  'writes through views that overlap': [`function f(x) {
    const all = Float64Array.of(x, x, x), tail = all.subarray(1);
    const slope = grad((y) => { all[1] = y * x * x; return tail[0] * y; })(x);
    return slope + all[1] * tail[0];
  }`, '0.7', { oracle: 'const f = (x) => 2 * x ** 3 + x ** 6;' }],
}));

test('a helper may take the inner derivative of a closure with no tag', async () => {
  expect(await resultOf('const slopeOf = (g, at) => grad(g)(at); export const result = valueAndGrad((x) => slopeOf((y) => x * y * y, x))(3);')).toEqual([18, 12]);
});

test.each([
  ['asin', 1e-9, 1e-9], ['acos', 1e-9, -1e-9], ['atanh', 1e-9, 2e-9], ['atan', 1e90, -2e-270],
])('the second derivative of %s at %d keeps its digits', async (name, x, wanted) => {
  const found = await resultOf(`const f = (x) => Math.${name}(x); export const result = [hvp(f)(1, ${x}), 2 * taylor(f, { order: 2 })(1, ${x})[2], grad(grad(f))(${x})];`);
  expectClose(found.map((each) => each / wanted), [1, 1, 1], { tolerance: 1e-13 });
});

test('a whole exponent that is an input ends the series of a power', async () => {
  expect(await resultOf('export const result = taylor((x, n) => x ** n, { order: 4, wrt: [0, 1] })([1, 0], 0.001, 2).slice(2);')).toEqual([1, 0, 0]);
});

test('a direction is read before the function changes it', async () => {
  const found = await resultOf(`function f(x) { const y = x[0] ** 3; x[0] = 0; return grad((v) => v * y)(1); }
    const a = [2], b = [2];
    export const result = [taylor(f, { order: 1 })(a, a), hvp(f)(b, b)];`);
  expect(found).toEqual([[8, 24], [24]]);
});

test('views that overlap have equal rows in a Hessian', async () => {
  const found = await resultOf(`const all = Float64Array.of(2, 3), f = ([a, b]) => a[0] * a[1] * b[0];
    export const result = hessian(f)([all, all.subarray(1)]).map((row) => [...row]);`);
  expect(found).toEqual([[0, 6, 6], [6, 4, 4], [6, 4, 4]]);
});

test('rules that call each other do not double the work at each order', async () => {
  const found = await resultOf(`let calls = 0;
    const opaque = (name) => new Function('x', 'return Math.' + name + '(x)');
    const sn = withRule(opaque('sinh'), { partials: (x) => (calls++, [(cs(x) + cs(x)) / 2]) }), cs = withRule(opaque('cosh'), { partials: (x) => (calls++, [(sn(x) + sn(x)) / 2]) });
    export const result = [taylor((x) => sn(x), { order: 9 })(1, 0)[9], calls];`);
  expectClose([found[0] * 362880], [1], { tolerance: 1e-12 });
  expect(found[1]).toBeLessThan(60);
});

test('a rule that is replaced is not differentiated as it was written', async () => {
  const error = await errorOf(() => run(`const rule = { partials: (x) => [0 * x] };
    rule.partials = new Function('x', 'return [Math.exp(x)]');
    const exp = withRule(${OPAQUE_EXP}, rule);
    hvp((x) => exp(x))(1, 0);`));
  expect(error.code).toBe('lacks-order');
});

test('a tag on the code of a rule, or on an inline function, gives higher orders at run time', async () => {
  const { exp, slope } = await run(`export const exp = withRule(${OPAQUE_EXP}, { partials: /* @differentiable order=2 */ (x) => [Math.exp(x)] });
    export const slope = grad(/* @differentiable order=2 */ (x) => x ** 4);`);
  expect([runtime.hvp(exp)(3, 0), runtime.grad(runtime.grad(exp))(0), runtime.taylor(exp, { order: 2 })(2, 0), runtime.grad(slope)(2)]).toEqual([3, 1, [1, 2, 2], 48]);
});

test.each([
  ['thrown-through', 'grad((x) => { try { return grad((y) => { throw x * y; })(x); } catch (v) { return v; } })(2);'],
  ['opaque-call', 'grad((x) => grad((p) => p.v * p.v)({ v: x, scale: (v) => x * v }).scale(3))(2);'],
  ['shared-write', 'grad((x) => grad(([a, b]) => a[0] * b[0])([x, stopGradient(x)])[0][0])([2]);'],
])('an inner derivative refuses with %s', async (code, source) => {
  expect((await errorOf(() => run(source))).code).toBe(code);
});
