import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { gradientCases } from '../support/cases.js';

/** Each position has its own weight, so a number in the wrong place changes the gradient. */
const WEIGH = 'function weigh(list) { let s = 0; for (let i = 0; i < list.length; i++) s += Math.sin(list[i] + i); return s; }';
const POINT = [0.3, 0.9, -0.6, 0.5];

/** For plain and typed arrays: each gives a list or a number, from the input `x`. */
const LISTS = {
  at: 'x.at(-1) * x.at(1)',
  copyWithin: 'x.copyWithin(1, 0, -1)',
  entries: '(() => { let s = 0; for (const [i, v] of x.entries()) s += i * v * v; return s; })()',
  every: 'x.every((v) => (x[0] *= v) > 0) ? 0 : x[0]',
  fill: 'x.fill(x[0] * x[1], 1, -1)',
  filter: 'x.filter((v, i) => v > 0 && i !== 1)',
  find: 'x.find((v) => v > 0.4)',
  findIndex: 'x[x.findIndex((v) => v < 0)]',
  findLast: 'x.findLast((v) => v > 0.4)',
  findLastIndex: 'x[x.findLastIndex((v) => v > 0.6)]',
  forEach: '(x.forEach((v, i, all) => { all[(i + 1) % 4] *= v; }), x)',
  keys: '[...x.keys()].map((i) => x[i] * i)',
  map: 'x.map(function (v, i) { return v * this.k + i; }, { k: x[1] })',
  reduce: 'x.reduce((s, v) => s * v + 1) * x.reduce((s, v, i) => s * v + i, x[0])',
  reduceRight: 'x.reduceRight((s, v) => Math.sin(s) + v)',
  reverse: 'x.reverse()',
  slice: 'x.slice(-3, 3)',
  some: 'x.some((v) => (x[0] *= v) < 0) ? x[0] : 0',
  sort: 'x.sort((a, b) => b - a)',
  toReversed: 'x.toReversed()',
  toSorted: 'x.toSorted()',
  values: '[...x.values()]',
  with: 'x.with(-2, x[0] * x[1])',
};
const PLAIN = {
  concat: 'x.concat(x[0] * x[1], [x[2]], x)',
  flat: '[x[0], [x[1], [x[2] * x[3]]]].flat(2).concat([[x[0]]].flat())',
  flatMap: 'x.flatMap((v) => (v > 0 ? [v, v * v] : v))',
  pop: 'x.pop() * x.pop() + x.length',
  push: '(x.push(x[0] * x[1], x[2]), x)',
  shift: 'x.shift() * x[0]',
  splice: '[...x.splice(1, 2, x[0] * x[1]), ...x]',
  toSpliced: 'x.toSpliced(1, 1, x[0] * x[1], 7)',
  unshift: '(x.unshift(x[0] * x[1], x[3]), x)',
};
const TYPED = {
  set: '(x.set(x.subarray(0, 2), 1), x.set([x[0] * x[3]], 3), x)',
  subarray: '(x.subarray(1, -1)[0] *= x[3], x)',
};
const FUNCTIONS = {
  'Array': 'Array(x[0], x[1]).concat(new Array(2).fill(x[2]))',
  'Array.of': 'Array.of(x[0] * x[1])',
  'Array.from': 'Array.from({ length: 3 }, (_, i) => x[i] * x[i + 1]).concat(Array.from(x))',
  'new Float64Array': 'new Float64Array(x)',
  'Float64Array.of': 'Float64Array.of(x[0], x[1] * x[2])',
  'Float64Array.from': 'Float64Array.from(x, (v, i) => v * x[3 - i])',
  'Object.assign': 'Object.assign({ a: x[0], b: x[1] }, { a: x[2] * x[3] }, null).a',
  'Object.values': 'Object.values({ a: x[0], b: x[1] * x[2] })',
  'Object.entries': 'Object.entries({ a: x[0], bb: x[1] }).map(([key, v]) => key.length * v)',
  'Object.fromEntries': 'Object.fromEntries(x.map((v, i) => ["k" + i, v * v])).k2',
  'Object.keys': 'Object.keys(x).map((key) => x[key] ** 2)',
  'Object.freeze': 'Object.freeze([x[0] * x[1]])',
  'Math with a spread list': 'Math.max(...x) * Math.min(0, ...x) * Math.hypot(...x)',
  'Math as a callback': 'x.map(Math.exp)',
  'searches': 'x.includes(7) ? 0 : x[x.indexOf(x[1])] * x[x.lastIndexOf(x[2])]',
  'numbers as Set members and Map keys': '[...new Set([x[0] * x[1], x[2]]), ...new Map([[x[3], 1]]).keys()]',
  'a copy of a Map': '[...new Map(new Map([["a", x[0] * x[1]]]))][0][1]',
  'a method borrowed by an array-like': 'Array.prototype.map.call({ length: 1, 0: x[0] }, (v) => v * v)',
  'sorting records': 'x.map((v) => ({ v })).sort((a, b) => a.v - b.v).map(({ v }) => v)',
};
const CALLS = {
  apply: 'Math.max.apply(null, x) * function (a, b) { return this.k * a * b; }.apply({ k: x[3] }, x)',
  bind: 'function (a, b) { return this.k * a - b; }.bind({ k: x[0] }, x[1])(x[2])',
  call: 'function (a) { return this.k * a; }.call({ k: x[0] }, x[1])',
};

