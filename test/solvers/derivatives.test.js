import { describe, expect, test } from 'vitest';
import { run } from '../support/cases.js';
import { higherCases } from '../support/higher.js';
import { expectClose } from '../support/oracle.js';

const both = { wrt: [0, 1] };
const SQRT = { oracle: 'const f = (a) => Math.sqrt(a);' };
const BISECT = `const bisect = new Function('g', 'let a = 0, b = 9; for (let i = 0; i < 80; i++) { const m = (a + b) / 2; if (g(m) > 0) b = m; else a = m; } return a');`;

describe('@fixedpoint', () => higherCases({
  'on a number': ['function f(a) { let x = a / 2; /* @fixedpoint x */ while (Math.abs(x * x - a) > 1e-14) x = (x + a / x) / 2; return x; }', '2', SQRT],
  'on a loop that starts at its solution': ['function f(a, x) { /* @fixedpoint x */ while (Math.abs(x * x - a) > 1e-14) x = (x + a / x) / 2; return x; }', '9, 3', { ...both, ...SQRT }],
  'on a loop that breaks': ['function f(a) { let x = 1; /* @fixedpoint x */ for (;;) { const next = Math.cos(a * x); if (Math.abs(next - x) < 1e-15) break; x = next; } return x; }', '0.6'],
  'on a loop that returns': ['function f(a) { let x = 1; /* @fixedpoint x */ for (let i = 0; i < 999; i++) { const next = Math.cos(a * x); if (Math.abs(next - x) < 1e-15) return next * a; x = next; } }', '0.6'],
  'on two variables': ['function f(p) { let x = 0, y = 0; /* @fixedpoint x, y */ for (let i = 0; i < 200; i++) { x = p.a * Math.cos(y); y = p.b * Math.sin(x); } return x * y; }', '{ a: 0.7, b: 0.5 }'],
  'on a sweep in place': [`function f(source, k) {
    const u = new Float64Array(source.length + 2);
    u[0] = k;
    /* @fixedpoint u */
    for (let n = 0; n < 300; n++) for (let i = 1; i < u.length - 1; i++) u[i] = (u[i - 1] + u[i + 1] + source[i - 1] - k * u[i] ** 3) / 2;
    return u[1] * u[3];
  }`, '[0.1, 0.3, 0.2, 0.05], 0.2', both],
  'on buffers that swap': [`function f(p) {
    let u = [p[0], 0, 0, 1], next = u.slice();
    /* @fixedpoint u */
    for (let n = 0; n < 151; n++) { for (let i = 1; i < 3; i++) next[i] = (u[i - 1] + u[i + 1]) / 2 - 0.1 * p[1] * Math.sin(u[i]); [u, next] = [next, u]; }
    return u[1] * u[2];
  }`, '[0.4, 0.8]'],
  'with an effect in the loop': ['let turns = 0; function f(a) { let x = 1; /* @fixedpoint x */ for (let i = 0; i < 90; i++) { turns++; x = Math.cos(a * x); } return x; }', '0.6', { reset: 'turns = 0', effects: 'turns' }],
}));

