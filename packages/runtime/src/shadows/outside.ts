// Objects that a function neither made nor got through a `wrt` argument arrive without shadows.
// When it stores derivatives in them, their shadows are found by identity.
import { sharedWrite } from '../errors.ts';
import type { Sweep } from '../sweep.ts';
import { type Holder, isCollection, isList, isObject, isReference, isTyped, overlap, type Typed } from '../values.ts';
import { accessorsOf, keep, shadowLike, trapped } from './create.ts';
import { viewShadow } from './views.ts';

export interface Outside {
  shadows: Map<unknown, unknown>;
  /** Objects with two shadows, or with one and none: writing to one would leave the other stale. */
  shared: Set<unknown>;
  written: Set<unknown>;
  /** The lists that custom rules have returned, with their shadows. */
  filled: Map<unknown, Holder>;
  /** The buffers under the `wrt` arguments, with their views. */
  views: Map<unknown, Typed[]>;
  /** Whether a derivative has been stored where code without derivatives could find it. */
  exposed: boolean;
  /** The last object that `noteWrite` has nothing more to learn about. */
  noted: unknown;
}

export function outsideOf(sweep: Sweep): Outside {
  if (sweep.outside) return sweep.outside;
  const views = new Map<unknown, Typed[]>();
  for (const input of sweep.inputs?.keys() ?? []) {
    if (isTyped(input)) (views.get(input.buffer) ?? views.set(input.buffer, []).get(input.buffer)!).push(input);
  }
  return (sweep.outside = { shadows: new Map(), shared: new Set(), written: new Set(), filled: new Map(), views, exposed: false, noted: undefined });
}

export const memoryOf = (object: unknown): unknown => (isTyped(object) ? object.buffer : object);

function isInput(sweep: Sweep, object: unknown): boolean {
  if (sweep.inputs?.has(object)) return true;
  const { views } = outsideOf(sweep);
  return views.size > 0 && isTyped(object) && !!views.get(object.buffer)?.some((view) => overlap(view, object));
}

/** Records that `object` is in use without the shadow that a `wrt` argument would give it. */
function noteRead(sweep: Sweep, object: unknown, site: string): void {
  if (!isInput(sweep, object)) return;
  const outside = outsideOf(sweep), memory = memoryOf(object);
  if (outside.written.has(memory)) sharedWrite(site);
  outside.shared.add(memory);
}

/** Called before a store to an object that the function may not have made. */
export function noteWrite(sweep: Sweep, object: unknown, shadow: unknown, active: boolean, site: string): void {
  const outside = outsideOf(sweep);
  if (outside.noted === object && shadow) return;
  const input = isInput(sweep, object);
  if (input && !shadow) sharedWrite(site);
  if (outside.shared.size && (input || !outside.views.has(memoryOf(object))) && outside.shared.has(memoryOf(object))) sharedWrite(site);
  if (input) outside.written.add(memoryOf(object));
  if (active && (input || outside.shadows.has(object))) outside.exposed = true;
  if (active || outside.exposed) outside.noted = object;
}

/** The shadow of a value that came without one. */
export function outsideShadow(sweep: Sweep, value: unknown, site: string): unknown {
  if (!isReference(value)) return undefined;
  const outside = outsideOf(sweep);
  let shadow = outside.shadows.get(value);
  if (!shadow) {
    noteRead(sweep, value, site);
    outside.noted = undefined;
    shadow = isTyped(value) ? viewShadow(sweep, value, outsideShadow(sweep, value.buffer, site) as object, site)
      : isList(value) || isCollection(value) || value instanceof ArrayBuffer ? shadowLike(sweep, value, site)
      : keep(sweep, trapped(typeof value === 'function' ? [] : accessorsOf(value), site, () => outside.exposed));
    outside.shadows.set(value, shadow);
  }
  return shadow;
}

/** The same for code that stores nothing outside: it needs a shadow only where a caller could have. */
export const knownShadow = (sweep: Sweep, value: unknown, site: string): unknown =>
  sweep.outside ? outsideShadow(sweep, value, site) : undefined;

/** Whether `shadow` came with `value`, rather than being found for it here. */
export const hasOwnShadow = (sweep: Sweep, value: unknown, shadow: unknown): boolean =>
  isObject(shadow) && shadow !== sweep.outside?.shadows.get(value);
