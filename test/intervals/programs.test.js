import { describe, expect, test } from 'vitest';
import { checkSound, seeded, subjectOf, widthOf } from './support.js';

const PROGRAMS = {
  'Rosenbrock': 'const f = ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2;',
  'Ackley': `function f(x) {
    const mean = (term) => x.map(term).reduce((a, b) => a + b) / x.length;
    return 20 + Math.E - 20 * Math.exp(-0.2 * Math.sqrt(mean((v) => v * v) + 0.01)) - Math.exp(mean((v) => Math.cos(2 * Math.PI * v)));
  }`,
  'a pendulum': `function f([angle, speed]) {
    const state = { angle, speed };
    for (let i = 0; i < 10; i++) { state.speed -= 0.1 * Math.sin(state.angle); state.angle += 0.1 * state.speed; }
    return state.angle;
  }`,
  'a sum that is reversed as it runs': 'function f([x, y]) { let s = 0; for (let k = 1; k < 30; k++) s += (-1) ** k * x ** 3 * y / k; return Math.tanh(s / 7); }',
  'linear algebra': 'function f(x) { const A = matmul([x, [1, 2]], [[0.3, 1], x]); return dot(matvec(A, x), x); }',
  'kinks': 'const f = ([x, y]) => Math.abs(x - y) + Math.max(x * y, 0.1, y) - Math.hypot(x, y) + Math.min(...[x, y].map(Math.sin));',
  'cancellation': 'const f = ([x, y]) => (x + 1e12) - 1e12 - x + (y * 0.1 * 10 - y);',
  'single precision': 'function f([x, y]) { const a = Float32Array.of(x * 3, y); return a[0] - 3 * x + Math.fround(y) - y; }',
};

/** The slopes of these say nothing about their leaps. */
const LEAPING = {
  'floor': 'const f = ([x, y]) => x - Math.floor(4 * x) + y - Math.round(y);',
  'a remainder': 'const f = ([x, y]) => (x % 0.3) - x + (5 % (3 + y));',
  'sign': 'const f = ([x, y]) => Math.sign(x - y) + x;',
  'the cut of atan2': 'const f = ([x, y]) => Math.atan2(x - y, -1);',
  'a pole that is tamed': 'const f = ([x, y]) => Math.max(-1, Math.min(1 / (x - y), 1)) + Math.atan(Math.tan(5 * x));',
  'stopGradient': 'const f = ([x, y]) => x * stopGradient(x * y) + (y - stopGradient(y));',
};

function randomBox(random, width) {
  const x = 4 * random() - 2, y = random() < 0.5 ? x : 4 * random() - 2;
  return [x, y].map((centre) => [centre - width * random(), centre + width * random()]);
}

describe('values and slopes lie inside the bounds', () => {
  test.each(Object.entries({ ...PROGRAMS, ...LEAPING }))('%s', async (_, source) => {
    const subject = await subjectOf(source), random = seeded(13);
    for (const width of [1, 0.1, 1e-3, 1e-8, 1e-15, 0]) {
      for (let i = 0; i < 30; i++) expect(checkSound(subject, randomBox(random, width), random).claimed[0].every(Number.isFinite)).toBe(true);
    }
  });
});

describe('the mean-value form', () => {
  test.each(['Rosenbrock', 'Ackley', 'a pendulum', 'linear algebra'])('%s: what the bounds add to the range shrinks with the square of the width', async (name) => {
    const subject = await subjectOf(PROGRAMS[name]);
    const [wide, narrow] = [1e-3, 1e-5].map((width) => {
      const { claimed, seen } = checkSound(subject, [[0.7, 0.7 + width], [-0.4, -0.4 + width]], seeded(1));
      return widthOf(claimed[0]) - widthOf(seen[0]);
    });
    expect(narrow).toBeLessThan(Math.max(wide / 5000, 1e-12));
  });

  test('bounds a function about its peak, where each term alone moves far more', async () => {
    const { bounds } = await subjectOf('const f = (x) => x - x * x;');
    for (const radius of [1e-1, 1e-3, 1e-5]) expect(widthOf(bounds(0.5 - radius, 0.5 + radius).value) / radius ** 2).toBeCloseTo(4, 2);
  });

  test('holds both the true value and the rounded one', async () => {
    const { f, bounds } = await subjectOf('const f = (x) => x + 1e17 - 1e17 - x;'), { value: [low, high] } = bounds(1, 2);
    expect([f(2), low <= -2, high >= 0]).toEqual([-2, true, true]);
  });

  test('is kept where a floor does not move', async () => {
    const { bounds } = await subjectOf('const f = (x) => x - x * x + Math.floor(x);');
    expect(widthOf(bounds(0.499, 0.501).value)).toBeLessThan(5e-6);
  });
});

test.each([
  ['underflows', '1e-200', '1e300', [1e200, 2e200]],
  ['overflows', '1e200', '1e-300', [1e-200, 2e-200]],
])('the bounds hold a gradient that %s on its way, and the true one', async (_, factor, weight, side) => {
  const subject = await subjectOf(`function f(x) { let s = 0; for (const v of x) s += ${factor} * (${factor} * v); return ${weight} * s; }`);
  const [, [low, high]] = checkSound(subject, [side], seeded(1)).claimed, slope = weight * factor * factor;
  expect(low >= 0 && low <= slope && slope <= high).toBe(true);
});

test('a product of equal differences is a square, even unoptimised', async () => {
  const { bounds } = await subjectOf('const f = (x) => Math.sqrt((x[0] - 1) * (x[0] - 1));', { optimise: false });
  expect(bounds([-2], [2]).value).toEqual([0, 3]);
});

test('exact arithmetic decides a comparison at the edge of the box', async () => {
  const { bounds } = await subjectOf('const f = (x) => (x >= 0 && 2 * x <= 2 && x / 4 + 0.5 <= 0.75 && Math.sqrt(x) <= 1 && x ** 3 <= 1 ? x : 9);');
  expect(bounds(0, 1).value).toEqual([0, 1]);
});
