// Programs on which a shortcut of the compiler would be wrong.
import { describe, expect, test } from 'vitest';
import { gradientCases } from '../support/cases.js';
import { compile } from '../support/project.js';

const KEEP = `const keep = new Function('return (o) => o')();`;

describe('keys', () => gradientCases({
  'negative and fractional': [`function f(x) { const w = { '-1': x * x, 0.5: x, 1: 2 * x }; let s = w[1 / 2]; for (const d of [-1, 1]) s *= w[d]; return s; }`, '1.5'],
  'booleans and null': ['function f(x) { return { true: x * x, false: x }[x > 1] * { null: x }[null]; }', '1.5', { want: [6.75] }],
  'an array that changes': ['function f(x) { const k = [0], m = {}; for (let i = 0; i < 3; i++) { k[0] = i; m[k] = x ** (i + 1); } k[0] = 1; return m[k]; }', '3', { want: [6] }],
  'a field called nodeType': ['function f(p) { return p.x * p.nodeType; }', '{ x: 2, nodeType: 5 }', { want: [5, 2] }],
  'a field called length, beside a method that lists have too': [
    'class Rod { length = 3; k = 1; set(k) { this.k = k; } } function f(rod) { rod.set(2); return rod.k * rod.length ** 2; }', 'new Rod()', { want: [12, 0] }],
  'a global, by property and by name': ['function f(x) { globalThis.parked = x * x; return parked * x; }', '2', { want: [12] }],
}));

describe('constants that change', () => gradientCases({
  'a Date in arithmetic': [`function f(r) {
    const start = new Date(0), day = new Date(0);
    let value = 1;
    for (let i = 0; i < 3; i++) { const before = day - start; day.setUTCDate(day.getUTCDate() + 30); value = value * Math.exp(-r * (day - start) / 3e10) + before * 1e-10 * r; }
    return value;
  }`, '0.3'],
  'a Date in a checkpointed loop': ['function f(x) { let y = x; const t = new Date(0); /* @checkpoint snapshots=2 */ for (; t < 5; t.setTime(t.getTime() + 1)) y = Math.sin(y + (t - 0)) * x; return y; }', '0.3'],
  'an object that comes back in a checkpointed loop': [
    `${KEEP} function f(x) { let y = x; /* @checkpoint snapshots=2 */ for (let i = 0; i < 5; i++) { const o = [i]; o[0]++; y = keep(o) === o ? Math.cos(y * o[0]) : y * x; } return y; }`, '0.3'],
  'data that a later call overwrites': [`const spoil = new Function('a', 'a[0] = 5'); function f(x, d) { let s = 1; for (let i = 0; i < 2; i++) s *= x * d[0]; spoil(d); return s; }`, '1.5, [2]', { want: [12] }],
}));

describe('tags on functions', () => gradientCases({
  'a preaccumulated closure whose only result is a variable that it changes': [
    'function f(x) { let y = x; const step = /* @preaccumulate */ () => { y = 0.5 * y * x; }; step(); step(); return y; }', '3', { want: [6.75] }],
  'a checkpointed function whose result is later given to a linked call': [`const first = (() => { let n = 0; return /* @differentiable */ (box) => box.v * box.v + n++ * 0; })();
    /* @checkpoint */ function wrap(v) { const box = { v: 0 }; box.v = 2 * v; return box; }
    function f(x) { return first(wrap(x)); }`, '3', { want: [24] }],
}));

describe('functions in tables', () => gradientCases({
  'a list of records': ['const terms = [{ w: 2, fn: (x) => x[0] ** 2 }, { w: 3, fn(x) { return x[1] * x[0]; } }]; function f(x) { let s = 0; for (const { w, fn } of terms) s += w * fn(x); return s; }', '[1, 2]', { want: [10, 3] }],
  'a table of records': [`const kernels = { a: { fn: (x) => x ** 4 }, b: { fn: (x) => x } }; function f(x, name) { return kernels[name].fn(x); }`, `2, 'a'`, { want: [32] }],
}));

describe('functions that a module has made or chosen', () => gradientCases({
  'a closure from a factory': ['const hooke = (k) => (x) => k * x * x, spring = hooke(4); function f(x) { return spring(x); }', '3', { want: [24] }],
  'a closure over functions and data': [`function compose(g, h, weights) { return (x) => weights[0] * g(h(x)); }
    const weights = [2], both = compose(Math.sin, (x) => x * x, weights);
    function f(x) { weights[0] = x; return both(x); }`, '0.7'],
  'a choice of two': ['const square = (x) => x * x, cube = (x) => x ** 3, pick = globalThis.nothing ? square : cube; function f(x) { return pick(x); }', '2', { want: [12] }],
}));

