// Objects as both sides of a region see them: each has its shadow outside, and one inside whose cells are nodes.
import { noteShadow, replayedShadow, willRead } from '../checkpoints/replay.ts';
import { entryShadow } from '../shadows/create.ts';
import { copySpans, spansOf } from '../shadows/views.ts';
import { get, isContainer, keysOf, set } from '../shapes/layout.ts';
import { typedTwins } from '../shapes/twins.ts';
import type { Sweep } from '../sweep.ts';
import type { Trace } from '../trace/trace.ts';
import { type Holder, isCollection, isObject, isReference, isTyped, type Typed } from '../values.ts';
import { twoDerivatives } from './errors.ts';

export interface Part {
  /** Undefined for what only compiled code can reach, such as the value of a private field. */
  primal: unknown;
  /** It stands for an entry of a Map or a Set, as a pair. */
  isEntry?: boolean;
  outer: Holder | undefined;
  inner: Holder;
  /** The cells of `inner` as they were made. */
  before: Holder;
  /** It is under an argument that the region differentiates by, so it is kept apart from the same object reached another way. */
  isVariable: boolean;
}

/** What `primal` holds for a key of its shadow. It runs no getter. */
export function childOf(primal: unknown, key: unknown): unknown {
  if (isCollection(primal)) return primal.has(key) ? [key, primal instanceof Map ? primal.get(key) : undefined] : undefined;
  return Array.isArray(primal) || isTyped(primal) ? primal[key as number] : isReference(primal) ? Object.getOwnPropertyDescriptor(primal, key as string)?.value : undefined;
}

const symbolsIn = (shadow: Holder): symbol[] => Object.getOwnPropertySymbols(shadow).filter((key) => Object.getOwnPropertyDescriptor(shadow, key)!.enumerable);

export const keysIn = (shadow: Holder): Iterable<unknown> => (isTyped(shadow) ? shadow.keys() : keysOf(shadow).concat(symbolsIn(shadow)));

export function keysFor(primal: unknown, shadow: Holder | undefined): unknown[] {
  if (isTyped(shadow)) return [...shadow.keys()];
  if (isCollection(primal)) return [...primal.keys()];
  if (Array.isArray(primal)) return keysOf(primal as unknown as Holder).concat(shadow ? symbolsIn(shadow) : []);
  const own = shadow ? [...keysIn(shadow)] : [];
  return isContainer(primal) || typeof primal === 'function' ? [...new Set([...keysOf(primal as Holder), ...own])] : own;
}

/** An empty shadow of the kind that `model` is, or has. It throws for the same accessors. */
export function emptyLike(model: object): Holder {
  if (Array.isArray(model) || isCollection(model)) return (isCollection(model) ? new Map() : []) as unknown as Holder;
  const shadow = {};
  for (const key of Reflect.ownKeys(model)) {
    const field = Object.getOwnPropertyDescriptor(model, key)!;
    if (field.get && !field.enumerable) Object.defineProperty(shadow, key, field);
  }
  return shadow;
}

const copyOf = (shadow: Holder): Holder => (isTyped(shadow) ? shadow.slice() : Array.isArray(shadow) ? Object.assign([], shadow) : shadow instanceof Map ? new Map(shadow) : { ...shadow }) as Holder;

/** The arguments that a region differentiates by. */
export interface Variables {
  list: unknown[];
  positions: readonly number[];
}

/** Finds what can be reached from a frame, and gives each number an input of the trace. */
export class Survey {
  readonly parts: Part[] = [];
  /** The objects that were met without a shadow. */
  readonly constants = new Set<unknown>();
  readonly #byOuter = new Map<unknown, Part>();
  readonly #variables = new Map<unknown, Part>();
  readonly #sweep: Sweep;
  readonly #isReplayed: boolean;
  readonly #site: string;

