// Writes what an analysis found onto the program: which variables and statements take part in the derivative.
import { ANY_KEY, ELEMENTS, fieldOf, fieldOfAccess, mayConvert } from '../ir/effects.ts';
import { INTEGER, mayBe, NULLISH, NUMBER, OBJECT, STRING } from '../ir/kinds.ts';
import type { Atom, Facts, Stmt, StmtOf, Var } from '../ir/types.ts';
import { forEachStmt, someStmt, someStmtUnder } from '../ir/walk.ts';
import { type Analysis, isHarmless } from './analysis.ts';
import { type Flow, type Place, TEXT } from './flows.ts';
import { isForeign, isListPlace, mayHaveGetters } from './heap.ts';

/** What holds for a program as a whole. */
export interface Summary {
  /** Objects from outside may hold derivatives. */
  outsideActive: boolean;
  /** It may put derivatives there itself. */
  exposes: boolean;
  /** It writes to no object that it did not make. */
  readOnly: boolean;
  /** It has no effect at all, and gives the same result each time. */
  repeatable: boolean;
  /** It reads nothing but its inputs and what it makes. */
  closed: boolean;
  /** It calls one of the runtime's operators or solvers. */
  hosts: boolean;
}

const carries = (flow: Flow): boolean => flow.useful && flow.mask !== 0;

function activePlaces({ heap }: Analysis): Set<Place> {
  const holdsDerivative = (place: Place): boolean => place.kind === 'frame' || !!place.innate?.mask
    || [place.fields.all, ...place.fields.named.values()].some(carries) || (place.kind === 'outside' && carries(heap.hidden));
  const active = new Set(heap.places.filter(holdsDerivative)), holders = new Map<Place, Place[]>();
  for (const place of heap.places) {
    for (const held of [...place.fields.all.objects, ...place.innate?.objects ?? []]) (holders.get(held) ?? holders.set(held, []).get(held)!).push(place);
  }
  // A variable that nothing can assign has no identity to keep a shadow under.
  for (const place of active) for (const holder of holders.get(place) ?? []) if (holder.kind !== 'box' || holder.innate === heap.outside.innate) active.add(holder);
  return active;
}

class Annotator {
  readonly analysis: Analysis;
  readonly active: Set<Place>;
  /** The objects that code without source could change. */
  readonly exposed: number[];

  constructor(analysis: Analysis) {
    const { places, escaped } = analysis.heap;
    this.analysis = analysis;
    this.active = activePlaces(analysis);
    this.exposed = [...new Set(places.filter((place) => isForeign(place) || place.kind === 'box' || escaped?.objects.has(place)).map(({ id }) => id))];
  }

  variable(variable: Var): void {
    const flow = this.analysis.flow(variable), places = flow.objects.size && mayBe(variable, OBJECT) ? [...flow.objects].filter((place) => this.active.has(place)) : [];
    const number = flow.useful && mayBe(variable, NUMBER | STRING) ? flow.mask : 0;
    variable.active = number || places.length ? { number, shadow: places.length > 0, lookup: places.some(({ kind }) => kind === 'outside') } : undefined;
  }

  facts(stmt: Stmt): Facts {
    const facts = this.#factsOf(stmt), { escaped } = this.analysis.heap;
    const touched = stmt.op === 'load' || stmt.op === 'store' ? stmt.args.slice(0, 1) : facts.made !== undefined ? stmt.results : stmt.op === 'native' ? stmt.args : [];
    for (const atom of touched) {
      for (const place of this.analysis.flow(atom).objects) {
        if (place.kind === 'outside' || place.kind === 'constant' || place.kind === 'box' || escaped?.objects.has(place)) facts.exposed = true;
        if (!isForeign(place)) facts.local = true;
      }
    }
    return facts;
  }

