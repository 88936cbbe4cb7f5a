import { sparseJacobian } from 'autodiff-runtime';
import { describe, expect, test } from 'vitest';
import { build, denseOf, expectRows, patternOf, wave } from './support.js';

/** The passes come from compiled code, or from the trace, as they must where the function has an effect. */
const WAYS = {
  compiled: (body) => `const f = (x, k) => { ${body} }; export const d = sparseJacobian(f);`,
  traced: (body) => `export let calls = 0; const f = (x, k) => { calls++; ${body} }; export const d = sparseJacobian(f);`,
  tagged: (body) => `/* @differentiable order=2 */ const f = (x, k) => { ${body} }; export const d = sparseJacobian([f].pop());`,
};

describe.each(Object.entries(WAYS))('%s', (_, program) => {
  const operator = async (body) => (await build(program(body))).d;

  test('a five-point stencil', async () => {
    const d = await operator('return x.map((v, i) => Math.exp(v) - (x[i - k] ?? 0) - (x[i + k] ?? 0) - (i % k ? 2 * x[i - 1] : 0) - ((i + 1) % k ? 3 * x[i + 1] : 0));');
    for (const [n, phase] of [[9, 0], [9, 1], [12, 0]]) {
      const x = wave(n * n, phase), found = d(x, n);
      const entry = (i, j) => (i === j ? Math.exp(x[i]) : Math.abs(i - j) === n ? -1 : j === i - 1 && i % n ? -2 : j === i + 1 && j % n ? -3 : 0);
      expectRows(denseOf(found), x.map((__, i) => x.map((___, j) => entry(i, j))));
      expect(found.values.length).toBe(5 * n * n - 4 * n);
      expect(found.passes).toBeLessThanOrEqual(7);
    }
  });

  test('keeps an entry that vanishes, and has none through rounding or stopGradient', async () => {
    const found = (await operator('return [x[0] * x[1], Math.floor(x[0]) + stopGradient(x[1]) * x[2], 4, Math.max(x[0], x[2])];'))([0, 0, 1]);
    expect([patternOf(found), [...found.values]]).toEqual([[[0, 1], [2], [], [0, 2]], [0, 0, 0, 0, 1]]);
  });

  test.each([[1e200, 1e-200], [1, 1], [Infinity, 1], [NaN, 1], [1e-300, 1e300], [0, 0]])('finds a new entry beside %d, of size %d', async (old, fresh) => {
    const d = await operator('return [k[0] * x[0] + (x[2] > 0 ? k[1] * x[1] : 0), x[2]];');
    for (const sign of [-1, -1, 1, 1, -1]) {
      const found = d([1, 1, sign], [old, fresh]);
      expect([patternOf(found), [...found.values]]).toEqual(sign > 0 ? [[[0, 1], [2]], [old, fresh, 1]] : [[[0], [2]], [old, 1]]);
    }
  });

  test('follows an index, a result and a length that change', async () => {
    const d = await operator('return k.map((i) => (i < 0 ? x[~i] : 2 * x[i]));');
    for (const [size, k] of [[3, [0, 1]], [3, [0, 2]], [4, [0, 2]], [4, [-1, 2]], [4, [-2, 2]], [4, [2, -2]], [4, [2, -2, -2]], [4, []], [0, []]]) {
      const found = d(wave(size), k);
      expect([found.shape, denseOf(found)]).toEqual([[k.length, size], k.map((i) => wave(size).map((__, j) => (j === ~i ? 1 : j === i ? 2 : 0)))]);
    }
  });

  test('follows ties among many arguments of max', async () => {
    const d = await operator('return [Math.max(...x)];');
    for (const [x, row] of [[[3, 1, 1], [1, 0, 0]], [[1, 1, 1], [1 / 3, 1 / 3, 1 / 3]], [[1, 2, 1], [0, 1, 0]], [[1, 2, 2], [0, 0.5, 0.5]]]) expectRows(denseOf(d(x)), [row]);
  });

  test('takes rows where they are fewer', async () => {
    const d = await operator('const y = [0, 0]; x.forEach((v, i) => { y[i % 2] += v * v; }); return y;'), x = wave(40);
    for (const found of [d(x), d(x)]) expect([found.passes, denseOf(found)]).toEqual([1, [0, 1].map((row) => x.map((v, i) => (i % 2 === row ? 2 * v : 0)))]);
  });

  test('a dense row and a dense column take three passes', async () => {
    const d = await operator('return [x.reduce((sum, v) => sum + v * v, 0), ...x.map((v) => v * x[0])];'), x = wave(50_000);
    for (const { passes, values } of [d(x), d(x)]) {
      expect(passes).toBe(3);
      expect(values).toEqual(Float64Array.from([...x.map((v) => 2 * v), 2 * x[0], ...x.slice(1).flatMap((v) => [v, x[0]])]));
    }
  });

  test('a long chain that ends in two outputs', async () => {
    const d = await operator('let s = 0, t = 0; for (const v of x) { s = 2 * s + v - s; t += s; } return [s, t];'), n = 50_000, { passes, values } = d(wave(n));
    expect([passes, values]).toEqual([2, Float64Array.from({ length: 2 * n }, (__, i) => (i < n ? 1 : 2 * n - i))]);
  });

  test('many outputs of one long history with many parameters', async () => {
    const d = await operator('let s = 0; return Array.from({ length: k }, (_, t) => 2 * (s += x[t % x.length]));'), rows = denseOf(d(wave(40), 3000));
    expect(rows).toEqual(rows.map((__, t) => wave(40).map((___, j) => 2 * Math.floor((t + 40 - j) / 40))));
  });

  test('a linear solve', async () => {
    const d = await operator('return [...solve([[x[0], 1], [0, 2]], [x[k], 4]), x[3]];');
    expectRows(denseOf(d([2, 6, 10, 1], 1)), [[-1, 0.5, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1]]);
    expectRows(denseOf(d([2, 6, 10, 1], 2)), [[-2, 0, 0.5, 0], [0, 0, 0, 0], [0, 0, 0, 1]]);
  });

  test('a result shares nothing with the next', async () => {
    const d = await operator('return x.map((v) => v * v);'), first = d([1, 2]);
    for (const key of ['shape', 'rowStart', 'columns', 'values']) first[key].fill(9);
    expect([denseOf(d([3, 4])), [...first.values]]).toEqual([[[6, 0], [0, 8]], [9, 9]]);
  });
});

