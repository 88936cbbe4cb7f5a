// No false alarms. Each function is checked with and without a watched trace.
import { describe, expect, test } from 'vitest';
import { checksOf, listOf, seeded } from './support.js';

const random = seeded(7), spread = (length, scale = 1) => listOf(length, () => scale * (2 * random() - 1));

const SUM = (term, start = 0) => `function f(x) { let s = ${start}; for (let i = 0; i < x.length; i++) s += ${term}; return s; }`;

/** `name: [source, points, wrt]`, where a point is a list of arguments. Differences must confirm every entry. */
const CONFIRMED = {
  'any scale': ['const f = (x) => x[0] * x[1] + x[0] / x[1] + Math.sqrt(x[0]) * Math.log(x[1]);', [1e-12, 1e-5, 1, 3.7, 1e12].map((scale) => [[1.3 * scale, 0.7 * scale]])],
  'mixed scales': ['const f = (x) => Math.sin(1e12 * x[0]) * Math.cos(1e-12 * x[1]) + x[2] ** 2;', [[[1.3e-12, 0.7e12, 0.4]], [[0, 1e12, 0]]]],
  'tiny inputs of a function of unit scale': [SUM('Math.exp(x[i])'), [[[1e-12, -1e-20, 1e-100, 0.5]]]],
  'zero inputs': [SUM('Math.sin((i + 1) * x[i]) + Math.cos(x[i])'), [[[0, 0, -0]]]],
  'a zero gradient': ['const f = (x) => x[0] ** 2 + x[1] ** 3 + x[2] ** 4 + (x[3] - 1) ** 2 + x[0] * x[1];', [[[0, 0, 0, 1]]]],
  'a constant': ['const f = (x) => x / x - 1 + (Math.sin(x) ** 2 + Math.cos(x) ** 2 - 1) * 0;', [[1], [2]]],
  'an offset': ['const f = (x) => 1e9 + x * x;', [[1.5], [-40]]],
  'a high frequency': ['const f = (x, k) => Math.sin(k * x);', [1e3, 1e6, 1e9].flatMap((k) => [[0.3, k], [0, k], [1, k]])],
  'ripples on a trend': ['const f = (x, k) => x + Math.sin(k * x) / k;', [1e4, 1e6, 1e8].flatMap((k) => [[0.3, k], [0, k], [1.7, k]])],
  'a narrow step on a trend': ['const f = (x, k) => x + Math.tanh(k * (x - 1.25)) / k;', [[1.25, 1e6], [1.25, 1e9], [1.2501, 1e7]]],
  'the edge of a domain': ['const f = (x) => Math.log(x[0]) + Math.sqrt(x[1] - 1) + Math.asin(x[2]);', [[[1e-15, 1 + 1e-9, 1 - 1e-8]]]],
  'a function that throws nearby': ['function f(p) { if (p > 1) throw new RangeError("p"); return p * Math.log(p); }', [[0.99999], [0.5]]],
  'a kink further off': [SUM('Math.max(x[i] - 0.5, 0) + Math.abs(x[i] + 0.25) * x[i]'), [[[0.5 + 1e-6, -0.25 - 1e-7]], [spread(3000)]]],
  'steps further off': ['const f = (x) => Math.floor(40 * x[0]) + x[1] ** 2 + Math.round(x[1] * 7);', [[[0.81, 0.36]], [[1.337, 0.643]]]],
  'a smooth function made of kinks': ['const f = (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));', [[0]]],
  'a removable singularity with the right slope': ['const f = (x) => (x === 0 ? 1 : Math.sin(x) / x);', [[0]]],
  'a Float32Array': [SUM('Math.sin(3 * x[i]) * x[0]'), [[Float32Array.from(spread(50))], [Float32Array.of(1, 2, 0)]]],
  'Float32 arithmetic': ['function f(x) { const y = x.map((v) => v * v + 1); return Math.fround(y[0] * y[1]) * 0.3; }', [[Float32Array.of(0.3, 1.7)]]],
  'a long sum that cancels': ['function f(x) { let s = 0; for (const v of x) s += 1e6 + v * v; for (const v of x) s -= 1e6 - v; return s * 0.3; }', [[spread(500).map((v) => v + 2)]]],
  'results of many sizes': ['const f = (x) => ({ big: 1e12 * x[0] ** 2, list: Float32Array.of(x[1], x[0] * x[1]), tiny: 1e-12 * Math.sin(x[2]), none: -Infinity });', [[[0.3, 0.4, 0.5]]]],
  'a converged loop': ['function f(a) { let y = 1; while (Math.abs(y * y - a) > 1e-13) y = (y + a / y) / 2; return y; }', [[2], [4], [7.3]]],
  'solvers': ['const f = (p) => findRoot((y) => y ** 3 + y - p[0], p[1]) + fixedPoint((y) => Math.cos(p[0] * y) / 2, p[1]);', [[[1.3, 0.2]], [[2, 1]]]],
  'a stopped value that cancels': ['function f(x) { const top = stopGradient(Math.max(...x)); return top + Math.log(Math.exp(x[0] - top) + Math.exp(x[1] - top)); }', [[[0.3, 1.1]]]],
  'a right rule': ['const g = withRule((x) => Math.exp(2 * x), { partials: (x) => [2 * Math.exp(2 * x)] }); const f = (x) => g(x[0]) * g(x[1]);', [[[0.3, 0]]]],
};

