import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/cases.js';
import { checkSound, seeded, subjectOf } from './support.js';

/** Each `f` leaps somewhere in the first box, and is smooth in the second. */
const WIDE = [[0.5, 2.5]], NARROW = [[1.125, 1.25]];

const of = (expression, before = '') => `${before}\nconst f = ([x]) => ${expression};`;
const body = (statements, before = '') => `${before}\nfunction f([x]) { ${statements} }`;

/** These are refused over the wide box, and bounded over the narrow one. */
const SPLITTABLE = {
  'a conditional': of('x < 1 ? x : 5'),
  'a comparison as a number': of('(x >= 2) * 7'),
  'equality': of('x === 1 ? 9 : x'),
  'loose equality with text': of('x == "1" ? 9 : x'),
  'a switch': body('switch (Math.floor(x)) { case 0: return 4; case 1: return x; default: return 9; }'),
  'a default for zero': of('(x - 1) || 7'),
  'a guard for zero': of('(x - 1) && 7'),
  'logical assignment': body('let y = x - 1; y ||= 7; return y;'),
  'negation': of('+!(x - 1)'),
  'Boolean': of('+Boolean(x - 1)'),
  'filter(Boolean)': of('[x - 1, 2].filter(Boolean).length'),
  'a loop bound': body('let s = 0; for (let i = 0; i < x; i++) s += 1; return s;'),
  'a loop on a number': body('let n = Math.floor(x), s = 0; while (n--) s += 3; return s;'),
  'a loop that tests last': body('let y = x, n = 0; do { y *= 2; n++; } while (y < 4); return n;'),
  'a break': body('let n = 0; for (;;) { if (++n > x) break; } return n;'),
  'recursion': of('depth(x)', 'function depth(y) { return y < 1 ? 0 : 1 + depth(y - 1); }'),
  'a throw that is caught': body('try { if (x > 2) throw new Error("big"); return 1; } catch { return 5; }'),
  'an index': of('table[Math.floor(x)]', 'const table = [3, 8, 1];'),
  'a rounded index': of('[3, 8, 1, 7][Math.round(x)]'),
  'an index of text': of('"adz".charCodeAt(Math.floor(x))'),
  'an index that is stored to': body('const a = [0, 0, 0]; a[Math.floor(x)] = 5; return a[1];'),
  'an index that is deleted': body('const a = [1, 1, 1]; delete a[Math.floor(x)]; return a[1] ?? 7;'),
  'in': of('+(Math.floor(x) in [1, 2])'),
  'hasOwnProperty': of('+[1, 2].hasOwnProperty(Math.floor(x))'),
  'Object.hasOwn': of('+Object.hasOwn([x, 2], Math.floor(x))'),
  'at': of('[3, 8, 1].at(x)'),
  'slice': of('[3, 8, 1].slice(x).length'),
  'subarray': of('Float64Array.of(3, 8, 1).subarray(Math.floor(x))[0]'),
  'fill': of('[3, 8, 1].fill(0, x)[1]'),
  'a length': of('new Array(Math.floor(x)).length'),
  'a typed length': of('new Float64Array(Math.floor(x)).length'),
  'Array.from': of('Array.from({ length: x }, () => 1).length'),
  'a length that is set': body('const a = [1, 2, 3]; a.length = Math.floor(x); return a.length;'),
  'the length of an input': 'function f(p) { p.length = Math.floor(p[0]); return p.length; }',
  'bit operations': of('(x | 0) + (x >> 1) + ~x'),
  'an integer array': body('const a = new Int32Array(1); a[0] = x; return a[0];'),
  'an integer array from a list': of('Uint8Array.from([x])[0] + new Int16Array([x])[0]'),
  'an integer array outside': body('cells[0] = x; return cells[0];', 'const cells = new Int32Array(1);'),
  'an integer array that is filled': of('new Int32Array(2).fill(x)[1]'),
  'a key of a Map': of('names.get(Math.floor(x)) ?? 9', 'const names = new Map([[1, 4]]);'),
  'a key that is set': of('new Map([[Math.floor(x), 4]]).get(1) ?? 9'),
  'a member of a Set': of('+allowed.has(Math.floor(x))', 'const allowed = new Set([1]);'),
  'the size of a Set': of('new Set([1, Math.floor(x)]).size'),
  'a computed key': of('({ [Math.floor(x)]: 4 })[1] ?? 9'),
  'a key that is left out': body('const { [Math.floor(x)]: _, ...others } = { 1: 4 }; return Object.keys(others).length;'),
  'indexOf': of('[0, 1, 2].indexOf(Math.floor(x))'),
  'includes': of('+[Math.floor(x)].includes(1)'),
  'findIndex': of('[1, 2, 3].findIndex((edge) => edge > x)'),
  'isFinite': of('Number.isFinite(1 / (x - 1)) ? 1 : 5'),
  'isNaN': of('isNaN(Math.sqrt(x - 1)) ? 1 : 5'),
  'the sign of a zero': of('Object.is(Math.round((x - 1) / 4), -0) ? 1 : 5'),
  'a helper that gives no number': of('isBig(x) ? 1 : 5', 'function isBig(y) { return y * y > 4; }'),
  'a helper in another module': [of('isBig(x) ? 1 : 5', 'import { isBig } from "./other.js";'), { 'other.js': 'export const isBig = (y) => y > 2;' }],
  'a tagged function that only the run finds': [of('pick(0)(x)', 'import { all } from "./other.js"; const pick = (i) => Reflect.get(all, i);'),
    { 'other.js': '/* @differentiable order=2 */ function step(y) { return y > 2 ? 1 : 5; }\nexport const all = []; Reflect.set(all, 0, step);' }],
  'a value that only steers': body('const y = Math.exp(x) - 3, o = { y }; return o.y > 1 ? 1 : 5;'),
  'module state': body('last = x; return isLate() ? 1 : 5;', 'let last = 0; const isLate = () => last > 2;'),
  'a closure': body('let y = 0; const set = (v) => { y = v; }; set(x); return y > 2 ? 1 : 5;'),
  'a getter': of('new Cell(x).isBig ? 1 : 5', 'class Cell { #y; constructor(y) { this.#y = y; } get isBig() { return this.#y > 2; } }'),
  'a stopped value': of('stopGradient(x) > 2 ? 1 : 5'),
  'a @checkpoint loop': body('let s = x; /* @checkpoint */ for (let i = 0; i < 2; i++) s = s > 2 ? s - 2 : s * 1.1; return s;'),
  'an @independent loop': body('let s = 0; /* @independent */ for (let i = 0; i < 3; i++) s += x > i ? x : 0; return s;'),
  'a @preaccumulate function': of('ramp(x)', '/* @preaccumulate */ function ramp(y) { return y > 2 ? 9 : y; }'),
  'dot': of('dot([x, 1], [1, 1]) > 3 ? 1 : 5'),
  'matmul': of('matmul([[x, 1]], [[1], [1]])[0][0] > 3 ? 1 : 5'),
  'a spread maximum': of('Math.max(...[x, 1].concat(0)) > 2 ? 1 : 5'),
};

