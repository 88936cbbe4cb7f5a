// Real errors are caught, and the message says where they are.
import { expect, test } from 'vitest';
import { checksOf, listOf, markedSite, seeded } from './support.js';

const random = seeded(11);

const square = (slope) => `const square = withRule(function square(x) { return x * x; }, { partials: (x) => [${slope}] });\n`;

const products = (jvp, vjp) => `const squares = withRule(function squares(x) { return x.map((v) => v * v); }, {
  jvp: ([x], y, [dx]) => x.map((v, i) => (i === 2 ? ${jvp} : 2) * v * dx[i]),
  vjp: ([x], y, dy) => [x.map((v, i) => (i === 2 ? ${vjp} : 2) * v * dy[i])],
});
const f = (x) => squares(x).reduce((s, v) => s + Math.sin(v), 0); // here`;

const bisection = (low, high, head) => `function f(a) {
  let low = ${low}, high = ${high};
  ${head} {
    const middle = (low + high) / 2;
    if (middle * middle < a) low = middle; else high = middle; // here
  }
  return (low + high) / 2;
}`;

const newton = (tolerance) => `function f(a) {
  let y = 2;
  while (Math.abs(y * y - a) > ${tolerance}) y = (y + a / y) / 2; // here
  return y;
}`;

const LOOP = { cause: 'loop', input: 'argument 0', message: /@fixedpoint.*findRoot/ };

/** `name: [source, argument, expected]`. The figures are worked out by hand. */
const FAULTS = {
  'wrong partials': [`${square('3 * x')}const f = (p) => p.k * square(p.w[1]) + p.w[0]; // here`, { k: 2, w: [1, 1.5] }, { cause: 'rule', input: 'argument 0.w[1]', adjoint: 9, difference: 6, message: /withRule\(square\)/ }],
  'partials that are nearly right': [`${square('2.0002 * x')}const f = (x) => square(x); // here`, 1.5, { cause: 'rule', difference: 3 }],
  'a slope that was left out': [`${square('0')}const f = (x) => x[0] + square(x[1]); // here`, [1, 2], { cause: 'rule', input: 'argument 0[1]', adjoint: 0, difference: 4 }],
  'a slope that should be zero': [`const one = withRule((x) => 1, { partials: () => [1] });\nconst f = (x) => one(x); // here`, 0.3, { cause: 'rule', adjoint: 1, difference: 0 }],
  'one wrong rule of two': [`${square('x')}const cube = withRule((x) => x ** 3, { partials: (x) => [3 * x * x] });\nconst f = (x) => cube(x)\n+ square(x) // here\n+ cube(2 * x);`, 0.7, { cause: 'rule', message: /withRule\(square\)/ }],
  'a wrong rule under an offset': [`${square('3 * x')}const f = (x) => 1e13 + square(x); // here`, 1.5, { cause: 'rule' }],
  'a wrong rule at a tiny scale': [`${square('3 * x')}const f = (x) => square(x); // here`, 1.5e-12, { cause: 'rule', difference: 3e-12 }],
  'a wrong rule at a huge scale': [`${square('3 * x')}const f = (x) => square(x); // here`, 1.5e12, { cause: 'rule', difference: 3e12 }],
  'a wrong rule at a tiny input': [`${square('3 * x')}const f = (x) => square(1 + x); // here`, 1e-20, { cause: 'rule', adjoint: 3, difference: 2 }],
  'a wrong rule at a high frequency': [`${square('3 * x')}const f = (x) => square(Math.sin(1e6 * x)); // here`, 0.3, { cause: 'rule' }],
  'a wrong rule in Float32': [`${square('2.1 * x')}const f = (x) => square(x[0]) + x[1]; // here`, Float32Array.of(0.3, 0.4), { cause: 'rule', input: 'argument 0[0]' }],
  'a wrong entry that is small': [`${square('3 * x')}const f = (x) => x[0] ** 2 + 1e-9 * square(x[1]) + x[2]; // here`, [1.1, 1.2, 1.3], { cause: 'rule', input: 'argument 0[1]' }],
  'a wrong result that is small': [`${square('3 * x')}const f = (x) => [1e12 * x, { y: 1e-12 * square(x) }]; // here`, 1.2, { cause: 'rule', message: /random sum of the results/ }],
  'one wrong entry among thousands': [
    `${square('2.02 * x')}const f = (x) => x.reduce((s, v, i) => s + (i === 3217 ? square(v) : v * v), 0); // here`,
    Float64Array.from(listOf(5000, () => 0.5 + random())), { cause: 'rule', input: 'argument 0[3217]' },
  ],
  'one wrong entry among thousands of kinks': [
    `${square('3 * x')}const f = (x) => x.reduce((s, v, i) => s + (i === 17 ? square(v) : Math.max(v - 1, 0)), 0); // here`,
    listOf(2000, () => 0.5 + random()), { cause: 'rule', input: 'argument 0[17]' },
  ],
  'a wrong jvp': [products(3, 2), [0.1, 0.2, 0.3, 0.4], { cause: 'rule', input: 'argument 0[2]', message: /the jvp of withRule\(squares\) is wrong/, difference: 0.6 * Math.cos(0.09) }],
  'a wrong vjp': [products(2, 3), [0.1, 0.2, 0.3, 0.4], { cause: 'rule', input: 'argument 0[2]', message: /the vjp of withRule\(squares\) is wrong/, tangent: 0.6 * Math.cos(0.09) }],
  'both wrong alike': [products(3, 3), [0.1, 0.2, 0.3, 0.4], { cause: 'rule', input: 'argument 0[2]', message: /in both modes/ }],
  'bisection to the last digit': [bisection(0, 2, 'for (let i = 0; i < 60; i++)'), 2, { ...LOOP, adjoint: 0, difference: Math.SQRT1_2 / 2 }],
  'bisection to a tolerance': [bisection(0, 4, 'while (high - low > 1e-6)'), 2.3, LOOP],
  'bisection to a coarse tolerance': [bisection(0, 4, 'while (high - low > 1e-3)'), 2, LOOP],
  'bisection of few steps': [bisection(0, 2, 'for (let i = 0; i < 16; i++)'), 2.3, LOOP],
  'bisection from a bracket that moves': [bisection(0, 'a', 'for (let i = 0; i < 40; i++)'), 2, LOOP],
  'bisection that hits its root': [bisection(0, 4, 'for (let i = 0; i < 30; i++)'), 4, LOOP],
  'Newton from its solution': [newton(1e-12), 4, { ...LOOP, adjoint: 0, difference: 0.25 }],
  'Newton from its solution, with a loose tolerance': [newton(1e-6), 4, LOOP],
  'a glued value': ['const f = (x) =>\n(x === 0 ? 0 : (1 - Math.cos(x)) / x); // here', 0, { cause: 'branch', adjoint: 0, difference: 0.5 }],
  'a branch at its edge': ['const f = (x) => x[0] * x[1]\n+ (x[1] > 1 ? 3 * x[1] - 3 : 0); // here', [0.3, 1], { cause: 'branch', input: 'argument 0[1]' }],
  'a tie': ['const f = (x) => 5\n+ Math.max(x[0], x[1]); // here', [0.3, 0.3], { cause: 'branch', message: /Math\.max/ }],
  'a length of zero': ['const f = (x) => 5\n+ Math.hypot(x[0], x[1]); // here', [0, 0], { cause: 'branch', message: /Math\.hypot/ }],
  'a whole number at a step': ['const f = (x) => x\n* Math.floor(x); // here', 2, { cause: 'branch', input: 'argument 0' }],
  'a tie in a sort': ['const f = (x) =>\nx.slice().sort((a, b) => a - b)[0] ** 2; // here', [1.5, 1.5, 2], { cause: 'branch', message: /sorted/ }],
  'a jump': ['const f = (x) => x\n+ (x > 0.5 ? 2 : 0); // here', 0.5, { cause: 'branch', message: /jumps by 2 just above/ }],
  'an infinite derivative': ['function f(x) {\n  const unused = Math.log(x[1]);\n  return x[0] + 2 * Math.sqrt(x[1]); // here\n}', [1, 0], { cause: 'not-finite', input: 'argument 0[1]', message: /Math\.sqrt\(0\) has the derivative Infinity/ }],
  'a rule that gives NaN': [`${square('NaN')}const f = (x) => square(x); // here`, 0.5, { cause: 'not-finite', message: /withRule\(square\)/ }],
  'a value of NaN': ['function f(x) {\n  const y = Math.log(x - 2); // here\n  return y * x;\n}', 1, { cause: 'not-finite', message: /Math\.log\(-1\) is NaN/ }],
  'stopGradient': ['const f = (x) =>\nx * stopGradient(x); // here', 1.5, { cause: 'stop-gradient', adjoint: 1.5, difference: 3 }],
  'a wrong rule beside stopGradient': [`${square('3 * x')}const f = (x) => x[0] * stopGradient(x[0])\n+ 1e-4 * square(x[1]); // here`, [1.5, 1.2], { cause: 'rule', input: 'argument 0[1]' }],
};

