// Replays see what the first sweep saw, and leave no trace.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { gradientCases, run } from '../support/cases.js';
import { expectClose, numbersOf } from '../support/oracle.js';
import { CHECKPOINT as C } from './support.js';

const STEPS = `${C} for (let i = 0; i < 7; i++)`;

/** A loop whose step uses `draw`, which reads or changes the module's `source`. `make` gives that afresh for each call. */
const drawing = (make, draw, effects, before = '') =>
  [`${before}\nlet source; function f(x) { let y = x; ${STEPS} y = Math.sin(y + (${draw})) * x + x; return y; }`, '0.6', { reset: `source = ${make}`, effects }];

/** An expression whose source the compiler cannot see. */
const hidden = (code) => `new Function(${JSON.stringify(code)})()`;

const COUNT = 'function* count() { for (let n = 1; ; n++) yield n / 3; }';

afterEach(() => vi.restoreAllMocks());

describe('each effect happens once', () => gradientCases({
  'text that grows': drawing(`''`, '(source += i).length', 'source'),
  'a seeded generator in view': drawing('new Random()', 'source.next()', 'source.next()', 'class Random { #s = 7; next() { return (this.#s = (this.#s * 48271) % 2147483647) / 2147483647; } }'),
  'a generator in a closure': drawing('seeded(7)', 'source()', 'source()', 'const seeded = (s) => () => (s = (s * 13) % 31) / 31;'),
  'a function without source': drawing(hidden('let n = 0; return () => ++n / 3;'), 'source()', 'source()'),
  'one that changes what the loop reads': drawing(hidden('return { k: [1], tick() { this.k[0] += 0.2; } };'), 'source.k[0] + (i % 3 === 2 ? (source.tick(), source.k[0]) : 0)', 'source.k'),
  'one that returns the same buffer': drawing(hidden('const b = [0]; return () => (b[0] += 0.3, b);'), 'source()[0]', 'source()'),
  'one that fills a buffer of the step': drawing(hidden('let n = 0; return (b) => (b[0] = ++n / 3);'), 'filled()', 'source([])', 'function filled() { const b = [0]; source(b); return b[0]; }'),
  'one that calls back': drawing(`{ n: 0, each: ${hidden('return (g) => { g(); g(); };')} }`, 'source.each(() => { source.n += 0.1; }), source.n', 'source.n'),
  'one that throws': drawing(hidden('let n = 0; return () => { if (++n % 3 === 2) throw new Error("no"); return n / 3; };'), 'attempt()', 'attempt()', 'function attempt() { try { return source(); } catch { return 0.5; } }'),
  'a getter without source': drawing(hidden('let n = 0; return { get next() { return ++n / 3; } };'), 'source.next', 'source.next'),
  'a generator object': drawing('count()', 'source.next().value', 'source.next()', COUNT),
  'a generator that is taken apart': drawing('{ made: 0, *[Symbol.iterator]() { yield ++this.made; yield 0.3; } }', 'product(source)', 'source.made', 'const product = ([a, b]) => a * b;'),
  'an array iterator': drawing('[1, 2, 3, 1, 2, 3, 1, 9].values()', 'source.next().value', 'source.next()'),
  'a sticky pattern': drawing('/./y', `+source.exec('12312312')[0]`, 'source.lastIndex'),
  'a Date': drawing('new Date(0)', 'source.setTime(source.getTime() + 1) / 3', 'source'),
  'a DataView': drawing('new DataView(new ArrayBuffer(1))', 'source.setUint8(0, source.getUint8(0) + 1), source.getUint8(0)', 'source.getUint8(0)'),
  'Object.assign': drawing('{ n: 0 }', 'Object.assign(source, { n: source.n + 0.3 }).n', 'source'),
  'a log': drawing('[]', 'source.push(`step ${i}`)', 'source'),
  'a setter without source': drawing(hidden('return { all: [], set last(v) { this.all.push(v); } };'), 'source.last = i, source.all.length', 'source.all'),
  'a named field of an array': drawing('Object.assign([1], { n: 0 })', 'source.n += 0.3', 'source.n'),
  'a field of a subclass of Map': drawing('new Tally()', 'source.n += 0.3', 'source.n', 'class Tally extends Map { n = 0; }'),
  'a field that is not enumerable': drawing(`Object.defineProperty({}, 'n', { value: 0, writable: true })`, 'source.n += 0.3', 'source.n'),
  'a generator made in each step': [`let made; function* pair(i) { made++; yield i; yield made; }
    function f(x) { let y = x; ${STEPS} for (const k of pair(i)) y = Math.sin(y + k) * x; return y; }`, '0.6', { reset: 'made = 0', effects: 'made' }],
  'a loop over a generator': [`const log = []; function* steps() { try { for (let n = 1; ; n++) { log.push(n); yield n; } } finally { log.push('closed'); } }
    function f(x) { let y = x; ${C} for (const n of steps()) { y = Math.sin(y + n) * x; if (n === 6) break; } return y; }`, '0.6', { reset: 'log.length = 0', effects: 'log' }],
  'a generator that reuses its result': [`function* steps() { const k = [0]; while (k[0] < 6) { k[0]++; yield k; } }
    function f(x) { let y = x; ${C} for (const k of steps()) y = Math.sin(y + k[0]) * x; return y; }`, '0.6'],
}));