const BOXED = 'class Boxed { constructor(y) { this.y = y; } valueOf() { return this.y; } toString() { return `${this.y}`; } }';

/** These need the number itself, so they are refused over any box but a point. */
const EXACT = {
  'a raw index': of('[3, 8, 1][x] ?? 9'),
  'sort': of('[x, 2].sort((a, b) => a - b)[0]'),
  'a typed sort': of('Float64Array.of(x, 2).sort()[0]'),
  'a sort by captured keys': body('const keys = [x, 2]; return [0, 1].sort((i, j) => keys[i] - keys[j])[0];'),
  'a sort by keys outside': body('keys[0] = x; return [0, 1].sort(byKey)[0];', 'const keys = [0, 2], byKey = (i, j) => keys[i] - keys[j];'),
  'a sort by a variable outside': body('pivot = x; return [0, 4].sort((a, b) => Math.abs(a - pivot) - Math.abs(b - pivot))[0];', 'let pivot = 0;'),
  'Number.isInteger': of('Number.isInteger(x) ? 1 : 5'),
  'a search': of('[1, 2].indexOf(x)'),
  'a search among inputs': of('[x, 2].lastIndexOf(1)'),
  'String': of('String(x).length'),
  'a template': of('`${x}`.length'),
  'a sum with text': of('("" + x).length'),
  'join': of('[x, 1].join().length'),
  'toFixed': of('x.toFixed(0) === "2" ? 1 : 5'),
  'JSON': of('JSON.stringify({ x }).length'),
  'the message of an error': of('new Error(x).message.length'),
  'a sum with what may be text': of('(parts[0] + x + parts[1]).length', 'const parts = ["a", "b"];'),
  'a sort that compares outside': body('pivot = x; return [0, 4].sort((a) => (a < pivot ? -1 : 1))[0];', 'let pivot = 0;'),
  'spread arguments': of('+isNaN(...[Math.sqrt(x - 1)].concat([]))'),
  'a search of an array outside': body('kept[0] = x; return +kept.includes(1);', 'const kept = [0];'),
  'the text of an array outside': body('kept[0] = x; return `${kept}`.length;', 'const kept = [0];'),
  'a part of an object outside': body('kept[0] = x; return JSON.stringify(state).length;', 'const kept = [0], state = { kept };'),
  'an object in a spread maximum': of('Math.max(...[new Boxed(x), 2.25].concat(0))', BOXED),
  'another view outside': body('kept[0] = x; return +view.includes(1);', 'const kept = new Float64Array(2), view = kept.subarray(0, 1);'),
  'parseInt': of('parseInt(x)'),
  'repeat': of('"ab".repeat(x).length'),
  'a clamped array': of('Uint8ClampedArray.of(x)[0]'),
  'an order of objects': of('new Boxed(x) < new Boxed(2) ? 1 : 5', BOXED),
  'an object that equals a number': of('new Boxed(x) == 1 ? 1 : 5', BOXED),
  'the bits of an object': of('new Boxed(x) | 0', BOXED),
  'the floor of an object': of('Math.floor(new Boxed(x))', BOXED),
  'an object as a key': of('[3, 8][new Boxed(x)] ?? 9', BOXED),
  'an object as a position': of('[3, 8, 1].at(new Boxed(x))', BOXED),
  'an object that may be NaN': of('+isNaN(new Boxed(Math.sqrt(x - 1)))', BOXED),
};

