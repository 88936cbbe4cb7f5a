import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { globalMinimum } from '../../examples/global-minimum/search.js';
import { subjectOf } from '../intervals/support.js';

test('the example brackets the published minimum of the six-hump camel, and finds both minimisers', () => {
  const output = execFileSync(process.execPath, [fileURLToPath(new URL('../../examples/run.js', import.meta.url)), 'global-minimum'], { encoding: 'utf8' });
  const [low, high] = JSON.parse(output.match(/\[.*\]/)[0]), places = [...output.matchAll(/x = (\S+), y = (\S+)/g)].map((match) => match.slice(1).map(Number));
  expect(low).toBeLessThanOrEqual(high);
  for (const bound of [low, high]) expect(bound).toBeCloseTo(-1.0316284535, 9);
  expect(places.sort(([a], [b]) => a - b)).toEqual([[-0.0898, 0.7127], [0.0898, -0.7127]].map((place) => place.map((x) => expect.closeTo(x, 4))));
});

test.each([
  ['a well that sampling would miss', '([x]) => x * x - 2 * Math.exp(-1e8 * (x - 0.7) ** 2)', 0.7, -1.51],
  ['a minimum on the edge', '([x]) => Math.exp(x)', -1, Math.exp(-1)],
  ['a function with a branch', '([x]) => (x < 0.25 ? (x + 0.5) ** 2 : 1.5 * x + 0.1875)', -0.5, 0],
])('the search finds %s', async (_, source, place, least) => {
  const { value, boxes } = globalMinimum((await subjectOf(`const f = ${source};`)).bounds, [-1], [1], 1e-9), decided = boxes.filter(({ low }) => low > -Infinity);
  expect(value[1]).toBeCloseTo(least, 6);
  expect(decided).not.toEqual([]);
  for (const { lower: [x], low } of decided) expect([x, low]).toEqual([expect.closeTo(place, 6), expect.closeTo(least, 6)]);
});
