// The examples that run in Node, built as examples/run.js builds them.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { afterEach, expect, test, vi } from 'vitest';
import { differences, expectClose } from '../support/oracle.js';
import { importFile, withProject } from '../support/project.js';

afterEach(() => vi.restoreAllMocks());

/** The exports of an example, and what it printed. */
const example = (name) => withProject({}, async (root) => {
  for (const folder of new Set([name, 'calibrate'])) cpSync(new URL(`../../examples/${folder}`, import.meta.url), join(root, folder), { recursive: true });
  await build({ root, configFile: false, logLevel: 'silent', plugins: [ad()], build: { ssr: join(name, 'main.js') } });
  const log = vi.spyOn(console, 'log').mockImplementation(() => {}), module = await importFile(join(root, 'dist/main.js'));
  return { ...module, printed: log.mock.calls.join('\n') };
});

test('calibrate recovers the reproduction numbers', async () => {
  const [, percent] = /within ([\d.]+)% of the truth/.exec((await example('calibrate')).printed);
  expect(+percent).toBeLessThan(10);
});

test('heat recovers both parameters from the exact solution', async () => {
  const { alpha, beta } = await example('heat');
  expectClose([alpha, beta], [2.5, 10], { tolerance: 1e-7 });
});

test('stiff is near the known solution, and has the gradient of its steps', async () => {
  const { value, gradient, remaining, RATES } = await example('stiff');
  // An accurate integration of Robertson's problem gives 0.7158271 at t = 40. Implicit Euler is of first order.
  expect(value).toBeCloseTo(0.7158271, 3);
  const scaled = (factors) => remaining(RATES.map((rate, i) => rate * factors[i]));
  expectClose(gradient.map((slope, i) => slope * RATES[i]), differences(scaled, () => [[1, 1, 1]]), { tolerance: 1e-7 });
});

test("control: Pantoja's step is the dense Newton step, for work that is linear in the steps", async () => {
  const { newtonStep, denseStep, controls } = await example('control'), start = (steps) => Array.from({ length: steps }, (_, i) => 0.3 * Math.cos(i));
  expectClose(newtonStep(start(25)), denseStep(start(25)), { tolerance: 1e-10, floor: 1 });
  expect(Math.hypot(...denseStep(controls))).toBeLessThan(1e-12);

  const sines = (steps) => {
    const sin = vi.spyOn(Math, 'sin').mockClear();
    newtonStep(start(steps));
    return sin.mock.calls.length;
  };
  expect(sines(20)).toBeGreaterThan(20);
  expect(sines(200)).toBe(10 * sines(20));
});

test('penalty finds the nearest point of the circle', async () => {
  const along = 1 / Math.sqrt(3);
  expectClose((await example('penalty')).nearest, [1 / 3 + along, 1 / 3 - along, 1 / 3], { tolerance: 1e-9 });
});

test("half-periods reproduces Flanders's table, whose figures are truncated", async () => {
  const { table } = await example('half-periods');
  expect(table.map((row) => row.map((time) => Math.floor(1e5 * time) / 1e5))).toEqual([[3.14159, 3.70814, 4.20654], [3.11816, 3.70814, 4.28563], [2.91665, 3.38294, 3.85524]]);
  expectClose([table[0][0]], [Math.PI], { tolerance: 1e-14 });
});