describe('the solvers', () => higherCases({
  'fixedPoint of a number': ['const f = (mean, e) => Math.cos(fixedPoint((E) => mean + e * Math.sin(E), mean));', '1.1, 0.4', both],
  'fixedPoint of an object': ['const f = (p) => fixedPoint(({ x, y }) => ({ x: p[0] * Math.cos(y[0]), y: [p[1] * Math.sin(x)] }), { x: 0, y: [0] }).y[0];', '[0.7, 0.5]'],
  'findRoot of a system': ['const f = (p) => findRoot(([x, y]) => [x * x + y * y - p[0], x - p[1] * y], [1, 1])[1];', '[5, 2]', { oracle: 'const f = ([a, b]) => Math.sqrt(a / (1 + b * b));' }],
  'findRoot from an active guess': ['const f = (a) => findRoot((x) => x * x - a, a);', '2', SQRT],
  'findRoot by an opaque solver': [`${BISECT} const f = (a) => findRoot((x) => x * x - a, 1, { solver: bisect });`, '2', SQRT],
  'findRoot by a solver that takes derivatives': [`const newton = (g, x) => { for (let i = 0; i < 9; i++) x -= g(x) / grad(g)(x); return x; };
    const f = (a) => findRoot((x) => x * x - a, 1, { solver: newton });`, '2', SQRT],
  'argmin': ['const f = (k) => argmin(({ w }) => (2 * w - 6) ** 2 + k * w * w, { w: 0 }).w;', '2', { oracle: 'const f = (k) => 12 / (4 + k);' }],
  'argmin by a solver that takes second derivatives': [`const newton = (g, x) => { for (let i = 0; i < 9; i++) x -= grad(g)(x) / hvp(g)(1, x); return x; };
    const f = (a) => argmin((x) => x ** 3 / 3 - a * x, 1, { solver: newton });`, '2', SQRT],
  'one solver in another': ['const f = (a) => findRoot((x) => findRoot((y) => Math.log(y) - x, 1) - a, 0);', '2', { oracle: 'const f = (a) => Math.log(a);' }],
  'findRoot in a checkpointed loop': [`function f(k) { let y = 1; /* @checkpoint snapshots=2 */ for (let n = 0; n < 7; n++) { const last = y; y = findRoot((z) => z - last + k * z * z, last); } return y; }`, '0.8',
    { oracle: 'function f(k) { let y = 1; for (let n = 0; n < 7; n++) y = (Math.sqrt(1 + 4 * k * y) - 1) / (2 * k); return y; }' }],
  'an opaque solver in a checkpointed loop': [`${BISECT} function f(a) { /* @checkpoint snapshots=2 */ for (let n = 0; n < 4; n++) { const last = a; a = findRoot((z) => z * z - last, 1, { solver: bisect }); } return a; }`, '2',
    { oracle: 'const f = (a) => a ** (1 / 16);' }],
}));

test('the tape of a fixed-point loop is the same at 100 and at 10,000 iterations', async () => {
  const { bytes, slopes } = await run(`
    function f(p, count) {
      const u = new Float64Array(50);
      /* @fixedpoint u */
      for (let n = 0; n < count; n++) for (let i = 0; i < 50; i++) u[i] = 0.5 * Math.sin(u[(i + 1) % 50]) + p;
      return u[0];
    }
    const slope = grad(f);
    export const slopes = [], bytes = [100, 10_000].map((count) => peakTapeBytes(() => slopes.push([slope(0.3, count), f(0.3, count)])));`);
  expect(bytes[0]).toBeGreaterThan(0);
  expect(bytes[1]).toBe(bytes[0]);
  for (const [slope, u] of slopes) expectClose([slope], [1 / (1 - 0.5 * Math.cos(u))]);
});

test('a large system is solved without its matrix', async () => {
  const { gradient, tangent, roots } = await run(`
    const n = 20_000, solved = (p) => findRoot((x) => x.map((v, i) => v ** 3 + 3 * v - x[(i + 1) % n] - p[i]), new Float64Array(n)), f = (p) => solved(p)[0], p = new Float64Array(n).fill(3);
    export const gradient = grad(f)(p), tangent = jvp(f)(p.map(() => 1), p)[1], roots = solved(p);`);
  expectClose([roots[0], roots[999], tangent], [1, 1, 1 / 5], { tolerance: 1e-10 });
  expectClose([...gradient.slice(0, 4)], [1, 2, 3, 4].map((k) => 6 ** -k), { tolerance: 1e-10 });
});

test('argmin reports its progress, and stops when asked', async () => {
  const { seen, stopped, whole } = await run(`
    const valley = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
    export const seen = [], whole = argmin(valley, [-1.2, 1]), stopped = argmin(valley, [-1.2, 1], { onProgress: (progress) => seen.push(progress) < 5 });`);
  expectClose(whole, [1, 1], { tolerance: 1e-8 });
  expect(seen.map(({ iteration }) => iteration)).toEqual([1, 2, 3, 4, 5]);
  expect(seen.map(({ value }) => value)).toEqual(seen.map(({ value }) => value).sort((a, b) => b - a));
  expect(stopped).toEqual(seen[4].x);
});

test('a tangent that has no limit is NaN', async () => {
  const { tangent } = await run(`function f(a) { let x = 1, path = 0; /* @fixedpoint x */ for (let i = 0; i < 9; i++) path += x = (x + a / x) / 2; return path; }
    export const tangent = jvp(f)(1, 2)[1];`);
  expect(tangent).toBeNaN();
});
