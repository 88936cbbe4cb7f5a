import type { Entity } from '../modules/entities.ts';
import { ANY, BOOLEAN, kindOf, OBJECT, primKind } from './kinds.ts';
import { NATIVES, type NativeName } from './natives.ts';
import type { Access, Atom, Block, CallInfo, Const, Directive, Fn, Operation, Site, Static, Stmt, Var } from './types.ts';

let lastId = 0;

export const newVar = (name = '', kind: number = ANY): Var => ({ type: 'var', id: ++lastId, name, kind, active: undefined, epoch: 0, index: 0 });
export const constant = (value: Const['value']): Const => ({ type: 'const', value });
export const staticOf = (entity: Entity): Static => ({ type: 'static', entity });

export const UNDEFINED = constant(undefined), NULL = constant(null), TRUE = constant(true), FALSE = constant(false), ZERO = constant(0), ONE = constant(1);
export const UNSET: Const = { type: 'const', value: undefined, unset: true };

/** The field of a cell. */
const VALUE = constant('$value');

export const isConst = (atom: Atom, value: Const['value']): boolean => atom.type === 'const' && atom.value === value && !atom.unset;

export const sameAtom = (a: Atom, b: Atom): boolean =>
  a === b || (a.type === 'const' && b.type === 'const' && Object.is(a.value, b.value) && a.unset === b.unset) || (a.type === 'static' && b.type === 'static' && a.entity === b.entity);

type EveryField = Record<Stmt extends infer Each ? (Each extends unknown ? keyof Each : never) : never, unknown>;

/** A statement has the few fields of an operator, or else every field: walks over objects of many shapes are several times slower. */
export function newStmt(operation: Operation, args: Atom[], blocks: Block[], results: Var[], site: Site): Stmt {
  const from = operation as EveryField;
  if (from.op === 'prim' || from.op === 'native') {
    return { op: from.op, args, blocks, results, site, facts: from.facts, name: from.name, shadow: from.shadow, slot: from.slot, callback: from.callback } as Stmt;
  }
  const stmt: EveryField = {
    op: from.op, args, blocks, results, site, facts: from.facts, name: from.name, fn: from.fn, shadow: from.shadow, slot: from.slot,
    via: from.via, plain: from.plain, optional: from.optional, unread: from.unread, tried: from.tried, guard: from.guard, label: from.label, kinds: from.kinds, directive: from.directive,
    shape: from.shape, keys: from.keys, code: from.code, of: from.of, method: from.method, construct: from.construct, spread: from.spread,
    catching: from.catching, obstacle: from.obstacle, behaviour: from.behaviour, linked: from.linked, host: from.host, callback: from.callback,
  };
  return stmt as Stmt;
}

/** A copy of `stmt` with some fields changed. Spreading it would give the copy another shape. */
export const altered = <Original extends Stmt>(stmt: Original, changes: Partial<Original>): Original =>
  Object.assign(newStmt(stmt, stmt.args, stmt.blocks, stmt.results, stmt.site) as Original, changes);

/** Shared by the statements that have none. */
const NO_BLOCKS: Block[] = [];

const outcome = (catching: boolean | undefined): Var[] => (catching ? [newVar(), newVar('threw', BOOLEAN), newVar('error')] : [newVar()]);

/** Appends statements to a block. */
export class Builder {
  body: Stmt[] = [];
  site: Site;

  constructor(site: Site) {
    this.site = site;
  }

  emit(operation: Operation, args: Atom[], results: Var[] = [], blocks = NO_BLOCKS): Stmt {
    const stmt = newStmt(operation, args, blocks, results, this.site);
    this.body.push(stmt);
    return stmt;
  }

  value(operation: Operation, args: Atom[], kind: number = ANY, name = ''): Var {
    return this.emit(operation, args, [newVar(name, kind)]).results[0];
  }

  prim(name: string, ...args: Atom[]): Var {
    return this.value({ op: 'prim', name }, args, primKind(name, args));
  }

  native(name: NativeName, ...args: Atom[]): Var {
    return this.value({ op: 'native', name }, args, NATIVES[name].kind);
  }

  load(object: Atom, key: Atom, access: Access = {}): Var {
    return this.value({ op: 'load', ...access }, [object, key]);
  }

  store(object: Atom, key: Atom, value: Atom, access: Access = {}): void {
    this.emit({ op: 'store', ...access }, [object, key, value]);
  }

  array(items: Atom[]): Var {
    return this.value({ op: 'make', shape: 'array', keys: items.map((_, i) => `${i}`) }, items, OBJECT);
  }

  object(keys: string[], values: Atom[]): Var {
    return this.value({ op: 'make', shape: 'object', keys }, values, OBJECT);
  }

  cell(initial: Atom, name = ''): Var {
    return this.value({ op: 'make', shape: 'cell', keys: [VALUE.value as string] }, [initial], OBJECT, name);
  }

  read(cell: Atom): Var {
    return this.load(cell, VALUE, { plain: true });
  }

  write(cell: Atom, value: Atom): void {
    this.store(cell, VALUE, value, { plain: true });
  }

  call(info: CallInfo, args: Atom[]): Var[] {
    return this.emit(Object.assign({ op: 'call' as const }, info), args, outcome(info.catching)).results;
  }

  invoke(fn: Fn, args: Atom[]): Var[] {
    return this.emit({ op: 'invoke', fn }, args, outcome(fn.catching)).results;
  }

  /** What `fill` emits, as a block of its own. */
  block(fill: () => Atom[] | void, params: Var[] = []): Block {
    const { body: outer, site } = this, body = (this.body = []);
    try {
      return { params, body, yields: fill() ?? [] };
    } finally {
      this.body = outer;
      this.site = site;
    }
  }

  if(test: Atom, then: () => Atom[] | void, otherwise: () => Atom[] | void = () => []): Var[] {
    const blocks = [this.block(then), this.block(otherwise)];
    return this.emit({ op: 'if' }, [test], blocks[0].yields.map((atom, i) => newVar('', kindOf(atom) | kindOf(blocks[1].yields[i]))), blocks).results;
  }

  /** A loop whose state is all in cells. */
  loop(test: () => Atom, body: () => void, directive?: Directive): void {
    this.emit({ op: 'loop', directive }, [], [], [this.block(() => [test()]), this.block(() => void body())]);
  }
}
