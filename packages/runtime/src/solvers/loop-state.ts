// The state of a `@fixedpoint` loop once it has run without derivatives: every number that its variables now reach.
import { childOf, emptyLike, keysFor } from '../hosted/parts.ts';
import type { Region } from '../hosted/region.ts';
import { get, set } from '../shapes/layout.ts';
import { type Holder, isCollection, isFloats, isObject, isReference, isTyped } from '../values.ts';
import { noLimit } from './errors.ts';

/** An object of the state, and the first way in which it is reached. */
interface Place {
  /** Undefined where only compiled code can reach it. */
  primal: unknown;
  shadow: Holder;
  /** The shadow of what was here before the loop, which is its own if it was there already. */
  earlier: Holder | undefined;
  parent: Place | undefined;
  key: unknown;
  /** It is from outside, and had no derivative before the loop. */
  isLate: boolean;
  /** The shadow of what is here after one more iteration. */
  later?: unknown;
}

export interface Slot {
  place: Place;
  key: unknown;
  /** The input that stands for it. */
  node: number;
  /** Its node from before the loop, 0 for a constant, or undefined if the loop has changed it. */
  prior: number | undefined;
  isNamed: boolean;
}

const newShadow = (primal: unknown): Holder =>
  (isTyped(primal) ? new Float64Array(isFloats(primal) ? primal.length : 0) as unknown as Holder : emptyLike(Array.isArray(primal) || isCollection(primal) ? primal : {}));

export class LoopState {
  readonly slots: Slot[] = [];
  readonly #places = new Map<unknown, Place>();
  readonly #references: { place: Place; key: unknown; shadow: Holder | undefined; isHidden: boolean }[] = [];
  readonly #region: Region;
  readonly #known: Map<unknown, Holder>;
  readonly #queue: Place[] = [];

  /** `named` are the keys of the variables that the tag names, in `variables`. */
  constructor(region: Region, variables: Holder, named: string[]) {
    this.#region = region;
    this.#known = new Map(region.survey.parts.map(({ primal, inner }) => [primal, inner]));
    const top = this.#visit(variables, region.shadows[0] as Holder | undefined), others = Object.keys(variables).filter((key) => !named.includes(key));
    this.#queue.length = 0;
    // What the named variables reach is found first, so that it counts as named however else it is reached.
    this.#walk(top, named, true);
    for (const [primal, shadow] of region.sweep.outside?.shadows ?? []) this.#visit(primal, shadow as Holder);
    this.#walk(top, others, false);
    region.shadows[0] = top.shadow;
    this.assign(this.slots.map(({ node }) => node));
  }

  /** Puts every shadow back as the loop left its object, with these nodes in the slots. */
  assign(nodes: number[]): void {
    for (const { place, key, shadow } of this.#references) set(place.shadow, key, shadow);
    this.slots.forEach(({ place, key }, i) => set(place.shadow, key, nodes[i]));
  }

  /** What each slot holds after one more iteration, which may have swapped or replaced objects. Undefined where it has gone. */
  later(site: string): (number | undefined)[] {
    const cellOf = ({ later }: Place, key: unknown): unknown => (isObject(later) ? get(later, key) : undefined);
    for (const place of this.#places.values()) place.later = place.parent ? cellOf(place.parent, place.key) : place.shadow;
    // Where the object cannot be seen, neither can what the loop has made of it.
    if (this.#references.some(({ place, key, shadow, isHidden }) => isHidden && cellOf(place, key) !== shadow)) noLimit(site);
    return this.slots.map(({ place, key }) => {
      const cell = cellOf(place, key);
      return typeof cell === 'number' ? cell : cell === undefined && isObject(place.later) ? 0 : undefined;
    });
  }

  #visit(primal: unknown, earlier: Holder | undefined, parent?: Place, key?: unknown): Place {
    const found = this.#places.get(primal ?? earlier);
    if (found) return found;
    const known = primal === undefined ? earlier : this.#known.get(primal), own = known ?? this.#region.sweep.outside?.shadows.get(primal) as Holder | undefined;
    const place = { primal, shadow: own ?? newShadow(primal), earlier: own ?? earlier, parent, key, isLate: !known && !!own };
    this.#places.set(primal ?? earlier, place);
    this.#queue.push(place);
    return place;
  }

  #walk(top: Place, keys: unknown[], isNamed: boolean): void {
    for (const key of keys) this.#add(top, key, isNamed);
    for (const place of this.#queue) for (const key of keysFor(place.primal, place.shadow)) this.#add(place, key, isNamed);
    this.#queue.length = 0;
  }

  #add(place: Place, key: unknown, isNamed: boolean): void {
    const { trace, survey, sweep } = this.#region, { primal, earlier, isLate } = place;
    const value = childOf(primal, key), cell = earlier && get(earlier, key), isHidden = value === undefined;
    if (typeof value === 'number' || (isHidden && typeof cell === 'number')) {
      const isUnchanged = typeof cell === 'number' && (isHidden || !cell || Object.is(trace.value(cell), value));
      this.slots.push({ place, key, node: trace.input((value as number | undefined) ?? NaN), prior: isLate ? 0 : isUnchanged ? cell : undefined, isNamed });
    } else if (isHidden ? isObject(cell) : isReference(value)) {
      const isConstant = !isHidden && (isLate || survey.constants.has(value)) && !this.#known.has(value) && !sweep.outside?.shadows.has(value);
      this.#references.push({ place, key, isHidden, shadow: isConstant ? undefined : this.#visit(value, isObject(cell) ? cell : undefined, place, key).shadow });
    }
  }
}
