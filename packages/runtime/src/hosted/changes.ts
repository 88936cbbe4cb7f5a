// What a region has done to its inner shadows, carried over to the outer ones.
import { adopt, adoptView, noteHolder, noteShadow } from '../checkpoints/replay.ts';
import { lostInReplay, sharedWrite } from '../errors.ts';
import { entryShadow, keep } from '../shadows/create.ts';
import { outsideShadow } from '../shadows/outside.ts';
import { copySpans } from '../shadows/views.ts';
import { get, set } from '../shapes/layout.ts';
import type { Sweep } from '../sweep.ts';
import { nodesUnder } from '../trace/record.ts';
import { type Holder, isObject, isReference, isTyped, overlap, type Typed } from '../values.ts';
import { childOf, emptyLike, keysIn, type Part } from './parts.ts';

/** A cell of an outer shadow, and the node that it stands for inside. */
export interface Link {
  holder: Holder;
  key: unknown;
  node: number;
}

export function changedKeys({ inner, before }: Part): unknown[] {
  const changed: unknown[] = [];
  if (isTyped(inner)) for (let i = 0; i < inner.length; i++) void (inner[i] === before[i] || changed.push(i));
  else for (const key of keysIn(inner)) if (get(inner, key) !== get(before, key)) changed.push(key);
  return changed;
}

/** Whether a view shares memory with one whose inner shadow is kept apart from its own. */
const isSplit = ({ outer, isVariable }: Part, parts: Part[]): boolean =>
  isTyped(outer) && parts.some((other) => other.isVariable !== isVariable && isTyped(other.outer) && other.outer.buffer === outer.buffer && overlap(other.outer, outer));

/** Makes the outer shadows refer to each other as the inner ones now do, and lists the cells of numbers that are to be set. */
export class Changes {
  readonly outputs: Link[] = [];
  /** The cells that now hold a shadow. */
  readonly references: { holder: Holder; key: unknown; shadow: Holder | undefined }[] = [];
  readonly #outers = new Map<unknown, Holder | undefined>();
  readonly #typed: [inner: Typed, outer: Typed | undefined][] = [];
  readonly #queue: [primal: unknown, inner: Holder, outer: Holder, keys: Iterable<unknown>][] = [];
  readonly #sweep: Sweep;
  readonly #isReplayed: boolean;
  readonly #site: string;

  constructor(sweep: Sweep, isReplayed: boolean, site: string) {
    this.#sweep = sweep;
    this.#isReplayed = isReplayed;
    this.#site = site;
  }

  /** `outside` has the inner shadows that were found by identity. Returns a holder whose cell 0 is the result's. */
  collect(parts: Part[], outside: Map<unknown, unknown> | undefined, value: unknown, shadow: unknown): Holder {
    const written = new Set<unknown>(), seen = new Set<unknown>(), result = {};
    for (const part of parts) {
      const { primal, inner, outer } = part, keys = changedKeys(part);
      this.#know(inner, outer);
      if (!outer) continue;
      if (written.has(outer) || (keys.length && (seen.has(outer) || isSplit(part, parts)))) sharedWrite(this.#site);
      seen.add(outer);
      if (keys.length) this.#queue.push([primal, inner, written.add(outer) && outer, keys]);
    }
    for (const [primal, inner] of (outside ?? []) as Map<unknown, Holder>) {
      if (this.#outers.has(inner)) continue;
      const outer = nodesUnder(inner).length ? outsideShadow(this.#sweep, primal, this.#site) as Holder : undefined;
      this.#know(inner, outer);
      if (outer) this.#queue.push([primal, inner, outer, [...keysIn(inner)].filter((key) => get(inner, key))]);
    }
    this.#queue.push([[value], [shadow] as unknown as Holder, result, [0]]);
    for (const [primal, inner, outer, keys] of this.#queue) for (const key of keys) this.#carry(primal, inner, outer, key);
    return result;
  }

  #know(inner: Holder, outer: Holder | undefined): void {
    this.#outers.set(inner, outer);
    if (isTyped(inner)) this.#typed.push([inner, outer as Typed | undefined]);
  }

  #carry(primal: unknown, inner: Holder, holder: Holder, key: unknown): void {
    const cell = get(inner, key);
    if (holder instanceof Map) return void (this.#outers.has(cell) || this.#follow(childOf(primal, key), cell as Holder, entryShadow(this.#sweep, holder, key, this.#site) as unknown as Holder));
    this.outputs.push({ holder, key, node: typeof cell === 'number' ? cell : 0 });
    if (!isObject(cell)) return;
    this.references.push({ holder, key, shadow: this.#outerOf(childOf(primal, key), cell) });
    if (this.#isReplayed && !this.#sweep.replay!.finals) noteHolder(this.#sweep, holder);
  }

  #follow(primal: unknown, inner: Holder, outer: Holder): Holder {
    this.#know(inner, outer);
    this.#queue.push([primal, inner, outer, keysIn(inner)]);
    return outer;
  }

  #outerOf(primal: unknown, inner: Holder): Holder | undefined {
    if (this.#outers.has(inner)) return this.#outers.get(inner);
    if (isTyped(inner)) return this.#viewFor(primal, inner) as Holder | undefined;
    const outer = this.#follow(primal, inner, this.#adopted(primal, emptyLike(inner)));
    copySpans(inner, outer, (span, view) => this.#outerOf(view, span as unknown as Holder) as unknown as Typed);
    return outer;
  }

  /** A new view is part of one that is known, or else of a new buffer. */
  #viewFor(primal: unknown, inner: Typed): Typed | undefined {
    const { buffer, byteOffset, byteLength } = inner, isWhole = byteLength === buffer.byteLength;
    const covers = ([other]: [Typed, unknown]): boolean => other.buffer === buffer && other.byteOffset <= byteOffset && byteOffset + byteLength <= other.byteOffset + other.byteLength;
    if (!this.#typed.some(covers)) {
      const whole = isWhole ? inner : new Float64Array(buffer), fresh = new Float64Array(whole.length) as unknown as Holder;
      if (this.#isReplayed && !isWhole) lostInReplay(this.#site);
      const outer = this.#follow(isWhole ? primal : undefined, whole as unknown as Holder, this.#adopted(isWhole ? primal : undefined, fresh));
      if (isWhole) return outer as unknown as Typed;
    }
    const [source, outer] = this.#typed.find(covers)!, start = (byteOffset - source.byteOffset) / 8, view = outer?.subarray(start, start + inner.length);
    if (this.#isReplayed) adoptView(this.#sweep, primal, view, outer);
    this.#outers.set(inner, view as Holder | undefined);
    return view;
  }

  /** The shadow for a new object: `fresh`, unless a checkpointed loop already has one for it. */
  #adopted(primal: unknown, fresh: Holder): Holder {
    const sweep = this.#sweep, { replay } = sweep;
    if (!this.#isReplayed) return keep(sweep, fresh);
    if (!isReference(primal)) return lostInReplay(this.#site);
    if (replay!.born.has(primal)) return adopt(sweep, primal, fresh) as Holder;
    if (replay!.finals) return (replay!.shadows.get(primal) as Holder | undefined) ?? lostInReplay(this.#site);
    noteShadow(sweep, primal, fresh, this.#site);
    noteHolder(sweep, fresh);
    return fresh;
  }
}

export const setCell = ({ holder, key }: Pick<Link, 'holder' | 'key'>, cell: unknown): void => set(holder, key, cell);

export function numberIn({ holder, key }: Link): number {
  const cell = get(holder, key);
  return typeof cell === 'number' ? cell : 0;
}
