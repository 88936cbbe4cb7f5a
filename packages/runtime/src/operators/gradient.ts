import { notScalar } from '../errors.ts';
import { FIRST, type Frame, type Kernels } from '../kernels.ts';
import { acquire, newSweep, release, type Sweep } from '../sweep.ts';
import { type AnyFunction, isFloat64, isObject } from '../values.ts';
import { gradientOf, openInputs, shadowFrame, type Wrt } from './inputs.ts';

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

/** The same, for a call whose shadows were made without a sweep. */
export function sweeperFor(kernels: Kernels): (frame: Frame, shadows: Frame) => number {
  const { gradient, site } = kernels, shared = kernels.stateless && newSweep();
  if (!shared) return (frame, shadows) => sweepBoth(kernels, acquire(), frame, shadows);
  return (frame, shadows) => {
    const value = gradient!(shared, frame, shadows);
    return typeof value === 'number' ? value : notScalar(site, value);
  };
}

/** Spelled out for short lists, since V8 then allocates nothing for a kernel that it inlines. */
export const frameOf = (callee: unknown, self: unknown, args: unknown[]): Frame =>
  (args.length === 1 ? [callee, self, args[0]] : args.length === 2 ? [callee, self, args[0], args[1]] : [callee, self, ...args]);

function zerosFor(x: unknown, { zeros }: Kernels): unknown {
  if (!isObject(x)) return typeof x === 'number' ? 0 : undefined;
  if (isFloat64(x)) return new Float64Array(x.length);
  return zeros ? zeros(x) : Array.isArray(x) && x.every((item) => typeof item === 'number') ? x.map(() => 0) : undefined;
}

function link<Result>(kernels: Kernels, wrt: Wrt, callee: unknown, result: (value: number, gradient: unknown) => Result): (...args: unknown[]) => Result {
  const direct = typeof wrt === 'number' && kernels.readOnly, sweepDirect = sweeperFor(kernels);
  function general(frame: Frame): Result {
    const sweep = acquire(), inputs = openInputs(sweep, wrt, frame.slice(FIRST), kernels.site);
    return result(sweepBoth(kernels, sweep, frame, inputs.frame), gradientOf(wrt, inputs, kernels.site));
  }
  return function (this: unknown, ...args) {
    // Where nothing is written to an argument, its shadow ends as its gradient.
    const zeros = direct ? zerosFor(args[wrt], kernels) : undefined;
    if (zeros === undefined) return general([callee, this, ...args]);
    const shadows = wrt === 0 ? [undefined, undefined, zeros] : shadowFrame(wrt, [zeros]);
    return result(sweepDirect(frameOf(callee, this, args), shadows), shadows[FIRST + (wrt as number)]);
  };
}

export const linkValueAndGrad = (kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction => link(kernels, wrt, callee, (value, gradient) => [value, gradient]);

export const linkGrad = (kernels: Kernels, wrt: Wrt, callee?: unknown): AnyFunction => link(kernels, wrt, callee, (_, gradient) => gradient);