const DRAWS = {
  '@checkpoint': (tag) => `function f(x) { let y = x; ${tag(C)} for (let i = 0; i < 9; i++) y = step(y, x); return y; }`,
  'a loop of random length': (tag) => `function f(x) { let y = x; ${tag(C)} while (Math.random() < 0.9) y = step(y, x); return y; }`,
  'nested loops': (tag) => `function f(x) { let y = x; for (let k = 0; k < 2; k++) ${tag(C)} for (let i = 0; i < 4; i++) { y *= Math.random(); ${tag(C)} for (let j = 0; j < 3; j++) y = step(y, x); } return y; }`,
  '@independent': (tag) => `function f(x) { const p = [x]; let a = 0, b = 0; ${tag('/* @independent */')} for (let i = 0; i < 9; i++) { const y = step(p[0], 1); a += y; b += y * y; } return a * b; }`,
  '@independent, with one sum': (tag) => `function f(x) { const p = [x, x * x]; let sum = 0; ${tag('/* @independent */')} for (let i = 0; i < 9; i++) sum += step(p[i % 2], 1); return sum * sum; }`,
  '@checkpoint on a function': (tag) => `${tag('/* @checkpoint */')} const g = (y) => step(y, y); const f = (x) => g(g(x));`,
  '@preaccumulate': (tag) => `${tag('/* @preaccumulate */')} const g = (y) => step(y, y); const f = (x) => g(g(x));`,
};

test.each(Object.entries(DRAWS))('the same random numbers and console output: %s', async (_, program) => {
  async function observe(tag) {
    const { operator } = await run(`${program(tag)}
      function step(y, x) { const r = Math.random(); console.log(r); return r < 0.3 ? y * x : Math.sin(y * r) + x; }
      export const operator = valueAndGrad(f);`);
    let seed = 12345;
    vi.spyOn(Math, 'random').mockImplementation(() => (seed = (seed * 48271) % 2147483647) / 2147483647);
    const log = vi.spyOn(console, 'log').mockImplementation(() => {}), [value, slope] = operator(0.6), lines = log.mock.calls.flat();
    vi.restoreAllMocks();
    return { slope, seen: { value, seed, lines } };
  }
  const plain = await observe(() => ''), tagged = await observe((tag) => tag);
  expect(tagged.seen).toEqual(plain.seen);
  expect(plain.seen.lines.length).toBeGreaterThan(1);
  expectClose([tagged.slope], [plain.slope]);
});

const LATE = {
  'state in an argument': `${STEPS} x[i % 2] = Math.sin(x[0] * x[1] + k[i % 2]); return [x[0], x[1]];`,
  'constants in an argument': `let a = x[0], b = x[1]; ${C} for (const v of k) [a, b] = [Math.sin(b * v), a * b * k.length]; return [a, b];`,
  'state that is returned': `let u = x; ${STEPS} u = u.map((v, j) => Math.cos(v * u[1 - j] * k[j])); return u;`,
  'state that is returned, and was changed in place': `const u = [...x]; ${STEPS} u[i % 2] = Math.cos(u[0] * u[1] * k[0]); return u;`,
  'module state': `let y = x[0]; ${STEPS} y = Math.sin(y * gain * table.get('k') * ++ticks) + x[1]; return [y, y * y];`,
  'nested loops': `${STEPS} { ${C} for (let j = 0; j < 3; j++) x[j % 2] = Math.sin(x[0] * x[1] + k[i % 2]); } return [x[0], x[1]];`,
  'independent iterations': 'const out = [0, 0]; /* @independent */ for (let i = 0; i < 2; i++) out[i] = Math.sin(x[i] * x[0] * k[i] * gain); return out;',
};

test.each(Object.entries(LATE))('a pullback that is called late, and twice: %s', async (_, body) => {
  const { tagged, plain, disturb, state } = await run(`let gain, ticks; const table = new Map();
    export const tagged = vjp((x, k) => { ${body} }), plain = vjp((x, k) => { ${body.replaceAll(/\/\*.*?\*\//g, '')} });
    export function disturb(to) { gain = ticks = to; table.set('k', to); }
    export const state = () => [gain, ticks, table.get('k')];`);
  const [found, wanted] = [tagged, plain].map((operator) => {
    disturb(1);
    const x = [0.3, 0.7], k = [1.5, 0.8], [value, pullback] = operator(x, k);
    operator([1, 2], k)[1]([1, 1]);
    disturb(5);
    for (const list of [x, k, value]) list.fill(9);
    k.push(9);
    const gradients = [pullback([1, 0]), pullback([0.5, 2]), pullback([1, 0])];
    expect([x, k, value, state()]).toEqual([[9, 9], [9, 9, 9], [9, 9], [5, 5, 5]]);
    return numbersOf(gradients);
  });
  expectClose(found, wanted);
});
