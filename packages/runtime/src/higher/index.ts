// The public operators of higher order. As with those in index.ts, the build replaces most calls of them.
import { linked } from '../kernels.ts';
import type { Gradient, Scalar } from '../operators/index.ts';
import { checkedWrt, type Options, type Wrt } from '../operators/inputs.ts';
import { traceable } from '../trace/linked.ts';
import type { AnyFunction } from '../values.ts';
import { linkHessian, linkHvp } from './curvature.ts';
import { linkOdeTaylor, linkTaylor } from './taylor.ts';

/** The options of `taylor` and `odeTaylor`. */
export interface TaylorOptions<W extends Wrt = Wrt> extends Options<W> {
  /** The degree of the last coefficient. */
  order: number;
}

/** The Hessian of `f` times `direction`. Both that and the product have the shape of the `wrt` argument. */
export function hvp<F extends Scalar, const W extends Wrt = 0>(f: F, options?: Options<W>): (direction: Gradient<F, W>, ...args: Parameters<F>) => Gradient<F, W> {
  return linked('hvp', f, options, (kernels) => linkHvp(traceable(kernels), checkedWrt('hvp', options), f));
}

/** The Hessian of `f`: a row and a column for each number in its `wrt` arguments, depth first. */
export function hessian<F extends Scalar>(f: F, options?: Options): (...args: Parameters<F>) => Float64Array[] {
  return linked('hessian', f, options, (kernels) => linkHessian(traceable(kernels), checkedWrt('hessian', options), f));
}

/** The Taylor coefficients 0 to `order` of t ↦ f(x + t·direction), each shaped like the value. */
export function taylor<F extends AnyFunction, const W extends Wrt = 0>(f: F, options: TaylorOptions<W>): (direction: Gradient<F, W>, ...args: Parameters<F>) => ReturnType<F>[] {
  return linked('taylor', f, options, (kernels) => linkTaylor(traceable(kernels), checkedWrt('taylor', options, 'order'), f, options?.order));
}

/** The Taylor coefficients 0 to `order` of the solution of y′ = rate(y, ...rest) that starts at the first argument. */
export function odeTaylor<F extends AnyFunction, const W extends Wrt = 0>(rate: F, options: TaylorOptions<W>): (...args: Parameters<F>) => Gradient<F, W>[] {
  return linked('odeTaylor', rate, options, (kernels) => linkOdeTaylor(traceable(kernels), checkedWrt('odeTaylor', options, 'order'), rate, options?.order));
}
