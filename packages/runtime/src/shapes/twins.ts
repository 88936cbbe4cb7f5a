// Twins are objects that match a layout part for part: shadows, gradients, directions and cotangents.
import { mixedViews, wrongShape } from '../errors.ts';
import { accessorsOf, trapped } from '../shadows/create.ts';
import { describe, type Holder, isCollection, isFloats, isList, isObject, isTyped, overlap, type Typed, type TypedType } from '../values.ts';
import { get, holdsNumber, type Layout, type Part, pathTo, set } from './layout.ts';

/** One for each part of a layout. A shadow is missing where the part is constant. */
export type Twins = (Holder | undefined)[];

/** Makes a zeroed twin of each typed array, such that twins overlap where the arrays do. */
export function typedTwins(layout: Pick<Part, 'source' | 'index'>[], site: string, asShadow: boolean): Twins {
  const twins: Twins = [], typed = layout.filter((part) => isTyped(part.source));
  const byBuffer = new Map<unknown, typeof layout>();
  for (const part of typed) {
    // Asking a small array for its buffer is slow, so a lone array is not asked.
    const buffer = typed.length > 1 && part.source.buffer;
    (byBuffer.get(buffer) ?? byBuffer.set(buffer, []).get(buffer)!).push(part);
  }
  const viewOf = (part: (typeof layout)[0]): Typed => part.source as unknown as Typed;
  for (const parts of byBuffer.values()) {
    parts.sort((a, b) => viewOf(a).byteOffset - viewOf(b).byteOffset);
    for (let i = 0; i < parts.length;) {
      const first = viewOf(parts[i]), size = first.BYTES_PER_ELEMENT, run = [parts[i]];
      let last = first;
      while (++i < parts.length && overlap(last, viewOf(parts[i]))) {
        const next = viewOf(parts[i]);
        if (next.constructor !== first.constructor) mixedViews(site);
        if (next.byteOffset + next.byteLength > last.byteOffset + last.byteLength) last = next;
        run.push(parts[i]);
      }
      const length = (last.byteOffset - first.byteOffset) / size + last.length;
      const all = asShadow ? new Float64Array(isFloats(first) ? length : 0) : new (first.constructor as TypedType)(length);
      for (const part of run) {
        const start = (viewOf(part).byteOffset - first.byteOffset) / size;
        twins[part.index] = (run.length > 1 ? all.subarray(start, start + viewOf(part).length) : all) as unknown as Holder;
      }
    }
  }
  return twins;
}

/** Zeroed shadows for a layout. */
export function newShadows(layout: Layout, site: string): Twins {
  const shadows = typedTwins(layout, site, true);
  for (const { source, index } of layout) {
    shadows[index] ??= (Array.isArray(source) ? [] : isCollection(source) ? new Map() : trapped(accessorsOf(source), site)) as Holder;
  }
  const indexOf = layout.some((part) => part.source instanceof Map) ? new Map(layout.map((part) => [part.source as unknown, part.index])) : undefined;
  for (const { source, index, keys, values, children } of layout) {
    keys.forEach((key, i) => {
      const child = children[i], cell = child ? shadows[child.index] : typeof values[i] === 'number' ? 0 : undefined;
      if (source instanceof Set) set(shadows[index]!, values[i], [child && cell, 0]);
      else set(shadows[index]!, key, source instanceof Map ? [shadows[indexOf!.get(key) ?? -1], cell] : cell);
    });
  }
  return shadows;
}

/** Zeros with the layout's own types, prototypes and sharing. Leaves that are not numbers carry over. */
export function newZeros(layout: Layout, site: string): Twins {
  const zeros = typedTwins(layout, site, false);
  for (const { source, index, keys, length } of layout) {
    const prototype = Object.getPrototypeOf(source);
    const blank = (): object => (Array.isArray(source) ? new Array(typeof keys[0] === 'number' ? 0 : length) : source instanceof Map ? new Map() : source instanceof Set ? new Set() : {});
    zeros[index] ??= Object.setPrototypeOf(blank(), prototype);
  }
  for (const { index, keys, values, children } of layout) {
    const zero = zeros[index]!;
    keys.forEach((key, i) => {
      const child = children[i];
      if (zero instanceof Set) zero.add(child ? zeros[child.index] : values[i]);
      else set(zero, key, child ? zeros[child.index] : typeof values[i] === 'number' ? 0 : values[i]);
    });
  }
  return zeros;
}

/** Finds the user's twins under `root`, and checks their shapes. */
export function matchTwins(layout: Layout, root: unknown[], site: string, names: (key: number) => string): Twins {
  const twins: Twins = [root as unknown as Holder];
  for (const part of layout) {
    const twin = twins[part.index]!, holder = twin instanceof Set ? ([...twin] as unknown as Holder) : twin;
    part.keys.forEach((key, i) => {
      const child = part.children[i], found = get(holder, key), source = child?.source;
      const fits = !source ? !holdsNumber(part, i) || typeof found === 'number'
        : isObject(found) && isCollection(found) === isCollection(source) && (isList(source) ? isList(found) && found.length === child!.length : !isList(found));
      if (!fits) wrongShape(site, pathTo(part, key, names), found, describe(part.values[i]));
      if (isTyped(source) && Array.isArray(found)) {
        const at = found.findIndex((element) => typeof element !== 'number');
        if (at >= 0) wrongShape(site, pathTo(child!, at, names), found[at], 'number');
      }
      if (child) twins[child.index] ??= found as Holder;
    });
  }
  return twins;
}

/** Where a shadow keeps the cell for a part's `i`th key. */
export function cellOf(part: Part, shadow: Holder | undefined, i: number): [Holder | undefined, PropertyKey] {
  if (!(shadow instanceof Map)) return [shadow, part.keys[i] as PropertyKey];
  return part.source instanceof Set ? [shadow.get(part.values[i]), 0] : [shadow.get(part.keys[i]), 1];
}

/** Overwrites the numbers in `twins` with those in `shadows`. */
export function readShadows(layout: Layout, shadows: Twins, twins: Twins): void {
  for (const part of layout) {
    const shadow = shadows[part.index], twin = twins[part.index]!;
    if (isTyped(part.source)) {
      const from = isTyped(shadow) && shadow.length ? shadow : undefined;
      if (from && isTyped(twin)) twin.set(from);
      else for (let i = 0; i < part.source.length; i++) twin[i] = from ? from[i] : 0;
    }
    part.keys.forEach((key, i) => {
      if (!holdsNumber(part, i)) return;
      const [holder, at] = cellOf(part, shadow, i), number = holder?.[at];
      set(twin, key, typeof number === 'number' ? number : 0);
    });
  }
}

/** Moves the numbers in `twins` to `shadows`, adding to or replacing what is there. */
export function writeShadows(layout: Layout, twins: Twins, shadows: Twins, add: boolean): void {
  for (const part of layout) {
    const shadow = shadows[part.index], twin = twins[part.index];
    if (!shadow || !twin) continue;
    if (isTyped(shadow)) for (let i = 0; i < shadow.length; i++) shadow[i] = (add ? shadow[i] : 0) + (twin[i] as number);
    part.keys.forEach((key, i) => {
      const [holder, at] = cellOf(part, shadow, i), old = holder?.[at];
      if (holdsNumber(part, i) && typeof old === 'number') holder![at] = (add ? old : 0) + (get(twin, key) as number);
    });
  }
}
