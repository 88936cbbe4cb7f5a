// How a check calls the function: on what, and how often.
import { checkGrad } from 'autodiff-runtime';
import { expect, test, vi } from 'vitest';
import { compile } from '../support/project.js';
import { checksOf, IMPORTS, listOf } from './support.js';

function expectConfirmed({ ok, message, unchecked }) {
  expect(ok, message).toBe(true);
  expect(unchecked, message).toBe(0);
}

test('arguments that the function writes to are left alone, and keep their classes', async () => {
  const { watched, Body } = await checksOf(`export class Body { constructor(v) { this.v = v; } get energy() { return this.v[0] ** 2 + this.v[1] ** 3; } }
    function f(body, log) { body.v[0] *= body.v[1]; log.calls++; log.seen.push(body.v[0]); return body.energy * log.calls; }`);
  const body = new Body(Float64Array.of(0.3, 0.7)), log = { calls: 0, seen: [] };
  expectConfirmed(watched(body, log));
  expect([body, log]).toStrictEqual([new Body(Float64Array.of(0.3, 0.7)), { calls: 0, seen: [] }]);
});

test('shared objects, cycles, overlapping views, maps and frozen data keep their structure', async () => {
  const { watched } = await checksOf('function f(p) { p.a[0] *= 3; p.left[1] *= p.left[0]; return p.b[0] * p.self.right[0] * p.map.get(p.a) * p.frozen.k; }');
  const a = [0.3], all = Float64Array.of(0.5, 0.6, 0.7), p = { a, b: a, left: all.subarray(0, 2), right: all.subarray(1), map: new Map([[a, 1.5]]), frozen: Object.freeze({ k: 2.5 }) };
  expectConfirmed(watched(Object.assign(p, { self: p })));
  expect([a, ...all]).toEqual([[0.3], 0.5, 0.6, 0.7]);
});

test('what is read through another argument is a constant', async () => {
  const { watched } = await checksOf('const f = (x, y) => x[0] * y[0];'), x = [1.5];
  expect(watched(x, x)).toMatchObject({ ok: true, adjoint: 1.5, difference: expect.closeTo(1.5, 9) });
});

test('an object with private fields is lent, and put back', async () => {
  const { watched, Spring } = await checksOf(`export class Spring { #k = 3; x = [0.4]; y = 0.2; stiffness() { return this.#k; } }
    function f(spring) { spring.x[0] *= spring.y; return spring.stiffness() * spring.x[0] ** 2; }`);
  const spring = new Spring(), { x } = spring;
  expectConfirmed(watched(spring));
  expect([spring.x === x, x[0], spring.y]).toEqual([true, 0.4, 0.2]);
});

test('a list of wrt names each argument by its own index, and a method keeps its receiver', async () => {
  const { watched } = await checksOf('function f(a, label, b) { return this.k * a * b * stopGradient(b); }', [0, 2]);
  expect(watched.call({ k: 2 }, 0.3, 'text', 0.5)).toMatchObject({ ok: false, input: 'argument 2', difference: expect.closeTo(0.6, 9) });
});

test('calls do not grow with the input, and Math.random is left alone', async () => {
  const { watched, counter } = await checksOf(`export const counter = { calls: 0 };
    function f(x, wrong) { counter.calls++; let s = wrong * stopGradient(x[5]); for (const v of x) s += Math.exp(v); return s; }`);
  const random = vi.spyOn(Math, 'random');
  function callsFor(length, wrong) {
    const x = listOf(length, (i) => 1 + Math.sin(i + 0.5) / 2), result = watched(x, wrong);
    counter.calls = 0;
    expect(watched(x, wrong)).toEqual(result);
    expect(result.ok).toBe(!wrong);
    return counter.calls;
  }
  const [few, many, failing] = [callsFor(10, 0), callsFor(10000, 0), callsFor(3000, 1)], draws = random.mock.calls.length;
  random.mockRestore();
  expect(draws).toBe(0);
  expect(many).toBeLessThanOrEqual(few + 4);
  expect(few).toBeLessThan(30);
  expect(failing).toBeLessThan(400);
});

test('a tag of order 2 brings the lines along, and a rule can be checked by itself', async () => {
  const { f, ruled } = await compile(`/* @differentiable order=2 */ export const f = (x) => Math.abs(x);
    export const ruled = withRule(Math.sin, { partials: (x) => [Math.sin(x)] });${IMPORTS}`);
  expect(checkGrad(f)(0).site).toMatch(/main\.js:1$/);
  expect(checkGrad(ruled)(0.3)).toMatchObject({ ok: false, cause: 'rule', difference: expect.closeTo(Math.cos(0.3), 9) });
});

test('errors at the point itself are thrown', async () => {
  const { watched } = await checksOf('function f(x) { if (x < 0) throw new RangeError("negative"); if (x) return x; }');
  expect(() => watched(0)).toThrow(/not-scalar/);
  expect(() => watched(-1)).toThrow(RangeError);
  expect(() => watched('one')).toThrow(/bad-argument/);
  expect(() => checkGrad((x) => x)).toThrow(/not-compiled/);
});
