// Follows every value of a program, with no regard to the order of statements.
import { constant } from '../ir/build.ts';
import { ANY_KEY, ELEMENTS, fieldOf, fieldOfAccess } from '../ir/effects.ts';
import { isOnly, mayBe, OBJECT, STRING } from '../ir/kinds.ts';
import { NATIVES } from '../ir/natives.ts';
import { VarMap } from '../ir/tables.ts';
import type { Atom, Const, Fn, Static, Stmt, StmtOf } from '../ir/types.ts';
import { forEachStmt, forEachStmtIn, functionsOf, someStmtUnder } from '../ir/walk.ts';
import { definitionOf, functionsIn, makesFunction, originalOf } from '../modules/definitions.ts';
import { type Entity, globalPath } from '../modules/entities.ts';
import { reachOf } from '../modules/reach.ts';
import { RUNTIME_SOURCES } from '../modules/runtime.ts';
import { SIZE_KEYS } from '../rules/builtins.ts';
import { decisionsOf, testOf } from '../rules/decisions.ts';
import { FLAT, RULES } from '../rules/partials.ts';
import { COMPUTED, Flow, INNER, type Place, TEXT } from './flows.ts';
import { Heap, isListPlace } from './heap.ts';
import { usedAsLists } from './lists.ts';

/** What a derivative is taken by, and of. */
export interface Request {
  /** The indices of the arguments. Unset when only the run can tell. */
  wrt: readonly number[] | undefined;
  /** The result must be a number. */
  scalar: boolean;
  /** A number matters if any decision depends on it, even where no derivative does. */
  watches?: boolean;
  /** A number that goes through `stopGradient` still depends on the inputs, with slope 0. */
  followsStops?: boolean;
}

const isFunction = (entity: Entity): boolean => /Function|Class|Method/.test(definitionOf(entity)?.node.type ?? '') || /^(Math\.[a-z]|Number$)/.test(globalPath(entity) ?? '')
  || (entity.kind === 'runtime' && RUNTIME_SOURCES.has(entity.name)) || (makesFunction(definitionOf(entity)) && !!reachOf(originalOf(entity)));

/** Whether the derivative of an argument could not come back from a call. Text that is only logged is taken not to. */
export const isHarmless = ({ linked }: StmtOf<'call'>, arg: Atom): boolean => linked === 'sink' || (linked === 'logger' && isOnly(arg, STRING));

const isRuled = (stmt: Stmt): boolean => stmt.op === 'call' && stmt.linked === 'rule';

/** What arithmetic makes of a mask. A product is never text, whatever its factors were, but a sum may be. */
const computed = (mask: number): number => mask && (mask & ~TEXT) | COMPUTED, joined = (mask: number): number => mask && mask | TEXT | COMPUTED;

/** It can be asked about a function until another pass numbers that function's variables. */
export class Analysis {
  readonly root: Fn;
  /** The root and what it invokes, callers first. */
  readonly functions: Fn[];
  readonly heap: Heap;
  /** The object that each allocation makes. */
  readonly made = new Map<Stmt, Place>();
  readonly #isIterated: (atom: Atom) => boolean;
  #isIndexed: ((atom: Atom) => boolean) | undefined;
  readonly #variables = new VarMap<Flow>();
  readonly #flows = new Map<Entity | Place, Flow>();
  readonly #flowOf = (atom: Atom): Flow => this.flow(atom);
  #nothing = new Flow();
  readonly #watches: boolean;
  readonly #followsStops: boolean;
  /** What matters besides the result. */
  readonly #useful: Flow[] = [];
  /** The list of arguments of each callback, and the flow of each of them. */
  readonly #lists = new Map<Atom, { given: Place; positions: number[] | undefined }>();
  #inCallbacks: Set<Stmt> | undefined;
  #depths: Map<Place, number> | undefined;

