import { expect, test } from 'vitest';
import { programAt } from './program.js';
import { reference } from './reference.js';
import { objection } from './screen.js';
import { plain } from './stand-in.js';

const sample = Array.from({ length: 120 }, (_, index) => programAt(4, index));

test('a seed and an index fix the program', () => {
  expect(programAt(4, 7)).toEqual(sample[7]);
  expect(new Set(sample.map(({ source }) => source)).size).toBe(sample.length);
});

test('nearly every program is smooth, and depends on its inputs', () => {
  const slopes = sample.map(({ source, wrt }) => reference(plain(source), wrt).slope);
  expect(slopes.filter((slope) => Math.abs(slope) > 1e-3).length).toBeGreaterThan(0.85 * sample.length);
});

test.for([
  /while \(/, /switch \(/, /continue/, /catch /, /finally /, /class Charged/, /new Map/, /new Set/, /\.reduce\(/, /Object\.\w+\(/,
  /(const|let) [[{]/, /\.\.\./, /\.subarray\(/, /\(z\d+\)? =>|z\d+ =>/, /helper\d+\(/, /recur\d+\(/, /predict\d+\(/, /last [-+*]= /, /log\.push/,
])('some program has %s', (pattern) => {
  expect(sample.some(({ source }) => pattern.test(source))).toBe(true);
});

test('features can be left out', () => {
  for (let index = 0; index < 10; index++) expect(programAt(4, index, ['math']).source).not.toMatch(/\b(for|while|if|try|class|new)\b/);
});

test.for([
  ['while (x > 0); return x;', 'too much work'],
  ['return Math.log(-x);', 'NaN'],
  ['return x / 0;', 'too large'],
  ['return Math.sqrt(x - x);', 'an infinite slope'],
  ['return y;', 'y is not defined'],
  ['return x +;', 'does not parse'],
])('the screen rejects %s', ([body, complaint]) => {
  const source = `export function f(x) { ${body} }\nexport const at = () => [0.5];\nexport const state = () => [];`;
  expect(objection({ source, wrt: 0 })).toBe(complaint);
});