test('custom rules, roots and inner gradients', async () => {
  const { d } = await build(`const times = withRule((a, b) => a * b, { partials: (a, b) => [b, a] });
    export const d = sparseJacobian((x) => [times(x[0], x[1]), findRoot((r) => r * r - x[2], 1), grad((t) => t * t * x[3])(x[0])]);`);
  for (const a of [0, 2]) expectRows(denseOf(d([a, 3, 4, 5])), [[3, a, 0, 0], [0, 0, 0.25, 0], [10, 0, 0, 2 * a]], 1e-9);
});

test('has the effects of one call', async () => {
  const { d } = await build('export const d = sparseJacobian((x, log) => { log.push(1); for (let i = 1; i < x.length; i++) x[i] *= x[i - 1]; return x; });');
  for (let round = 0; round < 2; round++) {
    const x = [2, 3, 4], log = [];
    expect([denseOf(d(x, log)), x, log]).toEqual([[[1, 0, 0], [3, 2, 0], [12, 8, 6]], [2, 6, 24], [1]]);
  }
});

test('a getter runs once in an argument, and is refused in the module if it changes', async () => {
  const { given, outer } = await build(`let n = 0; const o = { get k() { return ++n; } };
    export const given = sparseJacobian((x, p) => [p.k * x[0]]), outer = sparseJacobian((x) => [o.k * x[0]]);`);
  let count = 0;
  for (const wanted of [1, 2]) expect([given([1], { get k() { return ++count; } }).values[0], count]).toEqual([wanted, wanted]);
  expect(() => outer([1])).toThrow(/main\.js:2: .*as an argument.*\[not-repeatable\]/);
});

test('a plain tag is told the order that it needs', async () => {
  const { f } = await build('/* @differentiable */ export const f = (x) => [x[0]];');
  expect(() => sparseJacobian(f)([1])).toThrow(/order=2.*\[lacks-order\]/);
  expect(() => sparseJacobian(f, { mode: 'forward' })).toThrow(/bad-option/);
});
