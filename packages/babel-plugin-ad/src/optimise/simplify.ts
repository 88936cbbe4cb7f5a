// One walk that resolves calls, inlines, folds constants and shares equal values.
import { altered, Builder, FALSE, isConst, newVar, sameAtom, TRUE, UNSET } from '../ir/build.ts';
import { BOOLEAN, kindOf, NUMBER, isOnly, primKind } from '../ir/kinds.ts';
import { Numbering, VarMap } from '../ir/tables.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { someStmt, throws } from '../ir/walk.ts';
import type { Functions } from '../library.ts';
import { Available } from './available.ts';
import { resolveCall } from './calls.ts';
import { foldNative, foldPrim, truthOf } from './fold.ts';
import { Inliner } from './inline.ts';
import { resolveAccess } from './members.ts';

const isUnset = (atom: Atom): boolean => atom.type === 'const' && !!atom.unset;

const chosen = <Item>(items: Item[], choices: boolean[]): Item[] => (items.length === choices.length && !choices.includes(false) ? items : items.filter((_, i) => choices[i]));

/** A head may only compute the test, so one with effects moves into the body. */
function rotated(stmt: Stmt): Stmt {
  const [head, body] = stmt.blocks, going = newVar('going', BOOLEAN), b = new Builder(stmt.site);
  b.body = head.body;
  const yields = b.if(head.yields[0], () => (b.body.push(...body.body), [...body.yields, TRUE]), () => [...head.params, FALSE]);
  const blocks = [{ params: [...head.params, going], body: [], yields: [going] }, { params: [], body: b.body, yields }];
  return altered(stmt, { args: [...stmt.args, TRUE], results: [...stmt.results, newVar('', BOOLEAN)], blocks });
}

class Simplifier {
  changed = false;
  #out: Stmt[] = [];
  readonly #numbering = new Numbering();
  readonly #replaced = new VarMap<Atom>(this.#numbering);
  readonly #sources = new VarMap<Stmt>(this.#numbering);
  /** The tests of the branches around the statement at hand, with their outcomes. */
  #decided = new Map<Atom, boolean>();
  #loops = 0;
  readonly #available: Available;
  readonly #library: Functions | undefined;
  readonly #inliner: Inliner | undefined;

  constructor(fn: Fn, library: Functions | undefined, room: number) {
    this.#library = library;
    this.#inliner = library && new Inliner(fn, library, room);
    this.#available = new Available(!!library?.optimises);
  }

