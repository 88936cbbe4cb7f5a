// Calls whose callee only the run can tell.
import { opaqueCall, refuse, thrownThrough } from './errors.ts';
import { companionsOf, FIRST, type Frame, type Kernels } from './kernels.ts';
import { isLive, LINKED, TEXT } from './masks.ts';
import { keep } from './shadows/create.ts';
import { hasOwnShadow, outsideOf } from './shadows/outside.ts';
import { checkRoom, type Sweep } from './sweep.ts';
import { type AnyFunction, isObject, isReference } from './values.ts';

export interface CallSite {
  site: string;
  /** The callee as it is written. */
  name: string;
  /** For each slot of the frame, a mask of the inputs that its value may depend on. */
  guarded: number[];
  construct?: boolean;
  /** Set inside a `try`: what is thrown is returned, with true as a third result. */
  catching?: boolean;
  /** The frame's one argument is a list of the arguments. */
  spread?: boolean;
  /** The callee is the engine's, so it reads nothing but its arguments. */
  builtIn?: boolean;
  /** The code and message to refuse with, where the build knows more than that the callee has no derivative. */
  refusal?: [string, string];
}

export type Outcome = [value: unknown, shadow: unknown, threw?: boolean];

const maskAt = ({ guarded }: CallSite, slot: number): number => guarded[Math.min(slot, guarded.length - 1)];

function callOpaque(sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome {
  const [callee, receiver] = frame as [AnyFunction, AnyFunction], { site, name, refusal } = at;
  const isExposed = !!sweep.outside?.exposed && (!at.builtIn || frame.slice(FIRST).some(isReference));
  const carries = (value: unknown, slot: number): boolean => isLive(sweep, maskAt(at, slot))
    && (isReference(value) ? hasOwnShadow(sweep, value, shadows[slot]) : typeof value === 'number' || (typeof value === 'string' && (maskAt(at, slot) & TEXT) !== 0));
  if (typeof callee === 'function' && (isExposed || frame.some(carries))) {
    if (refusal) refuse(refusal[0], site, refusal[1]);
    opaqueCall(site, name, !frame.some(carries));
  }
  try {
    if (typeof callee !== 'function') throw new TypeError(`${name} is not a function`);
    return [at.construct ? Reflect.construct(callee, frame.slice(FIRST), receiver) : callee.apply(receiver, frame.slice(FIRST)), undefined, false];
  } catch (error) {
    if (at.catching) return [error, undefined, true];
    throw error;
  }
}

function call(kernel: Kernels['tangent'], sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome {
  if (!kernel) return callOpaque(sweep, frame, shadows, at);
  const { active } = sweep;
  outsideOf(sweep);
  frame.forEach((value, slot) => { if (!isObject(shadows[slot]) && (isReference(value) || !isLive(sweep, maskAt(at, slot)))) shadows[slot] = undefined; });
  try {
    return [...kernel(sweep, frame, shadows), false];
  } catch (error) {
    if (at.catching) thrownThrough(at.site, at.name, error);
    throw error;
  } finally {
    sweep.active = active | LINKED;
  }
}

const linked = (frame: Frame, at: CallSite): Kernels | undefined => (at.construct || at.builtIn ? undefined : companionsOf(frame[0], at.site));

/** A frame, or its shadow, with the list of arguments laid out. */
const spread = (slots: Frame, { length }: Frame): Frame => [slots[0], slots[1], ...Array.from({ length }, (_, i) => (slots[FIRST] as Frame | undefined)?.[i])];

/** Calls the kernel that `choose` picks from the callee's companions, for a mode that has one sweep. */
export function callOnce(sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite, choose: (kernels: Kernels) => Kernels['tangent']): Outcome {
  const [slots, twins] = [frame, shadows].map((list) => (at.spread ? spread(list, frame[FIRST] as Frame) : list)), kernels = linked(frame, at);
  return call(kernels && choose(kernels), sweep, slots, twins, at);
}

export const callTangent = (sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome => callOnce(sweep, frame, shadows, at, ({ tangent }) => tangent);

export function callForward(sweep: Sweep, frame: Frame, shadows: Frame, at: CallSite): Outcome {
  const kernels = linked(frame, at), list = shadows[FIRST] as number[] | undefined;
  const [slots, twins] = [frame, shadows].map((items) => (at.spread ? spread(items, frame[FIRST] as Frame) : items));
  const outcome = call(kernels?.forward, sweep, slots, at.spread ? keep(sweep, twins) : twins, at);
  const reverse: Kernels['reverse'] = !at.spread ? kernels?.reverse : kernels && ((_, seed) => {
    kernels.reverse!(sweep, seed);
    twins.slice(FIRST).forEach((adjoint, i) => { if (typeof adjoint === 'number' && typeof list?.[i] === 'number') list[i] += adjoint; });
  });
  checkRoom(sweep.count);
  sweep.objects[sweep.count++] = reverse;
  return outcome;
}

export function callReverse(sweep: Sweep, seed: number): void {
  (sweep.objects[--sweep.count] as Kernels['reverse'])?.(sweep, seed);
}
