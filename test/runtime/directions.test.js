// A direction may stand as the argument's shadow. These are the ways in which that could differ from a copy.
import { expect, test } from 'vitest';
import { errorOf, run } from '../support/cases.js';

const { tangent, product } = await run(`
  const f = (points) => points.reduce((sum, { x, weight = 1 }) => sum + weight * x * x, 0);
  export const tangent = (...args) => jvp(f)(...args)[1], product = hvp(f);`);

const points = (...xs) => xs.map((x) => ({ x }));

test('an argument and a direction may change between calls', () => {
  const at = points(1, 2), direction = points(1, 0);
  expect(tangent(direction, at)).toBe(2);
  direction[1].x = 1;
  expect(tangent(direction, at)).toBe(6);
  at.push({ x: 5 });
  direction.push({ x: 1 });
  expect([tangent(direction, at), product(direction, at)]).toEqual([16, points(2, 2, 2)]);
  at[1] = at[0];
  direction[1].x = 100;
  expect(tangent(direction, at), 'a shared object has one tangent').toBe(14);
});

test('a direction that loses its shape is refused', async () => {
  const at = points(1, 2), direction = points(1, 0);
  tangent(direction, at);
  delete direction[1].x;
  expect((await errorOf(() => tangent(direction, at))).message).toMatch(/direction\[1\]\.x/);
});

test('what is no number in the argument is constant, whatever the direction holds', () => {
  expect(tangent([{ x: 1, weight: 7 }], [{ x: 3, weight: true }])).toBe(6);
  expect(tangent([{ x: 1, weight: 7 }], [{ x: 3 }])).toBe(6);
  expect(tangent([{ x: 1, weight: 7 }], [Object.create({ weight: 2 }, { x: { value: 3, enumerable: true } })])).toBe(12);
});

test('a direction may share its parts, or be the argument', () => {
  const at = points(1, 2);
  expect([tangent(Array(2).fill({ x: 1 }), at), tangent(at, at)]).toEqual([6, 10]);
});
