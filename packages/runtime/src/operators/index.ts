// The public operators. The build replaces most calls of these with calls of the `link` functions
// and code made for that call; the rest find the companions that a tagged function carries.
import { kernelsOf, linked } from '../kernels.ts';
import type { AnyFunction } from '../values.ts';
import { linkGrad, linkValueAndGrad } from './gradient.ts';
import { linkGradInto } from './gradient-into.ts';
import { checkedWrt, type Options, type Wrt } from './inputs.ts';
import { linkJacobian, type Mode } from './jacobian.ts';
import { linkVjp } from './pullback.ts';
import { linkJvp } from './tangent.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any parameters, and a number for a result
export type Scalar = (...args: any[]) => number;

type Argument<F extends AnyFunction, I> = I extends number ? Exclude<Parameters<F>[I], undefined> : never;

/** The type of a gradient or direction: that of the `wrt` argument, or a list of those. */
export type Gradient<F extends AnyFunction, W extends Wrt = 0> =
  W extends readonly number[] ? { -readonly [K in keyof W]: Argument<F, W[K]> } : Argument<F, W>;

/** The options of `jacobian`. */
export interface JacobianOptions<W extends Wrt = Wrt> extends Options<W> {
  /** Sweep once for each input (`'forward'`) or for each output (`'reverse'`). By default, whichever is fewer. */
  mode?: Mode;
}

/** The gradient of `f`, with the type and shape of its `wrt` argument. */
export function grad<F extends Scalar, const W extends Wrt = 0>(f: F, options?: Options<W>): (...args: Parameters<F>) => Gradient<F, W> {
  return linked('grad', f, options, (kernels) => linkGrad(kernels, checkedWrt('grad', options), f));
}

/** The value of `f` and its gradient, from one call. */
export function valueAndGrad<F extends Scalar, const W extends Wrt = 0>(f: F, options?: Options<W>): (...args: Parameters<F>) => [number, Gradient<F, W>] {
  return linked('valueAndGrad', f, options, (kernels) => linkValueAndGrad(kernels, checkedWrt('valueAndGrad', options), f));
}

/** Overwrites `out` with the gradient of `f`, and returns the value. */
export function gradInto<F extends Scalar, const W extends Wrt = 0>(f: F, options?: Options<W>): (out: Gradient<F, W>, ...args: Parameters<F>) => number {
  return linkGradInto(kernelsOf(f, 'gradInto'), checkedWrt('gradInto', options), f);
}

/** The value of `f` and its derivative along `direction`, which has the shape of the `wrt` argument. */
export function jvp<F extends AnyFunction, const W extends Wrt = 0>(f: F, options?: Options<W>): (direction: Gradient<F, W>, ...args: Parameters<F>) => [ReturnType<F>, ReturnType<F>] {
  return linked('jvp', f, options, (kernels) => linkJvp(kernels, checkedWrt('jvp', options), f));
}

/** The value of `f` and its pullback, which turns a cotangent into a gradient. It may be called later, and often. */
export function vjp<F extends AnyFunction, const W extends Wrt = 0>(f: F, options?: Options<W>): (...args: Parameters<F>) => [ReturnType<F>, (cotangent: ReturnType<F>) => Gradient<F, W>] {
  return linkVjp(kernelsOf(f, 'vjp'), checkedWrt('vjp', options), f);
}

/** The Jacobian of `f`: a row for each number in its result, and a column for each in its `wrt` arguments, depth first. */
export function jacobian<F extends AnyFunction>(f: F, options?: JacobianOptions): (...args: Parameters<F>) => Float64Array[] {
  return linked('jacobian', f, options, (kernels) => linkJacobian(kernels, checkedWrt('jacobian', options, 'mode'), f, options?.mode));
}
