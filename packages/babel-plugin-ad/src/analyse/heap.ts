// The abstract objects of one program, and what reading and writing them means.
import { ANY_KEY, ELEMENTS } from '../ir/effects.ts';
import type { Binding, Entity } from '../modules/entities.ts';
import { patchesOf } from '../modules/patches.ts';
import { canAssign } from '../modules/reach.ts';
import { SIZE_KEYS } from '../rules/builtins.ts';
import { bitOf, EXPOSED, Flow, FlowGraph, INNER, LINKED, type Place, SLOTS } from './flows.ts';

export const isListPlace = ({ kind }: Place): boolean => kind === 'array' || kind === 'typed' || kind === 'list';

/** It was not made by the function, so anything at all may be behind a method's name. */
export const isForeign = ({ kind }: Place): boolean => kind === 'input' || kind === 'outside' || kind === 'constant' || kind === 'ruled';

/** Whether a getter that is out of view could use the variable. */
export const mayHaveGetters = ({ scope }: Binding): boolean => patchesOf(scope.module.syntax.program).hasGetters;

export class Heap extends FlowGraph {
  /** Unset for companions, where any argument may have a derivative, and so may what a caller has stored outside. */
  readonly wrt: readonly number[] | undefined;
  readonly places: Place[] = [];
  readonly outside: Place;
  readonly constant: Place;
  readonly frame: Place;
  /** What a getter that is out of view could read. */
  readonly hidden = new Flow();
  /** What custom rules are given, and may give back. */
  readonly ruled = new Flow();
  /** What code without source has been given, or could find. */
  escaped: Flow | undefined;
  #returned = new Flow();
  #input: Place;
  #slots = new Map<number, Flow>();
  #results = new Map<Entity, Place>();
  #statics = new Map<Entity, Place>();

  constructor(wrt: readonly number[] | undefined) {
    super();
    this.wrt = wrt;
    this.outside = this.#selfHolding(this.make('outside'), wrt ? 0 : EXPOSED);
    this.constant = this.#selfHolding(this.make('constant'), 0);
    this.#input = wrt ? this.make('input') : this.outside;
    this.frame = this.make('frame');
    this.derive(this.outside.fields.all, this.hidden);
    const elements = this.field(this.frame.fields, ELEMENTS);
    for (const slot of wrt?.map((index) => index + 2) ?? [2]) this.copy(this.slot(slot), elements);
    this.add(elements, this.outside);
    if (!wrt) this.copy(this.#inputFlow(SLOTS & ~bitOf(0) & ~bitOf(1)), elements);
  }

  make(kind: Place['kind'], more: Partial<Place> = {}): Place {
    const { id = this.places.length, fields = this.newFields(), innate, code, of, entity, isFresh } = more, place = { id, kind, fields, innate, code, of, entity, isFresh };
    this.places.push(place);
    return place;
  }

  /** One slot of the frame: the callee, `this`, or an argument. */
  slot(slot: number): Flow {
    if (!this.#slots.has(slot)) this.#slots.set(slot, (this.wrt?.includes(slot - 2) ?? slot > 0) ? this.#inputFlow(bitOf(slot)) : this.flowOf(this.outside));
    return this.#slots.get(slot)!;
  }

  /** What an inner operator or solver differentiates by. */
  inner(): Flow {
    return this.#slots.get(-1) ?? this.#slots.set(-1, this.#inputFlow(INNER)).get(-1)!;
  }

  flowOf(place: Place): Flow {
    const flow = new Flow();
    this.add(flow, place);
    return flow;
  }

  /** A function that has a name, as a value. */
  named(entity: Entity): Place {
    const { id, fields, innate } = this.outside;
    return this.#statics.get(entity) ?? this.#statics.set(entity, this.make('outside', { id, fields, innate, entity })).get(entity)!;
  }

  /** What a function with a custom rule returns, which may be the same buffer each time. */
  resultsOf(entity: Entity): Place {
    return this.#results.get(entity) ?? this.#results.set(entity, this.make('ruled')).get(entity)!;
  }

  box(entity: Entity & { kind: 'box' }): Place {
    let box = this.#statics.get(entity);
    if (!box) {
      this.#statics.set(entity, (box = this.make('box', { innate: canAssign(entity.of) ? this.outside.innate : this.flowOf(this.outside), entity })));
      if (mayHaveGetters(entity.of)) this.derive(box.fields.all, this.hidden);
      if (this.escaped && canAssign(entity.of)) this.add(this.escaped, box);
    }
    return box;
  }

  read(place: Place, field: string, result: Flow): void {
    if (isListPlace(place) && (SIZE_KEYS.has(field) || field in Array.prototype)) return;
    this.copy(field === ANY_KEY ? place.fields.all : this.field(place.fields, field), result);
    if (place.innate) this.copy(place.innate, result);
    if (place.kind === 'outside' && field !== ELEMENTS) this.derive(this.hidden, result);
    if (field === 'buffer' && (place.kind === 'typed' || place.kind === 'list' || place.kind === 'buffer')) this.add(result, place);
  }

  /** The flows that a store reaches. An input may also be reachable some other way. */
  targets(place: Place, field: string): Flow[] {
    if (place.kind === 'constant' || (isListPlace(place) && field === 'length')) return [];
    const owners = place.kind === 'input' && this.wrt ? [place, this.outside] : [place];
    return owners.map(({ fields }) => (field === ANY_KEY ? fields.any : this.field(fields, field)));
  }

  write(place: Place, field: string, value: Flow, unread = false): void {
    const holdsObjects = place.kind !== 'typed' && place.kind !== 'buffer', isSilent = unread && (isForeign(place) || place.kind === 'box');
    for (const target of this.targets(place, field)) {
      if (isSilent) this.point(value, target);
      else if (holdsObjects) this.copy(value, target);
      else this.derive(value, target);
    }
  }

  /** Code without source may move anything that it can reach to anywhere else that it can. Returns what it may give back. */
  escape(): Flow {
    if (this.escaped) return this.#returned;
    const escaped = (this.escaped = this.flowOf(this.outside));
    this.connect(escaped, this.#returned, true, (mask) => mask && LINKED | EXPOSED);
    for (const box of this.#statics.values()) if (box.entity?.kind === 'box' && canAssign(box.entity.of)) this.add(escaped, box);
    this.watch(escaped, (place) => {
      this.copy(place.fields.all, escaped);
      if (place.innate) this.copy(place.innate, escaped);
      if (!place.code) this.write(place, ANY_KEY, this.#returned);
    });
    return this.#returned;
  }

  #inputFlow(mask: number): Flow {
    const { id, fields } = this.#input, place = this.#selfHolding(this.make('input', { id, fields }), mask | (this.wrt ? 0 : EXPOSED));
    if (!this.wrt) this.add(place.innate!, this.outside);
    return place.innate!;
  }

  #selfHolding(place: Place, mask: number): Place {
    place.innate = this.flowOf(place);
    this.vary(place.innate, mask);
    return place;
  }
}