  #use = (atom: Atom): Atom => {
    const next = this.#replaced.get(atom);
    return next ? this.#use(next) : atom;
  };

  /** `atoms` itself, if none of them has been replaced. */
  #useAll(atoms: Atom[]): Atom[] {
    for (let i = 0; i < atoms.length; i++) if (this.#replaced.get(atoms[i])) return atoms.map(this.#use);
    return atoms;
  }

  #sourceOf = (atom: Atom): Stmt | undefined => this.#sources.get(atom);

  block({ params, body, yields }: Block): Block {
    const outer = this.#out, out: Stmt[] = (this.#out = []);
    const mark = this.#available.enter();
    this.#all(body);
    this.#available.leave(mark);
    this.#out = outer;
    return { params, body: out, yields: yields.map(out.at(-1)?.op === 'throw' ? () => UNSET : this.#use) };
  }

  #all(body: Stmt[]): void {
    const out = this.#out;
    for (let i = 0; i < body.length && (!out.length || out[out.length - 1].op !== 'throw'); i++) this.#statement(body[i]);
  }

  #replace({ results }: Stmt, values: Atom[]): void {
    results.forEach((result, i) => {
      const value = this.#use(values[i]);
      if (value.type === 'var') value.name ||= result.name;
      this.#replaced.set(result, value);
    });
  }

  #splice(stmt: Stmt, { body, yields }: Block): void {
    this.changed = true;
    this.#all(body);
    this.#replace(stmt, yields);
  }

  #statement(stmt: Stmt): void {
    stmt.args = this.#useAll(stmt.args);
    if (stmt.op === 'if') return this.#branch(stmt);
    if (stmt.op === 'loop') return this.#loop(stmt);
    if (stmt.op === 'prim') {
      if (stmt.name === 'step' && isOnly(stmt.args[0], NUMBER) && !isConst(stmt.args[1], 0)) stmt.name = '+';
      stmt.results[0].kind = primKind(stmt.name, stmt.args);
    }
    const earlier = this.#available.find(stmt);
    const known = stmt.facts?.logged ? undefined : earlier ?? (stmt.op === 'prim' ? foldPrim(stmt, this.#sourceOf) : stmt.op === 'native' ? foldNative(stmt, this.#sourceOf) : undefined);
    if (known) return this.#replace(stmt, [known]);
    const rewritten = this.#library && this.#rewrite(stmt, this.#library);
    if (rewritten) return this.#splice(stmt, rewritten);
    this.#out.push(stmt);
    this.#available.add(stmt);
    for (const result of stmt.results) this.#sources.set(result, stmt);
  }

  #rewrite(stmt: Stmt, library: Functions): Block | undefined {
    if (stmt.op === 'invoke') return this.#inliner!.bodyFor(stmt, this.#loops > 0);
    if (stmt.op !== 'call' && stmt.op !== 'load' && stmt.op !== 'store') return undefined;
    const b = new Builder(stmt.site), yields = stmt.op === 'call' ? resolveCall(b, library, stmt, this.#sourceOf) : resolveAccess(b, library, stmt, this.#sourceOf);
    return yields && { params: [], body: b.body, yields };
  }

  #branch(stmt: Stmt): void {
    const [test] = stmt.args, source = this.#sourceOf(test), truth = truthOf(test) ?? this.#decided.get(test);
    if (truth !== undefined) return this.#splice(stmt, stmt.blocks[truth ? 0 : 1]);
    if (source?.op === 'prim' && source.name === '!') return this.#branch(altered(stmt, { args: source.args, blocks: stmt.blocks.toReversed() }));
    const failing = stmt.blocks.findIndex(throws), going = stmt.blocks[1 - failing];
    if (going && !throws(going) && (going.body.length || stmt.results.length)) {
      // What follows a check need not be inside it.
      const blocks = stmt.blocks.map((block, i) => ({ params: [], body: i === failing ? block.body : [], yields: [] }));
      this.#branch(altered(stmt, { blocks, results: [] }));
      return this.#splice(stmt, going);
    }
    const [first, second] = (stmt.blocks = stmt.blocks.map((block, i) => {
      this.#decided.set(test, i === 0);
      return this.block(block);
    }));
    this.#decided.delete(test);
    const isMerged = stmt.results.map((result, i) => {
      const [x, y] = [first.yields[i], second.yields[i]], isTest = kindOf(test) === BOOLEAN && (isConst(x, true) || x === test) && (isConst(y, false) || y === test);
      const same = sameAtom(x, y) ? x : isTest ? test : isUnset(x) && y.type !== 'var' ? y : isUnset(y) && x.type !== 'var' ? x : undefined;
      if (same) this.#replaced.set(result, same);
      result.kind = kindOf(x) | kindOf(y);
      return !same;
    });
    stmt.results = chosen(stmt.results, isMerged);
    for (const arm of stmt.blocks) arm.yields = chosen(arm.yields, isMerged);
    if (stmt.results.length || first.body.length || second.body.length) this.#out.push(stmt);
  }

  #loop(stmt: Stmt): void {
    const [{ params }, { yields }] = stmt.blocks;
    const changes = params.map((param, i) => {
      const isFixed = yields[i] === param || sameAtom(this.#use(yields[i]), stmt.args[i]);
      if (isFixed) for (const variable of [param, stmt.results[i]]) this.#replaced.set(variable, stmt.args[i]);
      return !isFixed;
    });
    stmt.args = chosen(stmt.args, changes);
    stmt.results = chosen(stmt.results, changes);
    this.#available.enterLoop(stmt.blocks);
    const head = this.block({ params: chosen(params, changes), body: stmt.blocks[0].body, yields: stmt.blocks[0].yields });
    if (truthOf(head.yields[0]) === false && !head.body.length) return this.#replace(stmt, stmt.args);
    this.#loops++;
    stmt.blocks = [head, this.block({ params: [], body: stmt.blocks[1].body, yields: chosen(yields, changes) })];
    this.#loops--;
    const hasEffects = this.#library && someStmt(head, ({ op }) => op === 'store' || op === 'call' || op === 'invoke');
    this.#out.push(hasEffects ? rotated(stmt) : stmt);
  }
}

/** Says whether it inlined anything or decided a branch. Without a library, it leaves calls and memory alone. */
export function simplify(fn: Fn, library?: Functions, room = 0): boolean {
  const simplifier = new Simplifier(fn, library, room);
  fn.block = simplifier.block(fn.block);
  return simplifier.changed;
}
