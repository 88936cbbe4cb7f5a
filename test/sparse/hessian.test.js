import { describe, expect, test } from 'vitest';
import { RULES } from '../../packages/babel-plugin-ad/src/rules/partials.ts';
import { differences, numbersOf } from '../support/oracle.js';
import { build, denseOf, expectRows, patternOf, wave } from './support.js';

const requests = (f) => `export const sparse = sparseHessian(${f}), dense = hessian(${f}), gradient = grad(${f});`;

/** The passes come from compiled code, or from the trace, as they must where the function has an effect. */
const WAYS = {
  compiled: (body) => `const f = (x, k) => { ${body} }; ${requests('f')}`,
  traced: (body) => `export let calls = 0; const f = (x, k) => { calls++; ${body} }; ${requests('f')}`,
  tagged: (body) => `/* @differentiable order=2 */ const f = (x, k) => { ${body} }; ${requests('[f].pop()')}`,
};

describe.each(Object.entries(WAYS))('%s', (_, program) => {
  test.each([
    ['a chain', 'let s = 0; for (let i = 1; i < x.length; i++) s += 100 * (x[i] - x[i - 1] ** 2) ** 2 + (1 - x[i]) ** 2; return s;', () => [wave(11)], 3],
    ['objects', 'let s = 0; for (let i = 1; i < x.length; i++) s += (Math.hypot(x[i].a - x[i - 1].a, x[i].b - x[i - 1].b) - k) ** 2; return s;', () => [wave(7).map((a, i) => ({ a, b: i })), 2], 6],
    ['a dense corner', 'return Math.log(x[0] + x[1] * x[2] + x[3]) + Math.sin(x[4] / x[5]) + x[6];', () => [Float64Array.from(wave(7))], 4],
    ['a linear solve', 'return solve([[x[0], 1], [x[1], 5]], [x[2], 1])[0] + x[3] ** 3;', () => [wave(4)], 3],
    ['a number', 'return x * Math.exp(x);', () => [0.5], 1],
  ])('%s', async (__, body, at, passes) => {
    const { sparse, dense, gradient } = await build(program(body));
    const wanted = numbersOf(gradient(...at())).map((___, i) => differences((...args) => numbersOf(gradient(...args))[i], at));
    for (const found of [sparse(...at()), sparse(...at())]) {
      const rows = denseOf(found);
      expectRows(rows, wanted, 1e-7);
      expect(rows).toEqual(rows.map((row, i) => row.map((___, j) => rows[j][i])));
      expect(found.passes).toBeLessThanOrEqual(passes);
    }
    expectRows(dense(...at()), wanted, 1e-7);
  });

  test.each([0, 19_999])('an arrowhead about input %d takes two passes', async (hub) => {
    const { sparse } = await build(program('let s = 0; for (let i = 0; i < x.length; i++) if (i !== k) s += x[k] * x[i] * x[i]; return s;'));
    const x = Float64Array.from(wave(20_000)), { passes, values } = sparse(x, hub);
    const row = (v, i) => (i === hub ? [...x].filter((__, j) => j !== hub).map((w) => 2 * w) : i < hub ? [2 * x[hub], 2 * v] : [2 * v, 2 * x[hub]]);
    expect([passes, values]).toEqual([2, Float64Array.from([...x].flatMap(row))]);
  });

  test('a piecewise linear function has no entries', async () => {
    const { sparse } = await build(program('const s = x[0] + 3 * x[1]; return Math.abs(s) + Math.max(s, x[2]) + s % 2;')), found = sparse([1, 2, 3]);
    expect([found.shape, patternOf(found), found.passes]).toEqual([[3, 3], [[], [], []], 0]);
  });

  test('follows a branch, a kink and an exponent', async () => {
    const { sparse } = await build(program('return Math.hypot(x[0], x[1]) + x[2] ** k + (x[2] > 1 ? 1e-200 * x[0] * x[2] : 0);'));
    sparse([0, 0, 1], 1);
    expectRows(denseOf(sparse([3, 4, 1], 3)), [[16 / 125, -12 / 125, 0], [-12 / 125, 9 / 125, 0], [0, 0, 6]]);
    expect(denseOf(sparse([3, 4, 2], 3))[2]).toEqual([1e-200, 0, 12]);
  });

  test('refuses a result that is no number', async () => {
    const { sparse } = await build(program('return k ? k : x[0] * x[0];'));
    sparse([1], 0);
    expect(() => sparse([1], [2])).toThrow(/not-scalar/);
  });
});

test('the pattern of every function of Math holds at any point', async () => {
  const names = Object.keys(RULES).filter((name) => name.startsWith('Math.') && name.slice(5) in Math);
  const call = (name) => `(x) => ${name}(x[0]${Math[name.slice(5)].length > 1 ? ', x[1]' : ''})`;
  const { pairs } = await build(`export const pairs = [${names.map((name) => `[sparseHessian(${call(name)}), hessian(${call(name)})]`)}];`);
  for (const [sparse, dense] of pairs) {
    sparse([0, 0]);
    for (const x of [[0.3, 0.4], [1.5, 2], [9, 1]]) if (dense(x).every((row) => row.every(Number.isFinite))) expectRows(denseOf(sparse(x)), dense(x));
  }
});

test('several arguments, one of them rounded', async () => {
  const { sparse, dense } = await build(`const f = (a, k, b) => k * a[0] * a[0] * b + a[1] / 3 * b;
    export const sparse = sparseHessian(f, { wrt: [2, 0] }), dense = hessian(f, { wrt: [2, 0] });`);
  const args = [Float32Array.of(2, 1), 0.1, 3];
  for (const found of [denseOf(sparse(...args)), denseOf(sparse(...args)), dense(...args)]) expectRows(found, [[0, 0.4, 1 / 3], [0.4, 0.6, 0], [1 / 3, 0, 0]]);
});

test('has the effects of one call', async () => {
  const { sparse } = await build('export const sparse = sparseHessian((x, log) => { log.push(1); x[0] *= x[1]; return x[0] * x[1]; });'), x = [2, 3], log = [];
  expect([denseOf(sparse(x, log)), x, log]).toEqual([[[0, 6], [6, 4]], [6, 3], [1]]);
});
