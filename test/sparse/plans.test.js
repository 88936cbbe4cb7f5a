// Properties of the patterns and colourings, on random graphs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourStars } from '../../packages/runtime/dist/sparse/colouring.js';
import { patternOf } from '../../packages/runtime/dist/sparse/pattern.js';
import { hessianPlan, jacobianPlan } from '../../packages/runtime/dist/sparse/plan.js';
import { ADD } from '../../packages/runtime/dist/trace/operations.js';
import { Trace } from '../../packages/runtime/dist/trace/trace.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 200 });

const range = (length) => Array.from({ length }, (_, i) => i);

function listsOf(rows) {
  let end = 0;
  return { starts: Int32Array.from([0, ...rows.map((row) => (end += row.length))]), items: Int32Array.from(rows.flat()) };
}

/** Scattered entries, with a few full rows and columns. */
const patterns = fc.tuple(fc.nat(30), fc.nat(30), fc.array(fc.tuple(fc.nat(29), fc.nat(29)), { maxLength: 150, size: 'max' }), fc.array(fc.nat(59), { maxLength: 3 }))
  .map(([height, width, entries, full]) => ({ height, width, has: (i, j) => full.includes(i) || full.includes(30 + j) || entries.some(([a, b]) => a === i && b === j) }));

/** Takes the passes of a plan with a known matrix, whose entries it must give back. */
function expectRecovers({ forward, reverse }, rows, width, entry) {
  const values = [], at = (i, j) => (rows[i].includes(j) ? entry(i, j) : 0);
  const take = ({ entries, places }, product) => entries.forEach((index, k) => { values[index] = product[places[k]]; });
  for (const pass of forward) take(pass, rows.map((_, i) => pass.ones.reduce((sum, j) => sum + at(i, j), 0)));
  for (const pass of reverse) take(pass, range(width).map((j) => pass.ones.reduce((sum, i) => sum + at(i, j), 0)));
  expect(values).toEqual(rows.flatMap((row, i) => row.map((j) => entry(i, j))));
}

test('the passes of a Jacobian give every entry, and are no more than its rows or columns', () => holds(patterns, ({ height, width, has }) => {
  const rows = range(height).map((i) => range(width).filter((j) => has(i, j))), plan = jacobianPlan(listsOf(rows), width);
  expectRecovers(plan, rows, width, (i, j) => 1 + 31 * i + j);
  expect(plan.forward.length + plan.reverse.length).toBeLessThanOrEqual(Math.min(height, width));
}));

test('the passes of a Hessian give every entry, from a star colouring', () => holds(patterns, ({ width, has }) => {
  const half = range(width).map((i) => range(width).filter((j) => has(i, j))), rows = range(width).map((i) => range(width).filter((j) => has(i, j) || has(j, i)));
  expectRecovers(hessianPlan(listsOf(half), width), rows, width, (i, j) => 1 + i * j + i + j);
  const { colours } = colourStars(listsOf(rows)), beside = (i, other) => rows[i].filter((j) => j !== i && j !== other);
  const isInTwoColours = (b, c) => beside(b, c).some((a) => colours[a] === colours[c]) && beside(c, b).some((d) => colours[d] === colours[b]);
  expect(rows.some((_, b) => beside(b).some((c) => colours[b] === colours[c] || isInTwoColours(b, c)))).toBe(false);
}));

test.each([1, 2, 5])('a band of half-width %d takes as many passes as a row has entries', (half) => {
  const band = listsOf(range(60).map((i) => range(60).filter((j) => Math.abs(i - j) <= half)));
  expect([jacobianPlan(band, 60).forward.length, hessianPlan(band, 60).forward.length]).toEqual([2 * half + 1, 2 * half + 1]);
});

test('a pattern has the inputs that each output can reach', () => holds(fc.integer({ min: 1, max: 90 }), fc.array(fc.tuple(fc.nat(3), fc.nat(999)), { maxLength: 400, size: 'max' }), (width, steps) => {
  const trace = new Trace(1), inputs = range(width).map(() => trace.input(0)), sets = [[], ...range(width).map((j) => [j])];
  for (const [back, any] of steps) {
    const a = Math.max(1, trace.size - 1 - back), b = 1 + (any % (any % 3 ? width : trace.size - 1));
    sets[trace.record(ADD, a, b, 0)] = [...new Set([...sets[a], ...sets[b]])].sort((x, y) => x - y);
  }
  const outputs = range(trace.size).reverse();
  expect(patternOf({ trace, inputs, outputs })).toEqual(listsOf(outputs.map((node) => sets[node])));
}));
