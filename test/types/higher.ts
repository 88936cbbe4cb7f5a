// Checked by types.test.js, and never run.
import { argmin, checkGrad, findRoot, fixedPoint, hessian, hvp, matmul, odeTaylor, roundingError, solve, sparseHessian, sparseJacobian, taylor } from 'autodiff-runtime';
import { expectTypeOf } from 'vitest';

type Pair = { u: number; v: number };

declare function energy(x: Float64Array, k: number): number;
declare function field(p: Pair, k: number): Pair;
declare const x: Float64Array, p: Pair;

expectTypeOf(hvp(energy, { wrt: [1, 0] })([1, x], x, 2)).toEqualTypeOf<[number, Float64Array]>();
expectTypeOf(hessian(energy)(x, 2)).toEqualTypeOf<Float64Array[]>();
expectTypeOf(taylor(field, { wrt: 1, order: 3 })(1, p, 2)).toEqualTypeOf<Pair[]>();
expectTypeOf(odeTaylor(field, { order: 3 })(p, 2)).toEqualTypeOf<Pair[]>();
expectTypeOf(sparseJacobian(field)(p, 2).shape).toEqualTypeOf<[rows: number, columns: number]>();
expectTypeOf(checkGrad(field)(p, 2).ok).toEqualTypeOf<boolean>();
expectTypeOf(roundingError(energy)(x, 2).bound).toEqualTypeOf<number>();

// A solver's function takes its parameter's type from the starting point.
expectTypeOf(fixedPoint((y) => Math.cos(y), 1)).toEqualTypeOf<number>();
expectTypeOf(findRoot(({ u, v }) => [u - v, u * v - 1], p)).toEqualTypeOf<Pair>();
expectTypeOf(argmin((y) => energy(y, 2), x, { onProgress: (progress) => progress.x.length > 0 })).toEqualTypeOf<Float64Array>();
expectTypeOf(solve([[1]], x)).toEqualTypeOf<Float64Array>();
expectTypeOf(matmul([[1]], [x])).toEqualTypeOf<number[][]>();

// @ts-expect-error -- the result is an object
hvp(field);
// @ts-expect-error -- the result is an object
sparseHessian(field);
// @ts-expect-error -- there is no order
taylor(energy, {});
// @ts-expect-error -- the step changes the type
fixedPoint((y) => [y], 1);
// @ts-expect-error -- the objective is not a number
argmin((q) => field(q, 2), p);
