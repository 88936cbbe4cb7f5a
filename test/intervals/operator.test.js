import { fileURLToPath } from 'node:url';
import { enclose } from 'autodiff-runtime';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/cases.js';
import { compile } from '../support/project.js';
import { subjectOf } from './support.js';

const near = (number) => expect.closeTo(number, 10);

describe('arguments', () => {
  test('the gradient has the shape of the corners', async () => {
    const { bounds } = await subjectOf('const f = ({ a, rows }) => a * rows[0][1];');
    const { value, gradient } = bounds({ a: 1, rows: [Float64Array.of(0, 3)], name: 'p' }, { a: 2, rows: [Float64Array.of(9, 4)], name: 'p' });
    expect(value).toEqual([3, 8]);
    expect(gradient.map(({ a, rows: [row], name }) => [a, row.constructor, ...row, name])).toEqual([[near(3), Float64Array, 0, near(1), 'p'], [near(4), Float64Array, 0, near(2), 'p']]);
  });

  test('the other arguments fill the places that wrt leaves', async () => {
    const { bounds } = await subjectOf('const f = (a, x, b, [y], c) => a * x + b * y + c;', { wrt: [3, 1] });
    expect(bounds([[0], 1], [[1], 2], 10, 100, 1000)).toEqual({ value: [1010, 1120], gradient: [[[near(100)], near(10)], [[near(100)], near(10)]] });
  });

  test('a Float32Array rounds its bounds outward', async () => {
    const { bounds } = await subjectOf('const f = (x) => 0.1 * x[0] + 1e60 * x[1] + 1e-60 * x[2];'), { gradient: [low, high] } = bounds(new Float32Array(4), Float32Array.of(1, 1, 1, 1));
    [0.1, 1e60, 1e-60, 0].forEach((slope, i) => expect(low[i] <= slope && slope <= high[i], `${slope}`).toBe(true));
    expect([high[0] - low[0] < 1e-7, high[2] < 1e-40, low[3], high[3]]).toEqual([true, true, 0, 0]);
  });

  test('an object that both corners share alike is one object', async () => {
    const { bounds } = await subjectOf('const f = ([p, q]) => p.x + q.x;'), twice = (x) => Array(2).fill({ x });
    expect(bounds(twice(0), twice(1))).toEqual({ value: [0, 2], gradient: [twice(near(2)), twice(near(2))] });
  });

  test('a result that is constant', async () => {
    expect((await subjectOf('const f = (x) => 3;')).bounds(0, 1)).toEqual({ value: [3, 3], gradient: [0, 0] });
  });

  test('the function runs once, and changes neither corner', async () => {
    const { bounds, calls } = await subjectOf('export const calls = [];\nfunction f(x) { calls.push("call"); x[0] *= 2; x.push(1); return x[0]; }'), lower = [1], upper = [2];
    expect([bounds(lower, upper).value, lower, upper, calls]).toEqual([[2, 4], [1], [2], ['call']]);
  });
});

describe('tagged functions', () => {
  const tagged = (tag, result) => compile(`import { stopGradient } from 'autodiff-runtime';\n/* @differentiable ${tag} */\nexport function f(x, k) { return ${result}; }`);

  test('order=2 brings what it needs, for any argument', async () => {
    const { f } = await tagged('order=2', 'x > 0 ? k * x * x : 0');
    expect([enclose(f)(1, 2, 3).value, enclose(f, { wrt: 1 })(1, 2, 3).value]).toEqual([[3, 12], [9, 18]]);
    expect((await errorOf(() => enclose(f)(-1, 2, 3))).code).toBe('undecided-branch');
  });

  test.each([['', 'x', 'lacks-order'], ['order=2', 'stopGradient(x)', 'not-enclosable']])('the tag "%s" on %s gives %s', async (tag, result, code) => {
    const { f } = await tagged(tag, result);
    expect((await errorOf(() => enclose(f)(1, 2))).code).toBe(code);
  });
});