test.each(Object.entries(FAULTS))('%s', async (_, [source, input, { message = /./, cause, input: path, ...figures }]) => {
  const { watched, blind } = await checksOf(source), result = watched(input);
  expect(result, result.message).toMatchObject({ ok: false, cause, site: expect.stringMatching(markedSite(source)), ...(path && { input: path }) });
  expect(result.message).toMatch(message);
  for (const part of [result.site, path ?? '']) expect(result.message).toContain(part);
  for (const [name, want] of Object.entries(figures)) expect(Math.abs(result[name] - want), name).toBeLessThanOrEqual(1e-5 * Math.abs(want) + 1e-12 * !want);
  const unwatched = blind(input);
  expect(unwatched, unwatched.message).toMatchObject({ ok: false, site: undefined, message: expect.stringContaining('order=2') });
});

test('the advice for a loop works', async () => {
  const { watched } = await checksOf(newton(1e-12).replace('while', '/* @fixedpoint y */ while')), result = watched(4);
  expect(result.ok, result.message).toBe(true);
  expect(result.adjoint).toBeCloseTo(0.25, 12);
});

test('a function with a random stream of its own is not compared', async () => {
  const { watched } = await checksOf('let seed = 1; const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647; const f = (x) => x * noise();');
  expect(watched(2)).toMatchObject({ ok: false, cause: 'not-repeatable', message: expect.stringContaining('different results for the same arguments') });
});

test('calls that are linked at run time each keep their own line', async () => {
  const source = `${square('2 * x')}const f = (x, opaque) => square(x)\n+ opaque(x); // here`, { watched } = await checksOf(source);
  expect(() => watched(0.5, (x) => x)).toThrow(/main\.js:3: opaque has no derivative/);
});
