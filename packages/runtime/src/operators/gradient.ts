import { notScalar } from '../errors.ts';
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { acquire, release, type Sweep } from '../sweep.ts';
import { type AnyFunction, isFloat64, isObject } from '../values.ts';
import { gradientOf, openInputs, type Wrt } from './inputs.ts';

/** Runs both sweeps, gives the sweep back, and returns the value. */
export function sweepBoth(kernels: Kernels, sweep: Sweep, frame: Frame, shadows: Frame): number {
  try {
    const value = kernels.gradient ? kernels.gradient(sweep, frame, shadows) : kernels.forward!(sweep, frame, shadows)[0];
    if (typeof value !== 'number') notScalar(kernels.site, value);
    if (!kernels.gradient) kernels.reverse!(sweep, 1);
    release(sweep);
    return value as number;
  } finally {
    sweep.replay?.abandon?.();
  }
}

function zerosFor(x: unknown, { zeros }: Kernels): unknown {
  if (!isObject(x)) return typeof x === 'number' ? 0 : undefined;
  if (isFloat64(x)) return new Float64Array(x.length);
  return zeros ? zeros(x) : Array.isArray(x) && x.every((item) => typeof item === 'number') ? x.map(() => 0) : undefined;
}

export function linkValueAndGrad(kernels: Kernels, wrt: Wrt, callee?: unknown): (...args: unknown[]) => [number, unknown] {
  const direct = wrt === 0 && kernels.readOnly;
  return function (this: unknown, ...args) {
    // Where nothing is written to an argument, its shadow ends as its gradient.
    const sweep = acquire(), frame = [callee, this, ...args], zeros = direct ? zerosFor(args[0], kernels) : undefined;
    const inputs = zeros === undefined && openInputs(sweep, wrt, args, kernels.site), shadows = inputs ? inputs.frame : [undefined, undefined, zeros];
    return [sweepBoth(kernels, sweep, frame, shadows), inputs ? gradientOf(wrt, inputs, kernels.site) : shadows[FIRST]];
  };
}

export function linkGrad(kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction {
  const both = linkValueAndGrad(kernels, wrt, callee);
  return function (this: unknown, ...args: unknown[]) { return both.apply(this, args)[1]; };
}