/** Rounding hides part or all of these slopes. */
const BLURRED = {
  'a huge offset': ['const f = (x, c) => c + x * x;', [1e12, 1e14, 1e16, 1e20].map((c) => [1.3, c])],
  'an offset that is taken away': ['const f = (x, c) => 0.3 * ((x + c) - c) + x * x;', [1e6, 1e9, 1e12, 1e13].flatMap((c) => [[1.3, c], [0.77, c], [1, c]]).concat([[-2.175781088497388, 5256142637515.315]])],
  'an identity': ['const f = (x) => Math.sin(x) ** 2 + Math.cos(x) ** 2 - 1 + (x / x - 1);', [...spread(20, 5), 1, 2, 3, 4, 5].map((x) => [x])],
  'a frequency beyond reach': ['const f = (x) => Math.sin(x);', [[1e12], [1e15], [1e18]]],
  'an expanded power near its root': ['const f = (x) => x ** 6 - 6 * x ** 5 + 15 * x ** 4 - 20 * x ** 3 + 15 * x ** 2 - 6 * x + 1;', [[1], [1.001], [0.99]]],
};

describe.each([['confirms', CONFIRMED], ['accepts', BLURRED]])('%s', (_, table) => {
  test.each(Object.entries(table))('%s', async (__, [source, points, wrt]) => {
    const { watched, blind } = await checksOf(source, wrt);
    for (const args of points) {
      for (const result of [watched(...args), blind(...args)]) {
        expect(result.ok, `${String(args).slice(0, 80)}: ${result.message}`).toBe(true);
        if (table === CONFIRMED) expect(result.unchecked, `${String(args).slice(0, 80)}: ${result.message}`).toBe(0);
      }
    }
  });
});

test.each([
  ['an index', 'const f = (p) => p.w[p.at] ** 2;', { w: [1, 2, 3], at: 1 }, ['.at']],
  ['a list of indices', 'const f = (p) => p.at.reduce((s, i) => s + Math.sin(p.w[i]), 0);', { w: [1, 2, 3], at: listOf(30, (i) => i % 3) }, 30],
  ['a count that is also a number', 'function f([x, n]) { let s = 0; for (let i = 0; i < n; i++) s += Math.sin(x * i); return s / n; }', [2, 5], ['[1]']],
  ['a count of zero', 'function f([x, n]) { let s = x; for (let i = 0; i < n; i++) s *= x; return s; }', [1.5, 0], ['[1]']],
  ['a count that a fraction would never end', 'function f({ x, n }) { let s = 1; while (n--) s = Math.sin(s * x); return s; }', { x: 1.5, n: 3 }, ['.n']],
  ['a length', 'const f = ({ x, n }) => new Array(n).fill(x).reduce((a, b) => a * b);', { x: 1.5, n: 3 }, ['.n']],
  ['a flag', 'const f = ({ x, mode }) => (mode === 1 ? x * x : Math.sin(x));', { x: 3, mode: 1 }, ['.mode']],
])('%s stays put, and the message says so', async (_, source, input, held) => {
  const { watched, blind } = await checksOf(source);
  for (const { ok, message, unchecked } of [watched(input), blind(input)]) {
    expect(ok, message).toBe(true);
    expect(unchecked, message).toBe(held.length ?? held);
    if (held.length) expect(message).toContain(`indices, counts or infinities: argument 0${held[0]}.`);
  }
});

test('a slope that rounding hides is not said to be confirmed', async () => {
  const { watched } = await checksOf('const f = (x) => 1e20 + x;');
  expect(watched(1.5)).toMatchObject({ ok: true, unchecked: 1, message: expect.stringMatching(/confirm nothing[^]*argument 0/) });
});
