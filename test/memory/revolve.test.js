import assert from 'node:assert/strict';
import { revolve } from 'autodiff-runtime';
import { describe, expect, test } from 'vitest';
import { run } from '../support/cases.js';
import { cubeRootsIn, fewestAdvances } from './support.js';

/** Follows a schedule as a user's time loop would, failing on any action that it could not take. Returns the steps advanced. */
function follow(steps, snapshots) {
  const slots = [];
  let current = 0, end = steps, advances = 0;
  for (const { type, step, slot, from, to } of revolve(steps, snapshots)) {
    if (type === 'advance') {
      assert(from === current && from < to && to < end);
      advances += to - from;
      current = to;
    } else if (type === 'store') {
      assert(step === current && slot === slots.length && slot < snapshots);
      slots.push(step);
    } else if (type === 'restore') {
      assert(slots[slot] === step);
      current = step;
    } else if (type === 'release') {
      assert(slots.pop() === step && slot === slots.length);
    } else {
      assert(type === 'reverse' && step === current && step === --end);
      current = undefined;
    }
  }
  assert(end === 0 && slots.length === 0);
  return advances;
}

describe('revolve', () => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])('is valid and optimal up to 120 steps, with %i snapshots', (snapshots) => {
    const lengths = Array.from({ length: 121 }, (_, steps) => steps);
    expect(lengths.map((steps) => follow(steps, snapshots))).toEqual(lengths.map((steps) => fewestAdvances(steps, snapshots)));
  });

  test.each([[10, 3, 15], [100, 5, 316], [1000, 10, 3636], [1e6, 20, 6_815_960]])('T(%i, %i) is %i', (steps, snapshots, advances) => {
    expect(follow(steps, snapshots)).toBe(advances);
  });

  test('repeats nothing when every state fits', () => {
    expect(follow(50, Number.MAX_SAFE_INTEGER)).toBe(49);
  });

  test.each([[-1, 2], [1.5, 2], [NaN, 2], ['3', 2], [3, 0], [3, 1.5], [3, undefined]])('refuses (%s, %s) before the first action', (steps, snapshots) => {
    expect(() => revolve(steps, snapshots)).toThrow(/\[bad-option\]/);
  });
});

describe('a compiled loop takes at most T(l, c) untaped steps and one sweep', () => {
  const LOOPS = {
    scalars: (tag) => `let y = x; ${tag} for (let i = 0; i < n; i++) y = Math.cbrt(y + x); return y;`,
    arrays: (tag) => `const u = [x, 1]; ${tag} for (let i = 0; i < n; i++) u[i % 2] = Math.cbrt(u[0] + u[1]); return u[0] * u[1];`,
    'a while loop': (tag) => `let y = x; ${tag} while (n > 0) { y = Math.cbrt(y + x); n--; } return y;`,
  };
  const COUNTS = [1, 3, 8], LENGTHS = [0, 1, 2, 10, 37, 120];

  test.each(Object.entries(LOOPS))('%s', async (_, loop) => {
    const tags = [...COUNTS.map((count) => `/* @checkpoint snapshots=${count} */`), '/* @checkpoint */'];
    const { gradients } = await run(`export const gradients = [${tags.map((tag) => `grad((x, n) => { ${loop(tag)} })`)}];`);
    for (const steps of LENGTHS) {
      [...COUNTS, 2 + Math.ceil(2 * Math.log2(steps + 1))].forEach((snapshots, i) => {
        // Each step also runs once with a tape.
        const untaped = cubeRootsIn(() => gradients[i](0.5, steps)) - steps, fewest = fewestAdvances(steps, snapshots);
        expect(untaped, `${steps} steps, ${snapshots} snapshots`).toBeLessThanOrEqual(fewest + steps);
        expect(untaped, 'no schedule could take fewer').toBeGreaterThanOrEqual(fewest);
      });
    }
  });
});