  /** With `isReplayed`, `sweep` is in a checkpointed loop, where shadows are found by their objects. */
  constructor(sweep: Sweep, isReplayed: boolean, site: string) {
    this.#sweep = sweep;
    this.#isReplayed = isReplayed;
    this.#site = site;
  }

  add(primal: unknown, outer: Holder | undefined, isVariable = false): Part {
    const known = isVariable ? this.#variables : this.#byOuter, key = isVariable ? primal : outer ?? primal;
    let part = known.get(key);
    if (!part) this.parts.push(known.set(key, (part = { primal, outer, isVariable } as Part)).get(key)!);
    else if (part.outer !== outer && isVariable) twoDerivatives(this.#site);
    return part;
  }

  /** Adds everything under the parts so far, of which the first is the frame, and makes the inner shadows. */
  finish(trace: Trace, variables: Variables | undefined): void {
    const children: [keys: unknown[], found: (Part | undefined)[]][] = [];
    for (const part of this.parts) {
      const keys = isTyped(part.outer ?? part.primal) ? [] : keysFor(part.primal, part.outer);
      if (this.#isReplayed && !this.#sweep.replay!.finals && part !== this.parts[0] && !part.isEntry) willRead(this.#sweep, part.primal, true, false);
      children.push([keys, keys.map((key) => this.#child(part, key, variables))]);
      for (const [view, shadow] of part.outer ? spansOf(part.outer) : []) this.add(view, shadow as unknown as Holder);
    }
    for (const isVariable of [false, true]) {
      const sources = this.parts.flatMap((part, index) => (part.isVariable === isVariable ? { source: (isVariable ? part.primal : part.outer) as Holder, index } : []));
      typedTwins(sources, this.#site, true).forEach((twin, index) => { this.parts[index].inner = twin!; });
    }
    for (const part of this.parts) part.inner ??= emptyLike(part.outer ?? (isCollection(part.primal) || Array.isArray(part.primal) ? part.primal : {}));
    this.parts.forEach((part, index) => this.#fill(trace, part, ...children[index]));
    for (const part of this.parts) part.before = copyOf(part.inner);
  }

  #child(part: Part, key: unknown, variables: Variables | undefined): Part | undefined {
    const { primal, outer } = part, child = childOf(primal, key), cell = outer && get(outer, key), sweep = this.#sweep;
    if (child === undefined ? !isObject(cell) : !isReference(child)) return undefined;
    let shadow = isObject(cell) ? cell : sweep.outside?.shadows.get(child);
    if (this.#isReplayed && isCollection(primal)) shadow = entryShadow(sweep, outer, key, this.#site);
    else if (this.#isReplayed && child && part !== this.parts[0]) {
      if (sweep.replay!.finals) shadow = replayedShadow(sweep, child, undefined, {}, 0, this.#site);
      else noteShadow(sweep, child, shadow, this.#site);
    }
    const isVariable = isContainer(child) && (part.isVariable || (primal === variables?.list && variables!.positions.includes(key as number)));
    if (!shadow && !isVariable && child !== variables?.list) return void this.constants.add(child);
    return Object.assign(this.add(child, shadow as Holder | undefined, isVariable), { isEntry: isCollection(primal) });
  }

  #fill(trace: Trace, { primal, outer, inner }: Part, keys: unknown[], children: (Part | undefined)[]): void {
    if (isTyped(inner)) for (let i = 0; i < inner.length; i++) (inner as Typed)[i] ||= trace.input((primal as Typed | undefined)?.[i] ?? NaN);
    keys.forEach((key, i) => {
      const value = childOf(primal, key), isNumber = typeof value === 'number' || (value === undefined && typeof (outer && get(outer, key)) === 'number');
      set(inner, key, children[i]?.inner ?? (isNumber ? trace.input((value as number | undefined) ?? NaN) : undefined));
    });
    if (outer) copySpans(outer, inner, (shadow) => this.#byOuter.get(shadow)!.inner as unknown as Typed);
  }
}