const MAP = 'const m = new Map([["a", x[0]], ["b", x[1] * x[2]]]), out = [];';
const SET = 'const a = { v: x[0] }, m = new Set([a, { v: x[1] * x[2] }, a]), out = [];';
const MAPS = {
  get: 'out.push(m.get("b") * m.size, m.has("z") ? 0 : m.get("a"));',
  set: 'out.push(m.get("a")); out.push(m.set("a", x[3] * x[0]).get("a"));',
  delete: 'out.push(m.get("a")); m.delete("a"); out.push(m.get("a") ?? x[3]);',
  clear: 'out.push(m.get("b")); m.clear(); out.push(m.set("b", 1).get("b"));',
  forEach: 'm.forEach((v) => out.push(v));',
  keys: 'for (const key of m.keys()) out.push(m.get(key));',
  values: 'out.push(...m.values());',
  entries: 'for (const [, v] of m.entries()) out.push(v); for (const [, v] of m) out.push(v);',
};
const SETS = {
  add: 'for (const { v } of m.add({ v: x[3] })) out.push(v);',
  delete: 'm.delete(a); for (const { v } of m) out.push(v);',
  clear: 'm.clear(); for (const { v } of m.add(a)) out.push(v);',
  forEach: 'm.forEach(({ v }) => out.push(v));',
  keys: 'for (const { v } of m.keys()) out.push(v);',
  values: 'for (const { v } of m.values()) out.push(v);',
  entries: 'for (const [, item] of m.entries()) out.push(item.v);',
};

const casesOf = (table, body, at = `[${POINT}]`) =>
  gradientCases(Object.fromEntries(Object.entries(table).map(([name, code]) => [name, [`${WEIGH} function f(x) { ${body(code)} }`, at]])));
const weighed = (code) => `const r = ${code}; return typeof r === 'number' ? r : weigh(r);`;

describe('methods of every list', () => casesOf(LISTS, weighed, [`[${POINT}]`, `Float64Array.of(${POINT})`]));
describe('Array methods', () => casesOf(PLAIN, weighed));
describe('Float64Array methods', () => casesOf(TYPED, weighed, `Float64Array.of(${POINT})`));
describe('built-in functions', () => casesOf(FUNCTIONS, weighed));
describe('Function methods', () => casesOf(CALLS, weighed));
describe('Map methods', () => casesOf(MAPS, (code) => `${MAP} ${code} return weigh(out);`));
describe('Set methods', () => casesOf(SETS, (code) => `${SET} ${code} return weigh(out);`));

test.each([
  ['reading copying changing', { ...LISTS, ...PLAIN, ...TYPED }], ['functions', CALLS], ['maps', MAPS], ['sets', SETS],
])('every method in the prelude (%s) has a case', (files, table) => {
  const text = files.split(' ').map((file) => readFileSync(new URL(`../../packages/babel-plugin-ad/src/prelude/${file}.ts`, import.meta.url), 'utf8')).join('\n');
  const names = [...text.matchAll(/^export (?:(?:function|const) (\w+)|\{ (.*?) \})/gm)].flatMap(([, name, list]) => name ?? list.replace(/\w+ as /g, '').split(', '));
  expect(names.length).toBeGreaterThan(0);
  expect(Object.keys(table)).toEqual(expect.arrayContaining(names));
});
