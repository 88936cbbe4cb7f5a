// Views of one buffer have shadows that are views of one buffer, so they alias in the same way.
import { mixedViews } from '../errors.ts';
import type { Sweep } from '../sweep.ts';
import { type Holder, isFloats, isTyped, overlap, type Typed } from '../values.ts';
import { keep } from './create.ts';

/** What is known of the views of one ArrayBuffer. It is kept beside the buffer's shadow, where no walk of shadows finds it. */
interface Views {
  /** For each element type, a view and its shadow that cover what can be followed. */
  spans: Map<string, [Typed, Typed]>;
  /** Set when the shadows were made for a view, so other bytes and other types have none. */
  fixed?: boolean;
  /** The views seen so far, by their type and range. */
  views: Map<string, Typed>;
}

const viewsByShadow = /* @__PURE__ */ new WeakMap<object, Views>();

/** The shadows of the bytes that a buffer's shadow follows. */
export const spansOf = (buffer: object): [view: Typed, shadow: Typed][] => [...viewsByShadow.get(buffer)?.spans.values() ?? []];

/** Makes `copy` follow the same bytes as `buffer` does, with other shadows. */
export function copySpans(buffer: object, copy: object, shadowFor: (shadow: Typed, view: Typed) => Typed): void {
  const known = viewsByShadow.get(buffer);
  if (known) viewsByShadow.set(copy, { ...known, spans: new Map([...known.spans].map(([type, [view, shadow]]) => [type, [view, shadowFor(shadow, view)]])) });
}

const typeOf = (view: Typed): string => view[Symbol.toStringTag];

const whole = (view: Typed): Typed =>
  new (view.constructor as Float64ArrayConstructor)(view.buffer as ArrayBuffer, 0, Math.floor(view.buffer.byteLength / view.BYTES_PER_ELEMENT));

/** The shadow of `view`, which lies inside `source`. */
export function subarrayShadow(view: Typed, source: Typed, shadow: unknown): Typed | undefined {
  if (!isTyped(shadow)) return undefined;
  const start = (view.byteOffset - source.byteOffset) / view.BYTES_PER_ELEMENT;
  return shadow.subarray(start, start + view.length);
}

/** The shadow of `object.buffer`. */
export function bufferShadow(object: unknown, shadow: unknown): unknown {
  if (!isTyped(object) || !isTyped(shadow)) return (shadow as Holder | undefined)?.buffer;
  const all = whole(object), mirrors = whole(shadow).length === all.length && shadow.byteOffset / 8 === object.byteOffset / object.BYTES_PER_ELEMENT;
  const result = {};
  viewsByShadow.set(result, { fixed: true, spans: new Map([[typeOf(object), mirrors ? [all, whole(shadow)] : [object, shadow]]]), views: new Map() });
  return result;
}

/** The shadow of a view that was made on a buffer. */
export function viewShadow(sweep: Sweep, view: Typed, buffer: object | undefined, site: string): Typed | undefined {
  if (!buffer) return undefined;
  const type = typeOf(view), { spans, views, fixed } = viewsByShadow.get(buffer) ?? viewsByShadow.set(buffer, { spans: new Map(), views: new Map() }).get(buffer)!;
  if (!spans.has(type)) {
    if (fixed) mixedViews(site);
    spans.set(type, [whole(view), keep(sweep, new Float64Array(isFloats(view) ? whole(view).length : 0))]);
  }
  views.set(`${type} ${view.byteOffset} ${view.length}`, view);
  if (spans.size > 1) {
    for (const other of views.values()) if (typeOf(other) !== type && (isFloats(view) || isFloats(other)) && overlap(view, other)) mixedViews(site);
  }
  const [source, shadow] = spans.get(type)!;
  if (view.byteOffset < source.byteOffset || view.byteOffset + view.byteLength > source.byteOffset + source.byteLength) mixedViews(site);
  return subarrayShadow(view, source, shadow);
}
