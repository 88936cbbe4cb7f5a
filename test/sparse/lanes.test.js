import { describe, expect, test } from 'vitest';
import { differences, numbersOf } from '../support/oracle.js';
import { plain, transform } from '../support/project.js';
import { build, denseOf, expectRows, wave } from './support.js';

const list = (n) => [wave(n)], typed = (n) => [Float64Array.from(wave(n))];
const points = (n) => [wave(n).map((x, i) => ({ x, y: 2 - x * i / n, name: 'p' }))];

/** Each is `[source, arguments for a size, wrt]`, and must be one that the build gives lanes. */
const PROGRAMS = {
  arithmetic: ['const f = (x) => x.map((v, i) => Math.exp(v * x[0]) / x.at(-1) + Math.sin(v) ** i);', list],
  'typed arrays and views': ['function f(x) { const y = new Float64Array(x.length + 1), tail = y.subarray(1); tail.set(x); for (let i = 1; i < y.length; i++) y[i] *= y[i - 1] + 0.1; return tail; }', typed],
  objects: ['const f = (ps) => ps.map((p, i) => ({ at: [p.x * p.y, Math.hypot(p.x, ps[0].y)], i, name: p.name }));', points],
  'mutation through an alias': ['function f(x) { const y = [...x], z = { y }; for (let i = 1; i < y.length; i++) { z.y[i] += y[i - 1] * y[i]; y[i - 1] = Math.cos(y[i]); } y.push(y[0] * x[0]); return y; }', list],
  closures: ['function f(x) { let total = 0; const adders = x.map((v) => (w) => { total += v * w; return total; }); return adders.map((add, i) => add(x[x.length - 1 - i])); }', list],
  'early exits': ['function f(x) { const y = []; for (const v of x) { if (v < 0.7) { y.push(v); continue; } y.push(v * x[0]); if (y.length > 9) return [...y, ...x]; } return y; }', list],
  'a throw that is caught': ['function f(x) { return x.map((v) => { try { if (v > 1) throw { v: v * x[0] }; return v * v; } catch (e) { return e.v; } }); }', list],
  recursion: ['const product = (x, i) => (i < 0 ? 1 : x[i] * product(x, i - 1)); const f = (x) => x.map((_, i) => product(x, i));', list],
  classes: ['class V { constructor(a, b) { this.a = a; this.b = b; } get area() { return this.a * this.b; } } const f = (x) => x.map((v) => new V(v, x[0])).map((v) => [v, v.area]);', list],
  'a Map': ['function f(x) { const m = new Map(); x.forEach((v, i) => m.set(i % 3, (m.get(i % 3) ?? 1) * v)); return [...m.values(), ...x]; }', list],
  'sorting and max': ['const f = (x) => x.toSorted((a, b) => a - b).map((v, i) => v * i + Math.max(...x));', list],
  'linear algebra': ['const f = (x) => matvec(x.map((v) => x.map((w) => v + 2 * w)), x);', list],
  'its own argument': ['const f = (x) => [x, x];', typed],
  'several arguments': ['const f = (k, skipped, x) => [k * k, ...x.map((v) => k * v * skipped)];', (n) => [1.5, 3, wave(n)], [2, 0]],
};

const leaves = (value) => (typeof value === 'number' ? [value] : typeof value === 'object' ? Object.values(value).flatMap(leaves) : []);

describe.each([true, false])('with optimise: %s', (optimise) => {
  test.each(Object.entries(PROGRAMS))('%s', async (_, [source, at, wrt = 0]) => {
    const requests = `export const forward = jacobian(f, { wrt: ${JSON.stringify(wrt)}, mode: 'forward' }), sparse = sparseJacobian(f, { wrt: ${JSON.stringify(wrt)} });`;
    if (optimise) expect(transform(`import { jacobian, matvec, sparseJacobian } from 'autodiff-runtime'; ${source} ${requests}`)).toContain('lanes:');
    const { forward, sparse } = await build(`${source} ${requests}`, { optimise });
    const { f } = await plain(`import { matvec } from 'autodiff-runtime'; ${source} export { f };`);
    for (const size of [2, 5, 8, 9, 13]) {
      const wanted = leaves(f(...at(size))).map((__, row) => differences((...args) => leaves(f(...args))[row], () => at(size), wrt, 1e-5)), args = at(size);
      for (const found of [forward(...args), denseOf(sparse(...args)), denseOf(sparse(...args))]) expectRows(found, wanted, 1e-6);
      expect(numbersOf(args)).toEqual(numbersOf(at(size)));
    }
  });
});

test('an infinite partial stays in its own lane', async () => {
  const { d } = await build('export const d = jacobian((x) => x.map((v) => Math.sqrt(v) + x[3]));');
  expect(d([0, 1, 4, 1]).map((row) => [...row])).toEqual([[Infinity, 0, 0, 1], [0, 0.5, 0, 1], [0, 0, 0.25, 1], [0, 0, 0, 1.5]]);
});

test('overlapping views and integer arrays have the same columns in both modes', async () => {
  const { forward, reverse, sparse } = await build(`const f = ({ a, b, n }) => [a[0] * a[1], b[0] * b[1], n[0] * b[1]];
    export const forward = jacobian(f, { mode: 'forward' }), reverse = jacobian(f, { mode: 'reverse' }), sparse = sparseJacobian(f);`);
  const all = Float64Array.of(2, 3, 5), x = { a: all.subarray(0, 2), b: all.subarray(1), n: Int32Array.of(7) };
  for (const found of [forward(x), reverse(x), denseOf(sparse(x)), denseOf(sparse(x))]) expectRows(found, [[3, 2, 2, 0, 0], [0, 5, 5, 3, 0], [0, 0, 0, 7, 0]]);
});

test('one operator follows a result from wide to tall and back', async () => {
  const { d } = await build('export const d = jacobian((x, m) => Array.from({ length: m }, (_, i) => x[i % x.length] * (i + 1)));');
  for (const m of [2, 3, 30, 0, 12]) expectRows(d(wave(12), m), Array.from({ length: m }, (_, i) => wave(12).map((__, j) => (j === i % 12 ? i + 1 : 0))));
  expect(d([], 0)).toEqual([]);
});

test('a getter in an argument runs once, for any number of columns', async () => {
  const { d } = await build('export const d = jacobian((x, o) => { const { k } = o; return x.map((v) => k * v); });');
  for (const size of [2, 6, 20]) {
    let count = 0;
    expect([d(wave(size), { inner: [], get k() { return ++count; } })[1][1], count]).toEqual([1, 1]);
  }
});