  constructor(root: Fn, { wrt, scalar, watches, followsStops }: Request) {
    this.#watches = !!watches;
    this.#followsStops = !!followsStops;
    this.root = root;
    this.functions = functionsOf(root);
    this.#isIterated = usedAsLists(this.functions, true);
    const heap = (this.heap = new Heap(wrt)), result = this.flow(root.block.yields[0]);
    heap.add(this.flow(root.block.params[0]), heap.frame);
    for (const { block } of this.functions) forEachStmt(block, (stmt) => this.#constrain(stmt));
    const useful = [...this.#useful, scalar ? result : heap.reachable([result])];
    // A companion's caller goes on to read whatever is left in its arguments and outside, and so may a function with a custom rule.
    if (!wrt || (followsStops && someStmtUnder(root.block, isRuled))) {
      useful.push(heap.reachable(heap.places.filter(({ kind }) => kind === 'outside' || kind === 'box').map((place) => heap.flowOf(place))));
    }
    heap.solve();
    heap.markUseful(useful);
  }

  flow(atom: Atom): Flow {
    if (atom.type === 'const') return this.#nothing;
    if (atom.type === 'static') return this.#flows.get(atom.entity) ?? this.#newStatic(atom);
    let flow = this.#variables.get(atom);
    if (!flow) this.#variables.set(atom, (flow = new Flow()));
    return flow;
  }

  places(atom: Atom): Place[] {
    const { objects } = this.flow(atom);
    return objects.size ? [...objects] : [];
  }

  /** The inputs that the objects which `atom` may be depend on, at any depth. */
  heldMask(atom: Atom): number {
    const masks = (this.#depths ??= this.#deepMasks());
    return this.places(atom).reduce((mask, place) => mask | masks.get(place)!, 0);
  }

  deepMask(atom: Atom): number {
    return this.flow(atom).mask | this.heldMask(atom);
  }

  /** A load of the size of a list. */
  isSize(stmt: Stmt): boolean {
    return stmt.op === 'load' && !stmt.via && SIZE_KEYS.has(fieldOf(stmt.args[1])) && this.#isIterated(stmt.args[0]);
  }

  isIndexed(atom: Atom): boolean {
    return (this.#isIndexed ??= usedAsLists(functionsOf(this.root), false))(atom);
  }

  #deepMasks(): Map<Place, number> {
    const { places } = this.heap, masks = new Map(places.map((place) => [place, place.fields.all.mask | (place.innate?.mask ?? 0)]));
    for (let changed = true; changed;) {
      changed = false;
      for (const place of places) {
        let mask = masks.get(place)!;
        for (const held of place.fields.all.objects) mask |= masks.get(held)!;
        changed ||= mask !== masks.get(place);
        masks.set(place, mask);
      }
    }
    return masks;
  }

  #newStatic(atom: Static): Flow {
    const { heap } = this, { entity } = atom, flow = new Flow();
    this.#flows.set(entity, flow);
    if (mayBe(atom, OBJECT)) heap.add(flow, entity.kind === 'box' ? heap.box(entity) : isFunction(entity) ? heap.named(originalOf(entity)) : heap.outside);
    return flow;
  }

  #constrain(stmt: Stmt): void {
    const { blocks, results } = stmt, args = stmt.args.map(this.#flowOf);
    if (this.#watches) this.#heed(stmt);
    switch (stmt.op) {
      case 'prim': return this.#prim(stmt, args);
      case 'native': return this.#native(stmt, args);
      case 'load': return this.#load(stmt, args[0]);
      case 'store': return this.#store(stmt, args);
      case 'make': return this.#make(stmt, args);
      case 'call': return stmt.host ? this.#hosted(stmt, args) : this.#call(stmt, args);
      case 'invoke': this.#copyAll(stmt.args, stmt.fn.block.params); return this.#copyAll(stmt.fn.block.yields, results);
      case 'if': this.#copyAll(blocks[0].yields, results); return this.#copyAll(blocks[1].yields, results);
      case 'loop': {
        const { params } = blocks[0];
        for (const [from, to] of [[stmt.args, params], [blocks[1].yields, params], [params, results], [results, params]]) this.#copyAll(from, to);
      }
    }
  }

  #copyAll(from: Atom[], to: Atom[]): void {
    for (let i = 0; i < to.length; i++) if (from[i].type !== 'const') this.heap.copy(this.flow(from[i]), this.flow(to[i]));
  }

  #prim({ name, results }: StmtOf<'prim'>, args: Flow[]): void {
    if (!Object.hasOwn(RULES, name) && !(this.#watches && Object.hasOwn(FLAT, name))) return;
    const result = this.flow(results[0]), mask = name === '+' && mayBe(results[0], STRING) ? joined : computed;
    for (const arg of args) this.heap.connect(arg, result, false, mask);
  }

  #store(stmt: StmtOf<'store'>, [object, key, value]: Flow[]): void {
    const { heap } = this;
    heap.watch(object, (place) => {
      heap.write(place, fieldOfAccess(stmt), value, stmt.unread);
      if (place.kind === 'object' && stmt.args[1].type === 'var') heap.connect(key, this.#keysOf(place), false, (mask) => (mask & COMPUTED ? mask | TEXT : 0));
    });
  }

  #make(stmt: StmtOf<'make'>, args: Flow[]): void {
    const place = this.#allocate(stmt, stmt.shape === 'array' ? 'array' : 'object', { code: stmt.code, of: stmt.of });
    stmt.keys.forEach((key, i) => this.heap.write(place, fieldOf(constant(key)), args[i]));
  }

  #heed(stmt: Stmt): void {
    // The length of a text depends on the numbers that it spells.
    if (stmt.op === 'load') this.#useful.push(this.flow(stmt.args[0]));
    // A function with a custom rule may keep what it is given.
    if (isRuled(stmt)) this.#useful.push(this.flow(stmt.results[0]));
    for (const { args, deep, throughResult } of stmt.op === 'loop' ? [testOf(stmt.blocks[0].yields[0])] : decisionsOf(stmt)) {
      const flows = throughResult ? [] : args.map((arg) => this.flow(arg));
      this.#useful.push(...(deep ? [this.heap.reachable(flows)] : flows));
    }
  }

  /** A number that is used as a key becomes text. */
  #keysOf(place: Place): Flow {
    return this.#flows.get(place) ?? this.#flows.set(place, new Flow()).get(place)!;
  }

