import { describe, expect, test } from 'vitest';
import { solve } from '../../packages/runtime/src/linear/index.ts';
import { planProduct, planSolve } from '../../packages/runtime/src/linear/plans.ts';
import { distance, flat, inner, matrix, seeded, transposed, tripleLoop, vector } from './support.js';

const zeros = (length) => new Float64Array(length);
const of = (...values) => Float64Array.from(values);
const plus = (x, y) => x.map((value, i) => value + y[i]);

function tangentOf(plan, dA, dB) {
  const dOut = zeros(plan.m * plan.n).fill(7);
  plan.tangent(dOut, dA, dB);
  return dOut;
}

function adjointsOf(plan, dOut) {
  const shadows = [zeros(plan.a.length), zeros(plan.b.length)];
  plan.reverse(dOut, ...shadows);
  return shadows;
}

describe('a product', () => {
  test.each([[1, 5, 1], [3, 2, 4], [7, 5, 1], [9, 13, 6], [32, 64, 10]])('%i×%i×%i has the closed forms', (m, k, n) => {
    const random = seeded(m);
    const [A, dA, B, dB, dY] = [[m, k], [m, k], [k, n], [k, n], [m, n]].map((shape) => matrix(...shape, random));
    const product = (X, Y) => flat(tripleLoop(X, Y));
    const out = zeros(m * n);
    const plan = planProduct(out, flat(A), flat(B), m, k, n);
    expect(out).toEqual(product(A, B));
    out.fill(NaN);

    expect(tangentOf(plan, flat(dA), flat(dB))).toEqual(plus(product(dA, B), product(A, dB)));
    expect(tangentOf(plan, undefined, flat(dB))).toEqual(product(A, dB));
    expect(tangentOf(plan)).toEqual(zeros(m * n));

    const [dOut, aBar, bBar] = [flat(dY), flat(dA), flat(dB)];
    plan.reverse(dOut, aBar, undefined);
    plan.reverse(dOut, undefined, bBar);
    expect(aBar).toEqual(plus(flat(dA), product(dY, transposed(B))));
    expect(bBar).toEqual(plus(flat(dB), product(transposed(A), dY)));
    expect(dOut).toEqual(flat(dY));
  });

  test('an empty sum is 0', () => {
    const out = of(1, 1, 1, 1);
    const plan = planProduct(out, of(), of(), 2, 0, 2);
    expect([out, tangentOf(plan, of(), of()), adjointsOf(plan, out)]).toEqual([zeros(4), zeros(4), [of(), of()]]);
  });

  test.each([[2, 3, 4], [7, 9, 11]])('%i×%i×%i: a zero weight beats an infinite or NaN entry', (m, k, n) => {
    const random = seeded(4);
    const [A, B] = [matrix(m, k, random), matrix(k, n, random)];
    const planned = () => planProduct(zeros(m * n), flat(A), flat(B), m, k, n);
    const dOut = flat(matrix(m, n, (i, j) => (i === 1 || j === 2 ? 0 : random())));
    const dA = flat(matrix(m, k, (_, p) => (p === 1 ? 0 : random())));
    const dB = flat(matrix(k, n, (p) => (p === 2 ? 0 : random())));
    const derivatives = (plan) => [adjointsOf(plan, dOut), tangentOf(plan, dA, dB)];
    const finite = derivatives(planned());
    [A[1][2], B[1][2]] = [Infinity, NaN];
    expect(derivatives(planned())).toEqual(finite);
  });

  test('a NaN that reaches the result shows', () => {
    expect(adjointsOf(planProduct(zeros(1), of(1, 2), of(NaN, 3), 1, 2, 1), of(1))).toEqual([of(NaN, 3), of(1, 2)]);
  });
});

describe('a solve', () => {
  test.each([1, 2, 9])('of size %i agrees with differences, and its adjoint with its tangent', (n) => {
    const random = seeded(n + 10);
    const [A, dA] = [matrix(n, n, (i, j) => random() + (j === (i + 1) % n ? 3 : 0)), matrix(n, n, random)];
    const [b, db, weights] = vector(3, () => Float64Array.from(vector(n, random)));
    const out = zeros(n);
    const plan = planSolve(out, flat(A), b, n, 'here');
    expect([out, plan.a, plan.fault]).toEqual([solve(A, b), flat(A), undefined]);
    out.fill(NaN);

    const at = (t) => solve(matrix(n, n, (i, j) => A[i][j] + t * dA[i][j]), b.map((value, i) => value + t * db[i]));
    const [ahead, behind] = [at(1e-6), at(-1e-6)];
    const tangent = tangentOf(plan, flat(dA), db);
    expect(distance(tangent, ahead.map((value, i) => (value - behind[i]) / 2e-6))).toBeLessThan(1e-8);
    expect(distance(tangent, plus(tangentOf(plan, flat(dA)), tangentOf(plan, undefined, db)))).toBeLessThan(1e-14);

    const [aBar, bBar] = adjointsOf(plan, weights);
    plan.reverse(weights, aBar, undefined);
    plan.reverse(weights, undefined, bBar);
    expect(inner(aBar, flat(dA)) + inner(bBar, db)).toBeCloseTo(2 * inner(weights, tangent), 13);
  });

  test('a zero weight beats a NaN matrix, and any other shows it', () => {
    const plan = planSolve(zeros(2), of(1, NaN, 0, 1), of(1, 1), 2, 'here');
    expect([tangentOf(plan, zeros(4), zeros(2)), adjointsOf(plan, zeros(2))]).toEqual([zeros(2), [zeros(4), zeros(2)]]);
    expect(adjointsOf(plan, of(1, 0))[1]).toEqual(of(NaN, NaN));
  });

  test('an infinite weight stays out of unknowns that it does not touch', () => {
    const plan = planSolve(zeros(2), of(2, 0, 0, 4), of(2, 4), 2, 'here');
    expect(tangentOf(plan, undefined, of(Infinity, 1))).toEqual(of(Infinity, 0.25));
    expect(adjointsOf(plan, of(1, Infinity))[1]).toEqual(of(0.5, Infinity));
  });

  test('a singular matrix is a fault, not a throw', () => {
    const out = zeros(2);
    const plan = planSolve(out, of(1, 2, 2, 4), of(1, 2), 2, 'model.js:3');
    expect(plan.fault).toMatchObject({ code: 'singular-matrix', message: expect.stringMatching(/^model.js:3: the 2×2/) });
    expect([out, adjointsOf(plan, zeros(2))]).toEqual([of(NaN, NaN), [zeros(4), zeros(2)]]);
  });
});
