import { notScalar } from '../errors.ts';
import type { Frame, Kernels } from '../kernels.ts';
import { acquire, release, type Sweep } from '../sweep.ts';
import type { AnyFunction } from '../values.ts';
import { gradientOf, openInputs, type Wrt } from './inputs.ts';

/** Runs both sweeps, gives the sweep back, and returns the value. */
export function sweepBoth(kernels: Kernels, sweep: Sweep, frame: Frame, shadows: Frame): number {
  const value = kernels.gradient ? kernels.gradient(sweep, frame, shadows) : kernels.forward!(sweep, frame, shadows)[0];
  if (typeof value !== 'number') notScalar(kernels.site, value);
  if (!kernels.gradient) kernels.reverse!(sweep, 1);
  release(sweep);
  return value as number;
}

export function linkValueAndGrad(kernels: Kernels, wrt: Wrt, callee?: unknown): (...args: unknown[]) => [number, unknown] {
  const direct = wrt === 0 && kernels.readOnly;
  return function (this: unknown, ...args) {
    const sweep = acquire(), frame = [callee, this, ...args], x = args[0];
    // A number or a Float64Array is its own layout, and its shadow is its gradient.
    if (direct && (typeof x === 'number' || (x as object | undefined)?.constructor === Float64Array)) {
      const shadows = [undefined, undefined, typeof x === 'number' ? 0 : new Float64Array((x as Float64Array).length)];
      return [sweepBoth(kernels, sweep, frame, shadows), shadows[2]];
    }
    const inputs = openInputs(sweep, wrt, args, kernels.site);
    return [sweepBoth(kernels, sweep, frame, inputs.frame), gradientOf(wrt, inputs, kernels.site)];
  };
}

export function linkGrad(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const both = linkValueAndGrad(kernels, wrt, callee);
  return function (this: unknown, ...args: unknown[]) { return both.apply(this, args)[1]; };
}
