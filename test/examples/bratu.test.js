import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

test("Newton's method solves the Bratu problem, and converges quadratically", () => {
  const output = execFileSync(process.execPath, [fileURLToPath(new URL('../../examples/run.js', import.meta.url)), 'bratu'], { encoding: 'utf8' });
  const [entries, passes] = output.match(/has (\d+) entries, and takes (\d+) passes/).slice(1).map(Number);
  expect(entries).toBe(5 * 99 * 99 - 4 * 99);
  expect(passes).toBeLessThanOrEqual(7);

  const steps = [...output.matchAll(/^ +\d+ +(\S+) +(\S+)$/gm)].map(([, residual, peak]) => ({ residual: +residual, peak: +peak }));
  // At u = 0 each residual is λh², which is the scale of the others.
  const relative = steps.map(({ residual }) => residual / 6e-4);
  expect(relative[0]).toBe(1);
  for (let i = 1; i < steps.length; i++) expect(relative[i]).toBeLessThan(Math.max(2 * relative[i - 1] ** 2, 1e-10));
  expect(steps.at(-1).residual).toBeLessThan(1e-13);
  // The peak of the continuous problem's lower solution is 0.7971, and the grid's error is of order h².
  expect(Math.abs(steps.at(-1).peak - 0.7971)).toBeLessThan(1e-4);
});
