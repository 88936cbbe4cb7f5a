import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { peakTapeBytes, setTapeLimit } from 'autodiff-runtime';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { errorOf, IMPORTS, run } from '../support/cases.js';
import { expectClose, numbersOf } from '../support/oracle.js';
import { transform, withProject } from '../support/project.js';
import { cubeRootsIn } from './support.js';

const DEFAULT_LIMIT = 2 ** 31;

const stepping = (tag) => `(x, n) => { const u = new Float64Array(50).fill(x);
  ${tag} for (let i = 0; i < n; i++) for (let j = 0; j < 50; j++) u[j] += 1e-3 * Math.sin(u[j] * u[(j + 1) % 50]); return u[0]; }`;
const paths = (result) => (tag) => `(x, n) => { let sum = 0;
  ${tag} for (let i = 0; i < n; i++) { let y = i; for (let j = 0; j < 200; j++) y = Math.cbrt(y + x[j % 2]); sum += y; } return ${result}; }`;
const calling = (tag) => `(x, n) => { ${tag} const g = (y) => { for (let j = 0; j < 200; j++) y = Math.cbrt(y + x); return y; };
  let y = x; for (let i = 0; i < n; i++) y = g(y * y); return y; }`;

/** The gradient of a program without its tag, and with it. */
const bothWays = async (program, tag) => (await run(`export const both = [grad(${program('')}), grad(${program(`/* ${tag} */`)})];`)).both;

afterEach(() => {
  setTapeLimit(DEFAULT_LIMIT);
  vi.restoreAllMocks();
});

describe('the peak tape', () => {
  test.each([
    ['@checkpoint snapshots=5', stepping, 0.5],
    ['@checkpoint', stepping, 0.5],
    ['@independent', paths('sum * sum'), [0.5, 2]],
    ['@checkpoint', calling, 0.5],
    ['@preaccumulate', calling, 0.5],
  ])('shrinks twentyfold with %s (case %#)', async (tag, program, x) => {
    const gradients = [], [whole, shrunk] = (await bothWays(program, tag)).map((gradient) => peakTapeBytes(() => gradients.push(numbersOf(gradient(x, 1000)))));
    expectClose(...gradients);
    expect(shrunk).toBeGreaterThan(0);
    expect(shrunk).toBeLessThan(whole / 20);
  });

  test.each([['@checkpoint snapshots=5', 1.01], ['@checkpoint', 1.6]])('with %s, grows at most %f times for 16 times the steps', async (tag, most) => {
    const [, gradient] = await bothWays(stepping, tag), peak = (steps) => peakTapeBytes(() => gradient(0.5, steps));
    expect(peak(3200) / peak(200)).toBeLessThan(most);
  });

  test('of a sum that is the result holds one term, with or without a tag, and nothing runs twice', async () => {
    for (const gradient of await bothWays(paths('sum / n'), '@independent')) {
      expect(peakTapeBytes(() => gradient([0.5, 2], 500))).toBe(peakTapeBytes(() => gradient([0.5, 2], 1)));
      expect(cubeRootsIn(() => gradient([0.5, 2], 50))).toBe(50 * 200);
    }
  });

  test.each([['@independent', paths('sum * sum'), [0.5, 2], 2], ['@checkpoint', calling, 0.5, 2], ['@preaccumulate', calling, 0.5, 1]])('shrinks by %s for few repeats (case %#)', async (tag, program, x, runs) => {
    const [, gradient] = await bothWays(program, tag);
    expect(cubeRootsIn(() => gradient(x, 50))).toBeLessThanOrEqual(runs * 50 * 200);
  });

  test('is 0 without a derivative, and owes nothing to an earlier call', async () => {
    const [gradient] = await bothWays(stepping, '@checkpoint'), peak = () => peakTapeBytes(() => gradient(0.5, 10)), first = peak();
    gradient(0.5, 1000);
    expect([peakTapeBytes(() => {}), peak()]).toEqual([0, first]);
  });
});

describe('the tape limit', () => {
  let whole, checkpointed;
  beforeAll(async () => { [whole, checkpointed] = await bothWays(stepping, '@checkpoint'); });

  test('is 2 GiB until it is set', () => {
    expect([setTapeLimit(1e6), setTapeLimit(Infinity)]).toEqual([DEFAULT_LIMIT, 1e6]);
  });

  test.each([0, -1, NaN, undefined, 'large'])('cannot be %s', (limit) => {
    expect(() => setTapeLimit(limit)).toThrow(/\[bad-option\]/);
  });

  test('suggests the tag that helps, and leaves the runtime usable', async () => {
    const short = whole(0.5, 10), long = whole(0.5, 5000);
    setTapeLimit(2 ** 20);
    expect(await errorOf(() => whole(0.5, 5000))).toMatchObject({ code: 'tape-limit', message: expect.stringMatching(/1 MiB.*@checkpoint.*setTapeLimit/) });
    expect(whole(0.5, 10)).toBe(short);
    expectClose([checkpointed(0.5, 5000)], [long]);
  });

  test.each([
    ['numbers', 'let y = x; while (y < 9) y = Math.sin(y * x); return y;'],
    ['objects', 'let u = [x]; while (u[0] < 9) u = u.map((v) => v / 2); return u[0];'],
    ['random numbers', 'let y = x; /* @checkpoint */ while (y < 9) y = Math.sin(y * Math.random()); return y;'],
  ])('stops an endless loop of %s', async (_, body) => {
    const { gradient } = await run(`export const gradient = grad((x) => { ${body} });`);
    setTapeLimit(2 ** 22);
    expect((await errorOf(() => gradient(0.5))).code).toBe('tape-limit');
  });

  test('leaves the effects of one call when it is met in a replay', async () => {
    const { gradient } = await run(`export const gradient = grad((x, ticks) => { let y = x;
      /* @checkpoint */ for (let i = 0; i < 5; i++) { ticks[0]++; for (let j = 0; j < (i === 1 ? 1e5 : 1); j++) y = Math.sin(y * ticks[0]); } return y; });`);
    const ticks = [0];
    setTapeLimit(2 ** 16);
    expect((await errorOf(() => gradient(0.5, ticks))).code).toBe('tape-limit');
    expect(ticks).toEqual([5]);
  });
});

test('a large tape is not kept', () => withProject({
  'main.js': transform(`const gradient = grad((x, n) => { let y = x; for (let i = 0; i < n; i++) y = y * y - x; return y; });
    gradient(0.5, 1e7);
    const during = process.memoryUsage().arrayBuffers;
    gc();
    gc();
    console.log(JSON.stringify([during, process.memoryUsage().arrayBuffers, gradient(0.5, 1)]));${IMPORTS}`),
}, (root) => {
  const [during, after, slope] = JSON.parse(execFileSync(process.execPath, ['--expose-gc', join(root, 'main.js')], { encoding: 'utf8' }));
  expect(during).toBeGreaterThan(8e7);
  expect(after).toBeLessThan(1e6);
  expect(slope).toBe(0);
}));