describe('zeros and infinities', () => gradientCases({
  'a root of a clamped value, through memory': ['function f(x) { let s = 0; for (const v of x.map((e) => Math.max(0, e))) s += Math.sqrt(v); return s; }', '[-1, 4]', { want: [0, 0.25] }],
}));

const run = async (source) => (await compile(`import { gradInto, jacobian, valueAndGrad, withRule } from 'autodiff-runtime';\n${source}`)).result;

test('gradInto reads a flat out before it writes it', async () => {
  const result = await run(`const state = { g: Float64Array.of(5, 7) };
    export const result = [gradInto((x, s) => x[0] * s.g[1] + x[1] * s.g[0])(state.g, Float64Array.of(1, 2), state), ...state.g];`);
  expect(result).toEqual([17, 7, 5]);
});

test('jacobian goes through an iterator once', async () => {
  const result = await run('export const result = jacobian((x, factors) => { let k = 1; for (const v of factors) k *= v; return [k * x[0], k * x[1]]; })([1, 2], [2, 3].values());');
  expect(result.map((row) => [...row])).toEqual([[6, 0], [0, 6]]);
});

test('a rule may fill the same buffer each time', async () => {
  const result = await run(`const buffer = new Float64Array(1);
    const square = withRule((x) => ((buffer[0] = x * x), buffer), { jvp: ([x], y, [dx]) => [2 * x * dx], vjp: ([x], y, dy) => [2 * x * dy[0]] });
    export const result = valueAndGrad((x) => { const first = square(x), kept = first[0]; square(3 * x); return kept + first[0]; })(2);`);
  expect(result).toEqual([40, 40]);
});

test('a rule from partials serves as a callback of map', async () => {
  const result = await run(`const square = withRule((x) => x * x, { partials: (x) => [2 * x] });
    export const result = valueAndGrad((x) => x.map(square).reduce((a, b) => a + b))([2, 3]);`);
  expect(result).toEqual([13, [4, 6]]);
});

test('text with an active number in it may be logged from a loop', async () => {
  const result = await run(`const lines = [], logger = { info: lines.push.bind(lines) };
    export const result = [valueAndGrad((x, o) => { let s = 0; for (const d of o.data) { s += (x - d) ** 2; o.logger.info(\`s=\${s}\`); } return s; })(2, { data: [1, 5], logger }), lines];`);
  expect(result).toEqual([[10, -4], ['s=1', 's=10']]);
});

test('code without source may not reorder what stopGradient gave it', async () => {
  const program = compile(`import { grad, stopGradient } from 'autodiff-runtime';
    const median = new Function('a', 'return a.sort()[1]');
    grad((x) => { const squares = x.map((v) => v * v), middle = median(stopGradient(squares)); return squares[0] / middle; })([3, 1, 2]);`);
  await expect(program).rejects.toMatchObject({ code: 'constant-written' });
});

test('a private table that is written through a callback is never copied', async () => {
  const program = compile({
    'main.js': `import { grad } from 'autodiff-runtime'; import { scale } from './weights.js'; grad((x) => scale(x));`,
    'weights.js': 'const W = [1, 2]; export const triple = () => W.forEach((v, i, all) => { all[i] = 3 * v; }); export const scale = (x) => W[1] * x;',
  });
  await expect(program).rejects.toMatchObject({ code: 'closed-module' });
});

test('a closure with state of its own is never made again', async () => {
  const program = run('const counter = (n) => (x) => x * ++n, next = counter(0); next(1); export const result = valueAndGrad((x) => next(x))(2);');
  await expect(program).rejects.toMatchObject({ code: 'opaque-call' });
});

test('a private error class spoils only the path that throws it', async () => {
  const { slope } = await compile({
    'main.js': `import { grad } from 'autodiff-runtime'; import { root } from './root.js'; export const slope = grad((x) => root(x));`,
    'root.js': 'class Negative extends Error {} export function root(x) { if (x < 0) throw new Negative(); return Math.sqrt(x); }',
  });
  expect(slope(4)).toBe(0.25);
  expect(() => slope(-1)).toThrow(/root\.js:1.*Negative/);
});
