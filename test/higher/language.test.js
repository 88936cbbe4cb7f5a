import { describe, expect, test } from 'vitest';
import { run } from '../support/cases.js';
import { higherCases } from '../support/higher.js';

const both = { wrt: [0, 1] };

describe('second and third derivatives through', () => higherCases({
  'loops and branches': [`function f(x, k) {
    let s = 0;
    outer: for (let i = 0; i < x.length; i++) for (let j = 0; ; j++) { if (j > i) continue outer; s += x[i] > 0.6 ? Math.sin(k * x[i] * x[j]) : x[j] ** 3 / k; }
    return s;
  }`, '[0.3, 0.9, 1.2], 1.4', both],
  'an argument that is overwritten': ['function f(x) { for (let i = 1; i < x.length; i++) x[i] *= Math.cos(x[i - 1]); return x[0] * x[2]; }', 'Float64Array.of(0.3, 0.9, 1.2)'],
  'closures with state': ['function f(x) { let t = 1; const fold = (v) => (t = t * Math.exp(v * x[0]) + v); x.forEach(fold); return t; }', '[0.3, -0.4, 0.5]'],
  'classes': [`class V { #z; constructor(x, y) { this.x = x; this.y = y; this.#z = x * y; } get size() { return Math.hypot(this.x, this.y, this.#z); } scaled(k) { return new V(k * this.x, k * this.y); } }
    const f = (p) => new V(p.a, p.b).scaled(p.a).size;`, '{ a: 0.7, b: 1.1 }'],
  'a Map, a sort and a throw': [`function f(x) {
    const m = new Map(x.map((v, i) => [i, v * v])), sorted = [...m.values()].sort((a, b) => a - b);
    try { throw sorted[0] * sorted[2]; } catch (v) { return Math.log(v); }
  }`, '[1.3, 0.6, 0.9]'],
  'module state and effects': ['const scratch = [0, 0]; let calls = 0; function f(x) { calls++; scratch[0] = x[0] * x[1]; scratch[1] = Math.sin(scratch[0]); return scratch[0] * scratch[1]; }',
    '[0.4, 1.2]', { reset: 'calls = 0', effects: '[calls, scratch]' }],
  'another module': [`import { energy } from './energy.js'; const f = (x) => energy(x) ** 2;`, '[0.4, 1.2]', { files: { 'energy.js': 'export const energy = ([a, b]) => Math.cosh(a) * b;' } }],
  'recursion': ['const power = (x, n) => (n ? x * power(x, n - 1) : 1); const f = (x) => power(Math.sin(x), 4);', '0.8'],
  'a checkpointed loop': [`function f(x) {
    let u = x.slice(), next = x.slice();
    /* @checkpoint snapshots=2 */
    for (let n = 0; n < 9; n++) { for (let i = 0; i < 3; i++) next[i] = u[i] + 0.1 * Math.sin(u[(i + 1) % 3] * u[i]); [u, next] = [next, u]; }
    return u[0] * u[1];
  }`, '[0.3, 0.9, 0.5]'],
  'the other tags for memory': [`/* @preaccumulate */ const term = (a, b) => Math.tanh(a * b);
    function f(x) { let s = 0; /* @independent */ for (let i = 1; i < x.length; i++) s += term(x[i], x[i - 1]); return s * s; }`, '[0.3, 0.9, 0.5]'],
  'a rule of partials': [`const soft = withRule(new Function('x', 'y', 'return y * Math.log1p(Math.exp(x))'), { partials: (x, y) => [y / (1 + Math.exp(-x)), Math.log1p(Math.exp(x))] });
    const f = (x, y) => soft(x * y, y) ** 2;`, '0.4, 0.9', both],
  'a rule that calls its own function': [`const exp = withRule(new Function('x', 'return Math.exp(x)'), { partials: (x) => [exp(x)] }); const f = (x) => exp(x * x);`, '0.6'],
  'a rule of products that uses its result': [`const norm = withRule(new Function('v', 'return Math.hypot(...v)'), {
      jvp: ([v], result, [dv]) => v.reduce((sum, vi, i) => sum + vi * dv[i], 0) / result,
      vjp: ([v], result, cotangent) => [v.map((vi) => cotangent * vi / result)],
    });
    const f = (x) => norm([x[0] * x[1], x[1], 1]) * x[0];`, '[0.4, 0.9]'],
  'linear algebra': ['function f(A, b) { const x = solve(A, b); return dot(x, matvec(matmul(A, A), x)) + x[0]; }', '[[0.1, 3, 1], [4, 0.5, -1], [1, 2, -3]], [1, -1, 2]', both],
}));

