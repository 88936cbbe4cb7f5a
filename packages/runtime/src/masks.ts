// Compiled code describes what a value may depend on by a mask. Its low bits are the slots of the frame.
import { notNumber } from './errors.ts';
import type { Frame } from './kernels.ts';
import { hasOwnShadow } from './shadows/outside.ts';
import type { Sweep } from './sweep.ts';
import { isReference } from './values.ts';

/** It may come from a call that was linked at run time, or from a derivative that was stored outside; it may be text. */
export const LINKED = 1 << 27, EXPOSED = 1 << 29, TEXT = 1 << 30;

export const isLive = (sweep: Sweep, mask: number): boolean => (mask & (sweep.outside?.exposed ? sweep.active | EXPOSED : sweep.active)) !== 0;

/** A companion starts by finding which of its arguments have derivatives. */
export function noteInputs(sweep: Sweep, frame: Frame, shadows: Frame): void {
  let active = 0;
  for (let slot = 0; slot < shadows.length; slot++) {
    const shadow = shadows[slot];
    if (typeof shadow === 'number' || hasOwnShadow(sweep, frame[slot], shadow)) active |= 1 << Math.min(slot, 26);
  }
  sweep.active = active;
}

/** Refuses an object as an operand, since its `valueOf` would drop a derivative unseen. */
export function checkPrimitive(sweep: Sweep, value: unknown, mask: number, site: string): void {
  if (isReference(value) && !(value instanceof Date) && isLive(sweep, mask)) notNumber(site, value);
}

/** An operand that may have a derivative, and turned out not to be a number. */
export function coerced(sweep: Sweep, value: unknown, mask: number, site: string): number {
  if (typeof value === 'string' && isLive(sweep, mask)) notNumber(site, value);
  checkPrimitive(sweep, value, mask, site);
  return +(value as number);
}