  #listKeys(object: Flow | undefined, result: Flow): void {
    if (object) this.heap.watch(object, (place) => this.heap.derive(this.#keysOf(place), result));
  }

  #allocate(stmt: Stmt, kind: Place['kind'], more?: Partial<Place>): Place {
    const place = this.heap.make(kind, more);
    this.made.set(stmt, place);
    this.heap.add(this.flow(stmt.results[0]), place);
    return place;
  }

  #load(stmt: StmtOf<'load'>, object: Flow): void {
    const { heap } = this, [base, key] = stmt.args, result = this.flow(stmt.results[0]), field = fieldOfAccess(stmt);
    if (this.isSize(stmt)) return;
    if (base === this.root.block.params[0] && key.type === 'const') return heap.copy(heap.slot(key.value as number), result);
    const list = key.type === 'const' && typeof key.value === 'number' ? this.#lists.get(base) : undefined;
    if (list && (list.positions?.includes((key as Const).value as number) ?? true)) heap.copy(heap.inner(), result);
    if (list) return heap.read(list.given, field, result);
    heap.watch(object, (place) => heap.read(place, field, result));
    if (!SIZE_KEYS.has(field)) heap.connect(object, result, false, (mask) => (mask & TEXT ? mask : 0));
    if (base.type === 'static' && key.type !== 'const') for (const entity of functionsIn(base.entity)) heap.add(result, heap.named(originalOf(entity)));
  }

  #native(stmt: StmtOf<'native'>, [source, ...others]: Flow[]): void {
    const { heap } = this, { flow } = NATIVES[stmt.name], result = this.flow(stmt.results[0]);
    if (stmt.name === 'enumerate') this.#listKeys(source, result);
    if (flow === 'stop' && this.#followsStops) heap.derive(source, result);
    if (flow === 'text') heap.derive(heap.reachable([source]), result, TEXT | COMPUTED);
    else if (flow === 'stop') heap.watch(source, () => heap.add(result, heap.constant));
    else if (flow === 'outside') heap.add(result, heap.outside);
    else if (flow === 'plan') heap.watch(source, (place) => heap.derive(heap.reachable(others.slice(0, 2)), heap.field(place.fields, ELEMENTS), COMPUTED));
    else if (flow && flow !== 'alias') this.#allocate(stmt, flow);
    if (flow !== 'alias') return;
    heap.copy(source, result);
    // The pairs that an iteration gives are taken to be the collection itself.
    const givesPairs = (place: Place): boolean => place.kind === 'collection' || (stmt.name === 'walk' && isListPlace(place));
    if (stmt.name === 'listOf' || stmt.name === 'walk') heap.watch(source, (place) => { if (givesPairs(place)) heap.add(heap.field(place.fields, ELEMENTS), place); });
  }

  /** Whether `stmt` may run inside a callback. */
  #isInner(stmt: Stmt): boolean {
    if (!this.#inCallbacks) {
      const found = (this.#inCallbacks = new Set());
      forEachStmtIn(this.root, (outer) => { if (outer.op === 'call' && outer.fn) forEachStmtIn(outer.fn, (inner) => found.add(inner)); });
    }
    return this.#inCallbacks.has(stmt);
  }

  /** The result is new, apart from what the callback gave, and may depend on all that the runtime was handed. */
  #hosted(stmt: StmtOf<'call'>, [f, self, list, direction]: Flow[]): void {
    const { heap } = this, { fn, host, results } = stmt, result = this.flow(results[0]), made = heap.make('ruled', { isFresh: true }), handed = [list, direction];
    if (fn) {
      const { params, yields } = fn.block, returned = this.flow(yields[0]), { positions } = host!;
      [f, self].forEach((flow, i) => heap.copy(flow, this.flow(params[i])));
      if (!this.#lists.has(params[2])) {
        const [given, seeded] = [heap.make('array'), heap.make('array')];
        this.#lists.set(params[2], { given, positions });
        if (positions?.length !== 0) heap.write(seeded, ELEMENTS, heap.inner());
        for (const place of [given, seeded]) heap.add(this.flow(params[2]), place);
      }
      heap.watch(list, (place) => heap.read(place, ELEMENTS, heap.field(this.#lists.get(params[2])!.given.fields, ELEMENTS)));
      heap.point(returned, result);
      handed.push(returned);
      this.#useful.push(heap.reachable([returned]));
    }
    const ownBits = this.#isInner(stmt) ? TEXT : TEXT | INNER;
    heap.connect(heap.reachable(handed), result, false, (mask) => (mask & ~(ownBits | COMPUTED) ? (mask & ~ownBits) | COMPUTED : 0));
    heap.add(result, made);
    heap.write(made, ANY_KEY, result);
    if (stmt.catching) heap.add(this.flow(results[2]), heap.outside);
  }

  /** Until it is linked, a call has no effects: its source may yet be found. */
  #call(stmt: StmtOf<'call'>, args: Flow[]): void {
    const { heap } = this, { behaviour, linked } = stmt, result = this.flow(stmt.results[0]);
    if (stmt.catching && (behaviour || linked)) heap.copy(behaviour || linked === 'rule' ? heap.flowOf(heap.outside) : heap.escape(), this.flow(stmt.results[2]));
    if (behaviour) {
      if (behaviour.kind & OBJECT) heap.add(result, heap.outside);
      if (behaviour.flow === 'flat' && behaviour.kind & OBJECT) this.#listKeys(args[2], result);
      if (behaviour.flow !== 'flat') heap.connect(heap.reachable(args.slice(1)), result, false, (mask) => mask && mask | TEXT | (behaviour.flow === 'text' ? COMPUTED : 0));
    } else if (linked === 'rule') {
      const given = heap.reachable(args.slice(2)), place = heap.resultsOf((stmt.args[0] as Static).entity);
      heap.add(result, place);
      heap.point(given, heap.ruled);
      heap.connect(given, result, false, computed);
      heap.write(place, ANY_KEY, result);
    } else if (linked) {
      heap.copy(heap.escape(), result);
      args.forEach((arg, i) => heap[isHarmless(stmt, stmt.args[i]) ? 'point' : 'copy'](arg, heap.escaped!));
    }
  }
}
