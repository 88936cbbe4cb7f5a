// Checked by types.test.js, and never run.
import { grad, gradInto, jacobian, jvp, stopGradient, valueAndGrad, vjp, withRule, type Gradient } from 'autodiff-runtime';
import { expectTypeOf } from 'vitest';

interface Model { weights: number[][]; name: string }
type Pair = { u: number; v: number };

declare function energy(x: Float64Array, k: number, model?: Model): number;
declare function field(x: number[], k: number): Pair;
declare function total(...terms: number[]): number;
declare const x: Float64Array, model: Model, index: number;

// A gradient has the type of the argument that a literal `wrt` names.
expectTypeOf(grad(energy)).toEqualTypeOf<(x: Float64Array, k: number, model?: Model) => Float64Array>();
expectTypeOf(grad(energy, { wrt: 1 })(x, 2)).toEqualTypeOf<number>();
expectTypeOf(grad(energy, { wrt: 2 })(x, 2, model)).toEqualTypeOf<Model>();
expectTypeOf(grad(energy, { wrt: [1, 0] })(x, 2)).toEqualTypeOf<[number, Float64Array]>();
expectTypeOf(grad(energy, { wrt: [0] })(x, 2)).toEqualTypeOf<[Float64Array]>();
expectTypeOf(grad(energy, { wrt: index })(x, 2)).toEqualTypeOf<Float64Array | number | Model>();
expectTypeOf(grad(total, { wrt: [0, 3] })(1, 2, 3, 4)).toEqualTypeOf<[number, number]>();
expectTypeOf(grad(Math.sin)).toEqualTypeOf<(x: number) => number>();
expectTypeOf<Gradient<typeof energy, [2, 1]>>().toEqualTypeOf<[Model, number]>();

expectTypeOf(valueAndGrad(energy, { wrt: [0, 2] })(x, 2, model)).toEqualTypeOf<[number, [Float64Array, Model]]>();
expectTypeOf(gradInto(energy, { wrt: 2 })).toEqualTypeOf<(out: Model, x: Float64Array, k: number, model?: Model) => number>();
expectTypeOf(jvp(field, { wrt: [0, 1] })).toEqualTypeOf<(direction: [number[], number], x: number[], k: number) => [Pair, Pair]>();
expectTypeOf(vjp(field, { wrt: 1 })([1], 2)).toEqualTypeOf<[Pair, (cotangent: Pair) => number]>();
expectTypeOf(jacobian(field, { wrt: [0, 1], mode: 'forward' })([1], 2)).toEqualTypeOf<Float64Array[]>();
expectTypeOf(stopGradient(model)).toEqualTypeOf<Model>();

// A rule's parameters follow from its function.
expectTypeOf(withRule(Math.atan2, { partials: (b, a) => [a / (a * a + b * b), -b / (a * a + b * b)] })).toEqualTypeOf<typeof Math.atan2>();
withRule(field, {
  jvp: (_args, _result, [dx, dk]) => ({ u: dx[0], v: dk }),
  vjp: (_args, _result, { u, v }) => [[u], v],
});

// A function that passes its own function on keeps the types.
const slopeOf = <F extends (x: number) => number>(f: F) => grad(f);
expectTypeOf(slopeOf(Math.exp)(1)).toEqualTypeOf<number>();

// @ts-expect-error -- the result is an object
grad(field);
// @ts-expect-error -- the result is a list
valueAndGrad((y: number) => [y]);
// @ts-expect-error -- the result is a promise
gradInto(async (y: number[]) => y[0]);
// @ts-expect-error -- the result may be missing
grad((y: number) => (y > 0 ? y : undefined));
// @ts-expect-error -- an argument is missing
grad(energy)(x);
// @ts-expect-error -- `out` is not shaped like the argument
gradInto(energy)([0], x, 2);
// @ts-expect-error -- a list of arguments needs a list of directions
jvp(field, { wrt: [0, 1] })([[1]], [1], 2);
// @ts-expect-error -- `wrt` is not an index
grad(energy, { wrt: 'x' });
// @ts-expect-error -- there is no such mode
jacobian(field, { mode: 'backward' });
// @ts-expect-error -- `jvp` needs `vjp` beside it
withRule(Math.sin, { jvp: () => 1 });