  #factsOf(stmt: Stmt): Facts {
    const [result] = stmt.results, active = !!result?.active;
    switch (stmt.op) {
      case 'prim': {
        const mayChange = (place: Place): boolean => (isForeign(place) ? !!this.analysis.heap.escaped : stmt.name === '+' && isListPlace(place));
        const converts = mayConvert(stmt) && stmt.args.some((arg) => this.analysis.places(arg).some(mayChange));
        return { active, useful: this.analysis.flow(result).useful, converts };
      }
      case 'load': return this.#load(stmt);
      case 'store': return this.#store(stmt);
      case 'call': return this.#call(stmt);
      case 'native': return { active: !!result.active?.shadow, ...this.#native(stmt) };
      case 'make': return { active, made: this.analysis.made.get(stmt)!.id };
      default: return {};
    }
  }

  /** Unset if it may be any object. */
  #ids(atom: Atom): number[] | undefined {
    const places = this.analysis.places(atom);
    return places.some(({ kind }) => kind === 'constant') ? undefined : [...new Set(places.map(({ id }) => id))];
  }

  #hasShadow(atom: Atom): boolean {
    return this.analysis.places(atom).some((place) => this.active.has(place));
  }

  #load(stmt: StmtOf<'load'>): Facts {
    const [object] = stmt.args, [result] = stmt.results, places = this.analysis.places(object), active = !!result.active && this.#hasShadow(object);
    // The shadow of an input throws for a getter, so a load that uses the shadow runs none.
    const runsNoCode = places.length > 0 && places.every((place) => !isForeign(place) || (place.kind === 'input' && !!result.active?.number))
      && !places.some(({ of }) => of && fieldOfAccess(stmt) === ANY_KEY);
    if (this.analysis.isSize(stmt)) result.kind = INTEGER | NULLISH;
    stmt.plain ||= runsNoCode || this.analysis.isSize(stmt);
    const mayChangeUnseen = places.some(({ entity }) => entity?.kind === 'box' && mayHaveGetters(entity.of));
    const useful = this.analysis.isSize(stmt) && this.analysis.flow(result).useful && this.#hasShadow(object);
    return { active, useful, objects: mayChangeUnseen ? undefined : this.#ids(object), field: fieldOfAccess(stmt) };
  }

  #store(stmt: StmtOf<'store'>): Facts {
    const { heap } = this.analysis, [object, , value] = stmt.args, places = this.analysis.places(object), field = fieldOfAccess(stmt);
    const needsCell = (place: Place): boolean => this.active.has(place) && heap.targets(place, field).some((target) => {
      const held = field === ANY_KEY ? place.fields.all : target;
      return !!place.innate || (target.useful && held.mask !== 0) || [...held.objects].some((inner) => this.active.has(inner));
    });
    const outside = places.some((place) => (isForeign(place) && !place.isFresh) || heap.ruled.objects.has(place)), objects = this.#ids(object);
    const { mask, useful } = this.analysis.flow(value), isText = useful && (mask & TEXT) !== 0;
    const holdsLocal = useful && this.analysis.heldMask(value) !== 0 && this.analysis.places(value).some((place) => !isForeign(place));
    stmt.plain ||= !outside && field !== ANY_KEY;
    return {
      active: places.some(needsCell), field, outside,
      objects: outside && objects ? [...objects, heap.outside.id] : objects,
      varied: !stmt.unread && this.analysis.deepMask(value) !== 0,
      converts: (field === ELEMENTS || field === ANY_KEY) && !stmt.via && places.some(({ kind }) => kind !== 'array' && kind !== 'object') && (isText || holdsLocal),
      mayRound: field !== '$value' && !stmt.via && places.some(({ kind }) => kind !== 'array' && kind !== 'object' && kind !== 'box'),
      typed: places.every(({ kind }) => kind === 'typed'),
    };
  }

  #call(stmt: StmtOf<'call'>): Facts {
    const { analysis } = this, { behaviour, linked, args } = stmt, result = analysis.flow(stmt.results[0]), { escaped } = analysis.heap;
    const guarded = args.map((arg) => (isHarmless(stmt, arg) ? analysis.heldMask(arg) : analysis.deepMask(arg)));
    if (stmt.host) return { active: !!stmt.results[0].active || args.some((arg) => this.#hasShadow(arg)) || this.active.has(analysis.heap.outside), guarded };
    if (behaviour) return { active: behaviour.flow === 'lossy' && carries(result), guarded, objects: [] };
    if (linked === 'rule') return { active: !!stmt.results[0].active, guarded, objects: this.exposed };
    const active = escaped!.mask !== 0 && (escaped!.useful || !!stmt.results[0].active || args.some((arg) => this.#hasShadow(arg)));
    return { active, guarded, objects: this.exposed, outside: active };
  }

  #native(stmt: StmtOf<'native'>): Facts {
    const [first, second] = stmt.args, { analysis } = this;
    switch (stmt.name) {
      case 'count': return { objects: this.#ids(first), field: 'length' };
      case 'in': return { objects: this.#ids(second), field: fieldOf(first) };
      case 'removeEntry': case 'removeEntries': return { objects: this.#ids(first), field: ELEMENTS, outside: analysis.places(first).some(isForeign) };
      case 'planProduct': case 'planSolve': return { active: this.#hasShadow(first), objects: this.#ids(first), field: ELEMENTS };
      case 'sortedPositions': return { objects: mayBe(second, OBJECT) ? undefined : [] };
      case 'listOf': case 'pull': case 'closeList': {
        // An iterator from outside is code without source. One under an input is refused when it is met.
        const runsCode = analysis.places(first).some(({ kind }) => kind === 'outside' || kind === 'constant');
        return { objects: runsCode ? this.exposed.filter((id) => analysis.heap.places[id].kind !== 'input') : [] };
      }
      default: return analysis.made.has(stmt) ? { made: analysis.made.get(stmt)!.id } : {};
    }
  }
}

/** Even a store of a constant is checked against the inputs, so it counts. */
const takesPart = (stmt: Stmt): boolean => !!(stmt.facts?.active || stmt.facts?.outside || (stmt.op === 'store' && stmt.facts?.converts)
  || (stmt.op === 'invoke' && stmt.fn.active) || stmt.results.some(({ active }) => active));

export function annotate(analysis: Analysis): Summary {
  const annotator = new Annotator(analysis), fns = analysis.functions;
  const summary = { outsideActive: annotator.active.has(analysis.heap.outside), exposes: false, readOnly: true, repeatable: true, closed: true, hosts: false };
  for (const fn of fns) {
    for (const param of fn.block.params) annotator.variable(param);
    fn.active = fn.block.params.some(({ active }) => active);
    forEachStmt(fn.block, (stmt) => {
      for (const result of stmt.results) annotator.variable(result);
      if (stmt.op === 'loop') for (const param of stmt.blocks[0].params) annotator.variable(param);
      const facts = (stmt.facts = annotator.facts(stmt)), writesBox = stmt.op === 'store' && stmt.args[0].type === 'static';
      if (facts.exposed || (stmt.op === 'call' && stmt.linked)) summary.closed = false;
      if (stmt.op === 'call' && stmt.host) summary.hosts = true;
      if (facts.outside) summary.readOnly = false;
      if ((facts.outside || writesBox) && facts.active && (stmt.op === 'call' || facts.varied)) summary.exposes = true;
      const isRandom = stmt.op === 'call' && (stmt.host ? stmt.host.runsOthers : !(stmt.behaviour && stmt.args.length > 2 && !stmt.name.startsWith('console.')));
      if (facts.outside || writesBox || isRandom) summary.repeatable = false;
    });
  }
  // A closure that is made as it was written would not show compiled code what it is.
  for (const fn of fns) if (fn.source && someStmtUnder(fn.block, (stmt) => stmt.op === 'make' && stmt.code)) fn.source = undefined;
  for (let changed = true; changed;) {
    changed = false;
    for (const fn of fns.toReversed()) if (!fn.active && someStmt(fn.block, takesPart)) changed = fn.active = true;
  }
  return summary;
}
