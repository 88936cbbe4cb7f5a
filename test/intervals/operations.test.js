import { describe, expect, test } from 'vitest';
import { mathArity } from '../../packages/babel-plugin-ad/src/rules/partials.ts';
import { checkSound, gridOf, seeded, subjectOf, widthOf } from './support.js';

const FUNCTIONS = Object.getOwnPropertyNames(Math).filter((name) => mathArity(`Math.${name}`));

const UNARY = [
  ...FUNCTIONS.filter((name) => mathArity(`Math.${name}`) !== 2).map((name) => `Math.${name}(x)`),
  ...[0, 1, 2, 3, 4, 11, -1, -2, -3, 0.5, 1.5, -0.5].map((n) => `x ** ${n}`),
  '-x', 'x * x', '1 / x', '2 ** x', '0.5 ** x', '0 ** x', 'x % 1.5', '7 % x',
];
const BINARY = [
  ...FUNCTIONS.filter((name) => mathArity(`Math.${name}`) > 1).map((name) => `Math.${name}(x, y)`),
  ...['+', '-', '*', '/', '%', '**'].map((operator) => `x ${operator} y`),
  'Math.max(x, y, 1)', 'Math.min(1, 1, x, y)', 'Math.hypot(x, y, x)', 'Math.max(...[x, y].concat(0))', 'Math.hypot(...[x, y].concat(0))',
];

/** Zeros, edges of domains, poles, and where results underflow, overflow or lose their phase. */
const SIZES = [0, 5e-324, 1e-200, 0.5, 1, Math.PI / 2, 2, 3, Math.PI, 710, 2 ** 32, 1e22, 1e200, Number.MAX_VALUE, Infinity];
const EDGES = [...SIZES.map((size) => -size).reverse(), ...SIZES], SIDES = EDGES.flatMap((low, i) => EDGES.slice(i).map((high) => [low, high]));

function randomSide(random) {
  const centre = (random() - 0.5) * 10 ** (3 * random() - 1), radius = 10 ** (1 - 17 * random() ** 2);
  return [centre - radius, centre + radius];
}

const subjectFor = (expression) => subjectOf(`const f = ([x, y]) => ${expression};`);

test('every function of Math that takes a number is among these', () => {
  expect(Object.getOwnPropertyNames(Math).filter((name) => typeof Math[name] === 'function' && !FUNCTIONS.includes(name))).toEqual(['random']);
});

describe('values and slopes lie inside the bounds', () => {
  // The reciprocal shows the sign of a zero.
  test.each(UNARY)('%s', async (expression) => {
    const subject = await subjectFor(expression), inverted = await subjectFor(`1 / (${expression})`), random = seeded(7);
    for (const side of SIDES) {
      checkSound(subject, [side], random);
      checkSound({ ...inverted, slope: () => [] }, [side], random);
    }
    for (let i = 0; i < 200; i++) checkSound(subject, [randomSide(random)], random, 12);
  });

  test.each(BINARY)('%s', async (expression) => {
    const subject = await subjectFor(expression), inverted = await subjectFor(`1 / (${expression})`), random = seeded(11);
    const anySide = () => (random() < 0.3 ? randomSide(random) : random() < 0.2 ? Array(2).fill(EDGES[Math.floor(random() * EDGES.length)]) : SIDES[Math.floor(random() * SIDES.length)]);
    for (let i = 0; i < 1000; i++) {
      const sides = [anySide(), anySide()];
      checkSound(subject, sides, random, 2);
      checkSound({ ...inverted, slope: () => [] }, sides, random, 1);
    }
    for (let i = 0; i < 200; i++) checkSound(subject, [randomSide(random), randomSide(random)], random, 3);
  });
});

