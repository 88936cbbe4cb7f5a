// Calls whose callee only the run can tell.
import { opaqueCall, thrownThrough } from './errors.ts';
import { companionsOf, FIRST, type Frame, type Kernels } from './kernels.ts';
import { hasOwnShadow, outsideOf } from './shadows/outside.ts';
import type { Sweep } from './sweep.ts';
import { type AnyFunction, isReference } from './values.ts';

export interface CallSite {
  site: string;
  /** The callee as it is written. */
  name: string;
  /** The slots of the frame whose numbers or text must not reach code without derivatives; true for all. */
  guarded: number[] | true;
  construct?: boolean;
  /** Set inside a `try`: what is thrown is returned, with true as a third result. */
  catching?: boolean;
}

type Outcome = [value: unknown, shadow: unknown, threw?: boolean];

/** Refuses to run code without derivatives once it could come across one. */
export function checkHidden(sweep: Sweep, site: string, name: string): void {
  if (sweep.outside?.exposed) opaqueCall(site, name, true);
}

function callOpaque(sweep: Sweep, frame: Frame, shadows: Frame, { site, name, guarded, construct, catching }: CallSite): Outcome {
  const [callee, receiver] = frame as [AnyFunction, AnyFunction];
  if (typeof callee === 'function') {
    frame.forEach((value, slot) => {
      const carries = isReference(value) ? hasOwnShadow(sweep, value, shadows[slot])
        : (typeof value === 'number' || typeof value === 'string') && (guarded === true || guarded.includes(slot));
      if (carries) opaqueCall(site, name, false);
    });
    checkHidden(sweep, site, name);
  }
  try {
    if (typeof callee !== 'function') throw new TypeError(`${name} is not a function`);
    return [construct ? Reflect.construct(callee, frame.slice(FIRST), receiver) : callee.apply(receiver, frame.slice(FIRST)), undefined, false];
  } catch (error) {
    if (catching) return [error, undefined, true];
    throw error;
  }
}

function call(kernel: Kernels['tangent'], sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome {
  if (!kernel) return callOpaque(sweep, frame, shadows, at);
  outsideOf(sweep);
  if (!at.catching) return kernel(sweep, frame, shadows);
  try {
    return [...kernel(sweep, frame, shadows), false];
  } catch (error) {
    return thrownThrough(at.site, at.name, error);
  }
}

const linked = (frame: Frame, at: CallSite): Kernels | undefined => (at.construct ? undefined : companionsOf(frame[0], at.site));

export const callTangent = (sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome =>
  call(linked(frame, at)?.tangent, sweep, frame, shadows, at);

export function callForward(sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome {
  const kernels = linked(frame, at), outcome = call(kernels?.forward, sweep, frame, shadows, at);
  sweep.objects[sweep.count++] = kernels?.forward && kernels;
  return outcome;
}

export function callReverse(sweep: Sweep, seed: number): void {
  (sweep.objects[--sweep.count] as Kernels | undefined)?.reverse!(sweep, seed);
}