describe('a derivative in differentiated code', () => higherCases({
  'grad of a closure': ['const f = (x) => x * grad((y) => Math.sin(x * y))(x);', '0.7', { oracle: 'const f = (x) => x * x * Math.cos(x * x);' }],
  'jvp along an active direction': ['const f = ([a, b]) => jvp((y) => Math.exp(a * y))(b * b, b)[1];', '[0.4, 0.9]', { oracle: 'const f = ([a, b]) => a * b * b * Math.exp(a * b);' }],
  'a pullback that is called later': ['function f([a, b]) { const [y, pull] = vjp((v) => [a * v * v, Math.sin(v)])(b); return pull([a, y[1]]) + pull([1, 0]); }', '[0.4, 0.9]',
    { oracle: 'const f = ([a, b]) => 2 * a * a * b + Math.sin(b) * Math.cos(b) + 2 * a * b;' }],
  'gradInto': ['function f(x) { const out = [0, 0], value = gradInto(([a, b]) => a * a * b ** 3)(out, x); return value + out[0] * out[1]; }', '[0.4, 0.9]',
    { oracle: 'const f = ([a, b]) => a * a * b ** 3 + 6 * a ** 3 * b ** 5;' }],
  'jacobian, hessian and hvp': [`const g = ([a, b]) => a ** 3 * b * b;
    const f = (x) => jacobian(([a, b]) => [a * b, Math.sin(a)])(x)[1][0] * hessian(g)(x)[0][1] + hvp(g)([x[1], 0], x)[0];`, '[0.4, 0.9]',
  { oracle: 'const f = ([a, b]) => Math.cos(a) * 6 * a * a * b + 6 * a * b ** 3;' }],
  'taylor': ['const f = ([a, b]) => taylor((x) => Math.sin(a * x) + 1 / x, { order: 3 })(a, b)[3];', '[0.4, 1.9]', { oracle: 'const f = ([a, b]) => a ** 3 * (-(a ** 3) * Math.cos(a * b) / 6 - b ** -4);' }],
  'odeTaylor': ['const f = ([k, y0]) => odeTaylor((y) => k * y * y, { order: 4 })(y0).reduce((sum, term) => sum + term);', '[0.4, 0.9]',
    { oracle: 'const f = ([k, y]) => y * (1 - (k * y) ** 5) / (1 - k * y);' }],
  'steps of descent, checkpointed': [`function f(rate) { let w = 1; /* @checkpoint snapshots=2 */ for (let i = 0; i < 6; i++) w -= rate * grad((v) => v ** 4 / 40)(w); return w; }`, '0.8',
    { oracle: 'function f(rate) { let w = 1; for (let i = 0; i < 6; i++) w -= rate * w ** 3 / 10; return w; }' }],
}));

test('perturbations never mix', async () => {
  const { results } = await run(`export const results = [
    grad((x) => x * grad((y) => x + y)(1))(1),
    jvp((x) => x * jvp((y) => x * y)(1, 2)[1])(1, 1)[1],
    grad((x) => x * jvp((y) => x * y * y)(1, x)[1])(2),
    grad((v) => grad((w) => w[0] * v[0] * v[0])(v)[0])([3])[0],
    grad((x) => grad((y) => grad((z) => x * y * y * z ** 3)(y))(x))(2),
  ];`);
  expect(results).toEqual([1, 2, 24, 6, 384]);
});

test('a derivative of a derivative has its value bit for bit', async () => {
  const { value, inner } = await run(`const g = (x) => Math.sin(x) / (1 + x * x) * Math.tanh(x / 3), slope = grad(g);
    export const inner = [0.3, 0.7, 1.9].map((x) => slope(x)), value = [0.3, 0.7, 1.9].map((x) => valueAndGrad(slope)(x)[0]);`);
  expect(value).toEqual(inner);
});
