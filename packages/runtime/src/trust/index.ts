// The public operators that say how far a value or a derivative can be trusted. The build replaces most calls of them.
import { kernelsOf } from '../kernels.ts';
import type { Scalar } from '../operators/index.ts';
import { checkedWrt, type Options } from '../operators/inputs.ts';
import type { AnyFunction } from '../values.ts';
import { linkCheckGrad } from './check/index.ts';
import type { GradientCheck } from './check/report.ts';
import { linkRoundingError, type RoundingError } from './rounding.ts';

/**
 * Compares the reverse mode, the forward mode and differences of `f` at one point, and says where and why they disagree.
 * It calls `f` some tens of times, on copies of the arguments.
 *
 * @example
 * const { ok, message } = checkGrad(loss)(params, data);
 * expect(ok, message).toBe(true);
 */
export function checkGrad<F extends AnyFunction>(f: F, options?: Options): (...args: Parameters<F>) => GradientCheck {
  return linkCheckGrad(kernelsOf(f, 'checkGrad'), checkedWrt('checkGrad', options), f);
}

/**
 * The value of `f`, a first-order bound on its rounding error, and a corrected value, from one call.
 * It sees the arithmetic that depends on the `wrt` arguments, by default all of them, but not the inside of a custom rule.
 */
export function roundingError<F extends Scalar>(f: F, options?: Options): (...args: Parameters<F>) => RoundingError {
  const kernels = kernelsOf(f, 'roundingError'), wrt = checkedWrt('roundingError', options);
  return linkRoundingError(kernels, options?.wrt === undefined ? undefined : wrt, f);
}