describe('refusals', () => {
  test('an undecided branch gives its line, its cause and the remedy', async () => {
    const { bounds } = await subjectOf('function f(x) {\n  const y = 2 * x;\n  if (y < 1) return 0;\n  return y;\n}');
    expect((await errorOf(() => bounds(0, 1))).message).toMatch(/main\.js:3: the box does not decide whether \[0, 2\] < 1.*Split the box.*Math\.min.*\[undecided-branch\]$/);
    expect(bounds(0.5, 1).value).toEqual([1, 2]);
  });

  const RULED = 'let kept = 0; const cube = withRule((y) => y ** 3, { partials: (y) => [3 * y * y] }), '
    + 'read = withRule((y) => y * kept, { partials: () => [kept] }), keep = withRule((y) => (kept = y), { partials: () => [1] });';

  test.each([
    'cube(x)', 'cube(x) > 2 ? 1 : 5', 'findRoot((y) => y * y - x, 1)', 'findRoot((y) => y * y - 2, x - 1.7)', 'fixedPoint((y) => y / 2 + x, 0)', 'argmin((y) => (y - x) ** 2, 0)',
    'solve([[x]], [1])[0]', 'solve([[2]], [x])[0] > 0.7 ? 1 : 5', 'grad((y) => Math.abs(y))(x - 1.2)', 'grad((y) => (x > 1.2 ? y : -y))(1)', 'stopGradient([x])[0]',
    'findRoot((y) => y * y - 2, 1, { tolerance: x / 10 })', '{ try { solve([[x - 1]], [1]); return 1; } catch { return 5; } }',
    '{ const a = [0], alias = stopGradient(a); a[0] = x; return alias[0]; }', '{ kept = x; return read(2); }', '{ keep(x); return kept; }',
  ])('%s cannot be enclosed', async (expression) => {
    const { bounds } = await subjectOf(`${RULED}\nconst f = (x) => ${expression};`);
    expect((await errorOf(() => bounds(1, 2))).message).toMatch(/main\.js:2: .*\[not-enclosable\]$/);
  });

  test.each([
    ['a callback of a built-in', 'let last = 0; const read = () => last;\nfunction f(x) { last = x; return "a".replace("a", read).length; }'],
    ['an untagged function that only the run finds', 'const f = (x, isBig) => (isBig(x) ? 1 : 5);'],
    ['one that is given a floor', 'const f = (x, isBig) => (isBig(Math.floor(x)) ? 1 : 5);'],
    ['one that is given a stopped number', 'const f = (x, isBig) => (isBig(stopGradient(x)) ? 1 : 5);'],
    ['one that keeps the number for later', 'function f(x, note, state) { note(x); return state.isBig ? 1 : 5; }'],
  ])('%s cannot see the box', async (_, source) => {
    const state = {}, error = await errorOf(async () => (await subjectOf(source)).bounds(0, 3, (y) => (state.isBig = y > 2), state));
    expect(error.message).toMatch(/main\.js:\d.*opaque-call/s);
  });

  test('a rule or a solver that the box does not move is a constant', async () => {
    const { bounds } = await subjectOf(`${RULED}\nconst f = ([x, k]) => x * cube(k) + solve([[2]], [4])[0] + grad((y) => y * y)(3);`);
    expect(bounds([1, 2], [2, 2])).toEqual({ value: [16, 24], gradient: [[near(8), near(12)], [near(8), near(24)]] });
  });

  const shared = [0], memory = new Float64Array(3);
  test.each([
    [[0, 2], [1, 1], 'bad-box', 'lower[1] is 2 and its upper bound is 1'],
    [{ a: [0, NaN] }, { a: [1, 1] }, 'bad-box', 'lower.a[1] is NaN'],
    [Float64Array.of(0), Float64Array.of(NaN), 'bad-box', 'lower[0] is 0 and its upper bound is NaN'],
    [0, undefined, 'bad-box', 'upper is undefined'],
    [[0, 0], [1], 'wrong-shape', 'upper has the wrong shape'],
    [0, [1], 'wrong-shape', 'upper has the wrong shape'],
    [{ a: 0 }, { a: 1, b: 1 }, 'wrong-shape', 'lower.b has the wrong shape'],
    [[shared, shared], [[1], [2]], 'bad-box', 'appears twice'],
    [[[-1], [-2]], [shared, shared], 'bad-box', 'appears twice'],
    [Int32Array.of(0), Int32Array.of(1), 'bad-box', 'are constants'],
    [{ s: new Set([0]) }, { s: new Set([1]) }, 'bad-box', 'lower.s differs'],
    [[memory.subarray(0, 2), memory.subarray(1)], [[1, 1], [2, 2]], 'bad-box', 'overlap'],
  ])('the box from %j to %j', async (lower, upper, code, text) => {
    const { bounds } = await subjectOf('const f = (x) => 1;');
    expect(await errorOf(() => bounds(lower, upper))).toMatchObject({ code, message: expect.stringContaining(text) });
  });

  test('a list of wrt arguments needs lists, and the result must be a number', async () => {
    const { bounds } = await subjectOf('const f = (x, y, wrap) => (wrap ? [x] : x + y);', { wrt: [0, 1] });
    expect((await errorOf(() => bounds(0, 1))).code).toBe('bad-box');
    expect((await errorOf(() => bounds([0, 0], [1, 1], true))).code).toBe('not-scalar');
  });
});

test.each([['enclose', true], ['grad, hessian', false]])('whether a bundle of %s holds intervals is %s', async (names, isHeld) => {
  const source = fileURLToPath(new URL('../../packages/runtime/src/index.ts', import.meta.url));
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? '\0entry' : undefined),
    load: (id) => (id === '\0entry' ? `import { ${names} } from ${JSON.stringify(source)}; console.log(${names});` : undefined),
    // Each module is judged by its code, and not by the package's word.
    transform: (code) => ({ code, moduleSideEffects: true }),
  };
  const { output: [{ modules }] } = await build({ configFile: false, logLevel: 'silent', plugins: [entry], build: { write: false, rollupOptions: { input: 'entry' } } });
  expect(Object.entries(modules).some(([id, { renderedLength }]) => id.includes('/intervals/') && renderedLength > 0)).toBe(isHeld);
});