/** No decision here bears on the result. */
const HARMLESS = {
  'a number compared with itself': of('x === x && x <= x ? x : 0'),
  'tests for null and type': of('x != null && typeof x === "number" ? x ?? 0 : 0'),
  'text that is only kept': body('const label = x.toFixed(2); log.push(label); return x;', 'const log = [];'),
  'a field named length': body('const spring = { length: 0 }; springs.push(spring); spring.length = x; return spring.length;', 'const springs = [];'),
  'a sum with a boolean': of('x + flags[0]', 'const flags = [true];'),
  'objects compared loosely': body('const a = { x }, b = [a, { x }][which]; return a == b && b != null ? x : 0;', 'let which = 0; export const choose = () => which++;'),
  'a sort of constants': of('[3, 1].sort((a, b) => a - b)[0] * x'),
  'keys': of('Object.keys({ x }).length * x + Object.hasOwn({ x }, "x")'),
  'an object as the key of a Map': body('const key = { x }; return new Map([[key, 2]]).get(key) * key.x;'),
};

describe.each([true, false])('with optimise: %s', (optimise) => {
  const load = (entry) => subjectOf([entry].flat()[0], { files: [entry].flat()[1], optimise });
  async function checkRefused({ bounds }, [[low, high]]) {
    const { code, message } = await errorOf(() => bounds([low], [high]));
    expect(code, message).toBe('undecided-branch');
    expect(message).toMatch(/^\S*(main|other)\.js:\d+: /);
  }
  const checkBounded = (subject, box) => expect(checkSound(subject, box, seeded(1)).claimed.flat().every(Number.isFinite)).toBe(true);

  test.each(Object.entries(SPLITTABLE))('%s is refused until the box decides it', async (_, entry) => {
    const subject = await load(entry);
    await checkRefused(subject, WIDE);
    checkBounded(subject, NARROW);
  });

  test.each(Object.entries(EXACT))('%s needs a point', async (_, entry) => {
    const subject = await load(entry);
    await checkRefused(subject, WIDE);
    checkBounded(subject, [[2, 2]]);
  });

  test.each(Object.entries(HARMLESS))('%s needs no decision', async (_, entry) => checkBounded(await load(entry), WIDE));
});