describe('the bounds are tight', () => {
  test.each([...UNARY, ...BINARY])('%s', async (expression) => {
    const subject = await subjectFor(expression), x = expression.includes('acosh') ? [1.6, 1.7] : [0.6, 0.7];
    const { claimed: [value, ...slopes], seen } = checkSound(subject, [x, [0.25, 0.26]], seeded(3));
    expect(widthOf(value)).toBeLessThanOrEqual(widthOf(seen[0]) + (/f(16)?round/.test(expression) ? 1e-3 : 1e-12) + (/%/.test(expression) ? 0.3 : 0));
    if (expression !== '0 ** x') slopes.forEach((slope, i) => expect(widthOf(slope)).toBeLessThanOrEqual(12 * widthOf(seen[i + 1]) + (/%/.test(expression) ? 4 : 1e-12)));
  });

  const near = (bounds) => bounds.map((bound) => (Number.isFinite(bound) ? expect.closeTo(bound, 12) : bound)), WHOLE = [-Infinity, Infinity];
  test.each([
    ['Math.abs(x)', [[-1, 2]], [0, 2], [-1, 1]],
    ['Math.max(x, 0)', [[-1, 2]], [0, 2], [0, 1]],
    ['Math.min(x, y)', [[0, 1], [2, 3]], [0, 1], [1, 1]],
    ['Math.hypot(x, y)', [[-3, 1], [-1, 4]], [0, 5], [-1, 1]],
    ['Math.floor(x)', [[-1.5, 2.5]], [-2, 2], [0, 0]],
    ['Math.sign(x)', [[-1.5, 2.5]], [-1, 1], [0, 0]],
    ['x % 2', [[1, 3]], [0, 2], [1, 1]],
    ['x % 2', [[-5.5, -4.5]], [-1.5, -0.5], [1, 1]],
    ['x * x', [[-1, 2]], [0, 4], [-2, 4]],
    ['x ** 4', [[-1, 2]], [0, 16], [-4, 32]],
    ['Math.sin(x)', [[1, 5]], [-1, 1], [-1, Math.cos(1)]],
    ['Math.cos(x)', [[-1, 2]], [Math.cos(2), 1], [-1, Math.sin(1)]],
    ['Math.sin(x)', [[1e22, 1e23]], [-1, 1], [-1, 1]],
    ['Math.sin(x)', [WHOLE], [-1, 1], [-1, 1]],
    ['Math.exp(x)', [[-Infinity, 0]], [0, 1], [0, 1]],
    ['x * y', [[0, Infinity], [0, 1]], [0, Infinity], [0, 1]],
    ['Math.tan(x)', [[1, 2]], WHOLE, [1, Infinity]],
    ['1 / x', [[0, 2]], [0.5, Infinity], [-Infinity, -0.25]],
    ['1 / x', [[-1, 2]], WHOLE, WHOLE],
    ['Math.log(x)', [[0, 1]], [-Infinity, 0], [1, Infinity]],
    ['Math.sqrt(1 - x ** 2)', [[-1, 1]], [0, 1], WHOLE],
    ['Math.atan2(x, y)', [[-1, 1], [-2, -1]], [-Math.PI, Math.PI], [-2, -0.2]],
    ['Math.sqrt(x)', [[-1, 4]], WHOLE, WHOLE],
    ['Math.max(Math.log(x), 0)', [[-1, 4]], WHOLE, WHOLE],
    ['Math.log(x) + 1', [[-2, -1]], [NaN, NaN], WHOLE],
  ])('%s over %j', async (expression, sides, value, slope) => {
    const { claimed } = checkSound(await subjectFor(expression), sides, seeded(3));
    expect(claimed.slice(0, 2)).toEqual([near(value), near(slope)]);
  });
});

describe('the true result lies inside, and is all there is where nothing is rounded', () => {
  /** A number as a whole multiple of 2 ** -1074. */
  function exact(x) {
    const bits = new BigUint64Array(Float64Array.of(x).buffer)[0], exponent = (bits >> 52n) & 2047n, fraction = bits & (2n ** 52n - 1n);
    return (x < 0 ? -1n : 1n) * (exponent ? (fraction + 2n ** 52n) << (exponent - 1n) : fraction);
  }
  const ONE = exact(1);

  // Each gives a number with the sign of `r` less the true result.
  test.each([
    ['x + y', (r, x, y) => r - x - y],
    ['x - y', (r, x, y) => r - x + y],
    ['x * y', (r, x, y) => r * ONE - x * y],
    ['x / y', (r, x, y) => (r * y - x * ONE) * y],
    ['Math.sqrt(Math.abs(x))', (r, x) => r * r - (x < 0n ? -x : x) * ONE],
  ])('%s', async (expression, excess) => {
    const { bounds, f } = await subjectFor(expression), random = seeded(5);
    const numbers = [1, -3, 0.25, 0.1, 49, 5e-324, -3e-310, 1e-160, 1e150, ...Array.from({ length: 25 }, () => (random() - 0.5) * 10 ** (40 * random() - 20))];
    for (const point of gridOf([numbers, numbers]).filter((pair) => Number.isFinite(f(pair)))) {
      const { value } = bounds(point, point), [below, above, nearest] = [...value, f(point)].map((r) => excess(exact(r), ...point.map(exact)));
      expect(below <= 0n && above >= 0n, `${point}`).toBe(true);
      if (nearest === 0n && point.every((x) => Math.abs(x) > 1e-100)) expect(value[0]).toBe(value[1]);
    }
  });
});
