// The plugin never sees this file, so its operators have only the companions that a function carries.
import { grad, hessian, hvp, jacobian, jvp, taylor, valueAndGrad, vjp } from 'autodiff-runtime';
import { expect, test } from 'vitest';
import { errorOf, run } from '../support/cases.js';

const { first, sixth, field, slope, counted, calls } = await run(`
  /* @differentiable */ export const first = (x) => x ** 6;
  /* @differentiable order=2 */ export const sixth = (x) => x ** 6;
  /* @differentiable order=2 */ export const field = ({ a, b }, k) => k * a ** 3 * b ** 2;
  export const slope = grad(sixth), calls = [0];
  /* @differentiable order=2 */ export const counted = (x) => (calls[0]++, x ** 3);`);

test('grad may be applied again and again', () => {
  const values = [];
  for (let f = sixth; values.length < 7; f = grad(f)) values.push(f(2));
  expect(values).toEqual([64, 192, 480, 960, 1440, 1440, 720]);
});

test('so may a gradient that the build compiled', () => expect(grad(grad(slope))(2)).toBe(960));

test('modes mix', () => {
  const p = { a: 2, b: 3 };
  expect(jacobian(grad(field))(p, 1).map((row) => [...row])).toEqual([[108, 72], [72, 16]]);
  expect(jvp(grad(field), { wrt: 1 })(1, p, 5)).toEqual([{ a: 540, b: 240 }, { a: 108, b: 48 }]);
  expect(hessian(grad(field, { wrt: 1 }))(p, 5).map((row) => [...row])).toEqual([[108, 72], [72, 16]]);
  expect(grad(hvp(sixth), { wrt: [0, 1] })(3, 2)).toEqual([480, 2880]);
  expect(taylor(grad(sixth), { order: 2 })(1, 2)).toEqual([192, 480, 480]);
  expect(jvp(taylor(sixth, { order: 2 }), { wrt: 1 })(1, 1, 2)[1]).toEqual([192, 480, 480]);
  const [, pull] = vjp(jvp(field), { wrt: [0, 1] })({ a: 1, b: 0 }, p, 1);
  for (const k of [1, 2]) expect(pull([0, k])).toEqual([{ a: 108 * k, b: 48 * k }, { a: 108 * k, b: 72 * k }]);
});

test('a function with an effect is called once', () => {
  expect(valueAndGrad(grad(counted))(2)).toEqual([12, 12]);
  expect(calls).toEqual([1]);
});

test('compiled code may call such a derivative', async () => {
  const { through } = await run('export const through = (g) => [grad((x) => x * g(x * x))(1), hvp((x) => g(x * x))(1, 1), grad((x) => x * g(2))(1)];');
  expect(through(grad(sixth))).toEqual([66, 540, 192]);
});

test.each([
  ['hvp', () => hvp(first)(1, 2)],
  ['hessian', () => hessian(first)(2)],
  ['taylor', () => taylor(first, { order: 2 })(1, 2)],
  ['grad of grad', () => grad(grad(first))(2)],
])('%s of a function that is tagged for first order says how to tag it', async (_, action) => {
  expect((await errorOf(action)).message).toContain('/* @differentiable order=2 */');
});
