// The format of compiled output. Libraries ship it, so it may gain optional fields but never change.
import { notCompiled, unknownFormat } from './errors.ts';
import type { Sweep } from './sweep.ts';
import type { AnyFunction, Holder } from './values.ts';

/** One call, as `[callee, this, ...arguments]`. Its shadow has a slot for each, undefined for a constant. */
export type Frame = unknown[];

/** Where the arguments start in a frame. */
export const FIRST = 2;

export interface Kernels {
  format: 1;
  /** The function's `file:line`. */
  site: string;
  /** Set when the function never writes to an object that it did not make. */
  readOnly?: boolean;
  /** Set when calling the function again has no effect and gives the same result. */
  repeatable?: boolean;
  /** Set when `gradient` changes nothing in its sweep, so that calls can share one. */
  stateless?: boolean;
  /** Set when the function reads no object but its `wrt` arguments, so cannot be reading `out`. */
  closed?: boolean;
  /** A quicker way to make a gradient of nested data, where it can. */
  zeros?(input: Holder): Holder | undefined;
  /** Returns the value, and its tangent or shadow. */
  tangent?(sweep: Sweep, frame: Frame, shadows: Frame): [unknown, unknown];
  /** Runs and records the function. Returns the value and its shadow. */
  forward?(sweep: Sweep, frame: Frame, shadows: Frame): [unknown, unknown];
  /** Adds adjoints to the shadows that `forward` was given. `seed` is the value's, if that is a number. */
  reverse?(sweep: Sweep, seed: number): void;
  /** Both sweeps at once, seeded with 1. Returns the value. */
  gradient?(sweep: Sweep, frame: Frame, shadows: Frame): unknown;
  /** `tangent` along several directions at once, each with its own shadows. Returns the value, and then a tangent or shadow for each. */
  lanes?(sweep: Sweep, frame: Frame, ...shadows: Frame[]): unknown[];
  /** `gradient` of the tangent, which is the Hessian times a direction. That has the shadows which slot 0 of the frame lists. */
  curvature?(sweep: Sweep, frame: Frame, shadows: Frame): unknown;
  /** `tangent`, where each tangent is a node of the sweep's trace. */
  trace?(sweep: Sweep, frame: Frame, shadows: Frame): [unknown, unknown];
  /** `trace`, which also notes each decision that the inputs have a part in. */
  watch?(sweep: Sweep, frame: Frame, shadows: Frame): [unknown, unknown];
  /** Gives companions to what an operator made of the function. It comes with them so that other bundles need not hold it. */
  derive?(derivative: AnyFunction, f: unknown, operator: string, options?: unknown): AnyFunction;
}

/** What a function carries as its `$ad` property. */
export interface Companions extends Kernels {
  /** The function itself, since wrappers often copy a function's properties. */
  primal: unknown;
}

export function companionsOf(f: unknown, site: string): Kernels | undefined {
  const companions = (f as { $ad?: Companions } | undefined)?.$ad;
  if (!companions) return undefined;
  if (companions.format !== 1) unknownFormat(site, companions.format);
  return companions.primal === f ? companions : undefined;
}

export const kernelsOf = (f: unknown, operator: string): Kernels => companionsOf(f, operator) ?? notCompiled(operator, f);

/** What `operator` makes of `f`, by `link`. If `f` has higher orders, that can be differentiated in turn. */
export function linked(operator: string, f: unknown, options: unknown, link: (kernels: Kernels) => AnyFunction): AnyFunction {
  const kernels = kernelsOf(f, operator), derivative = link(kernels);
  return kernels.derive?.(derivative, f, operator, options) ?? derivative;
}

/** Gives a function its companions. `name` is the one that it would have taken from where it is written. */
export function attach<F extends object>(f: F, kernels: Kernels, name?: string): F {
  if (name) Object.defineProperty(f, 'name', { value: name });
  return Object.defineProperty(f, '$ad', { value: { ...kernels, primal: f }, configurable: true });
}

export function attachMethod<Owner extends Record<PropertyKey, object>>(owner: Owner, key: PropertyKey, kernels: Kernels): Owner {
  attach(owner[key], kernels);
  return owner;
}

/** A stand-in for `f`, with kernels that the build made for one call of an operator or a solver. */
export const carried = (f: AnyFunction, kernels: Kernels): AnyFunction => attach(function (this: unknown, ...args: unknown[]) { return f.apply(this, args); }, kernels);

/** The value from the function itself, where compiled code may round an inner derivative differently. */
export function again([callee, self, ...args]: Frame, value: unknown): unknown {
  try {
    return callee ? (callee as AnyFunction).apply(self, args) : value;
  } catch (error) {
    // Only compiled code can hand a closure with no tag to a helper that calls an operator.
    if ((error as { code?: string } | undefined)?.code === 'not-compiled') return value;
    throw error;
  }
}
