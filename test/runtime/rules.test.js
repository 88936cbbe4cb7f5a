import { grad, jvp, stopGradient, withRule } from 'autodiff-runtime';
import { describe, expect, test } from 'vitest';
import { gradientCases } from '../support/cases.js';

const SCALAR = `const ruled = withRule(new Function('x', 'y', 'return x * x * Math.sin(y)'), { partials: (x, y) => [2 * x * Math.sin(y), x * x * Math.cos(y)] });`;
const VECTOR = `const ruled = withRule(new Function('v', 'k', 'return [k * v[0] * v[1], v[1]]'), {
  jvp: ([v, k], _, [dv, dk]) => [k * (dv[0] * v[1] + v[0] * dv[1]) + dk * v[0] * v[1], dv[1]],
  vjp: ([v, k], _, [a, b]) => [[a * k * v[1], a * k * v[0] + b], a * v[0] * v[1]],
});`;

describe('stopGradient', () => {
  test('returns its argument', () => expect(stopGradient(Math)).toBe(Math));

  gradientCases({
    'of a number': ['const f = (x) => x * stopGradient(x * x);', '3', { want: [9] }],
    'of an object, all the way down': ['const f = (p) => p.v[0] * stopGradient(p).v[1];', '{ v: [3, 5] }', { want: [5, 0] }],
    'a straight-through estimator': ['const f = (x) => (x + stopGradient(Math.round(x) - x)) ** 2;', '2.25', { want: [4] }],
    'lets a value into opaque code': [`const opaque = new Function('v', 'return v[0]'); const f = (x) => x * opaque(stopGradient([x])) * parseFloat(stopGradient(x));`, '3', { want: [9] }],
  });
});

describe('withRule', () => {
  gradientCases({
    'partials, in a loop': [`${SCALAR} function f(x) { let y = x; for (let i = 0; i < 3; i++) y = ruled(y, 2 * x); return y; }`, '0.8'],
    'partials, as a callback and with a spread list': [`${SCALAR} const f = (x) => x.reduce((a, b) => ruled(a, b)) * ruled(...x);`, '[0.8, 1.3]'],
    'products, with an argument that is overwritten later': [`${VECTOR} function f(x) { const v = [x[0], x[1] * x[0]], y = ruled(v, x[1]); v[0] = 7; return y[0] * y[1]; }`, '[0.8, 1.3]'],
    'products, with a result that is overwritten later': [`${VECTOR} function f(x) { const y = ruled(x, 2); y[0] *= y[1]; return y[0]; }`, '[0.8, 1.3]'],
    'replaces the derivative of source in view': ['const round = withRule((v) => Math.round(v), { partials: () => [1] }); const f = (x) => round(x) * x;', '2.25', { want: [4.25] }],
    'around a built-in': ['const floor = withRule(Math.floor, { partials: () => [1] }); const f = (x) => floor(x * x);', '2.5', { want: [5] }],
    'from another module': [`import { ruled } from './rule.js'; const f = (x) => ruled(x, x);`, '0.8', { files: { 'rule.js': `import { withRule } from 'autodiff-runtime'; export ${SCALAR}` } }],
    'calls the function once': ['let calls; const g = withRule((v) => (calls++, v * v), { partials: (v) => [2 * v] }); const f = (x) => g(g(x));', '1.5', { reset: 'calls = 0', effects: 'calls' }],
    'an unused result beats an infinite partial': ['const g = withRule(Math.sqrt, { partials: () => [Infinity] }); const f = (x) => [g(x), 3 * x][1];', '0', { want: [3] }],
  });

  test('keeps the function\'s behaviour, and needs no plugin', () => {
    const ruled = withRule(function area(w, h) { return w * h * (this?.k ?? 1); }, { partials: (w, h) => [h, w] });
    expect([ruled.name, ruled.length, ruled.call({ k: 2 }, 2, 3), grad(ruled, { wrt: [0, 1] })(2, 3)]).toEqual(['area', 2, 12, [3, 2]]);
  });

  test('counts an undefined cotangent as zero', () => {
    expect(grad(withRule((a, b) => a * b, { jvp: () => 0, vjp: ([, b], _, c) => [b * c] }), { wrt: [0, 1] })(2, 3)).toEqual([3, 0]);
  });

  const first = (v) => v[0], products = (rule) => withRule(first, { jvp: () => 0, vjp: () => [], ...rule });
  test.each([
    ['bad-rule', 'expected a function', () => withRule(3, { partials: () => [] })],
    ['bad-rule', 'give either partials, or both jvp and vjp', () => withRule(first, { vjp: () => [] })],
    ['bad-rule', 'give either', () => withRule(first)],
    ['bad-rule', 'a number for argument 1', () => grad(withRule(Math.pow, { partials: () => [1] }))(2, 3)],
    ['bad-rule', 'a number for argument 0', () => grad(withRule(Math.sin, { partials: Math.cos }))(2)],
    ['bad-rule', 'partials needs a number for a result', () => jvp(withRule((x) => [x], { partials: () => [1] }))(1, 2)],
    ['bad-rule', 'argument 0 is Array of length 1', () => grad(withRule(first, { partials: () => [1] }))([2])],
    ['bad-rule', 'changed an argument', () => grad(withRule((v) => ++v[0], { jvp: () => 0, vjp: () => [] }))([2])],
    ['bad-rule', 'vjp must return a list', () => grad(products({ vjp: () => 1 }))([2])],
    ['wrong-shape', 'the result of vjp[0] has', () => grad(products({ vjp: () => [[1, 2]] }))([2])],
    ['wrong-shape', 'the result of jvp has', () => jvp(products({ jvp: () => [1] }))([1], [2])],
  ])('%s: %s', (code, text, action) => {
    expect(action).toThrow(expect.objectContaining({ code, message: expect.stringContaining(text) }));
    expect(action).toThrow(/^withRule\(\w+\): /);
  });
});
