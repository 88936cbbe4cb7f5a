// One walk that resolves calls, inlines, folds constants and shares equal values.
import { Builder, FALSE, isConst, newVar, sameAtom, TRUE, UNSET } from '../ir/build.ts';
import { BOOLEAN, kindOf, NUMBER, isOnly, primKind } from '../ir/kinds.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { someStmt, throws } from '../ir/walk.ts';
import type { Functions } from '../library.ts';
import { resolveCall } from '../resolve/calls.ts';
import { resolveAccess } from '../resolve/members.ts';
import { Available } from './available.ts';
import { foldNative, foldPrim, truthOf } from './fold.ts';
import { Inliner } from './inline.ts';

const isUnset = (atom: Atom): boolean => atom.type === 'const' && !!atom.unset;

/** A head may only compute the test, so one with effects moves into the body. */
function rotated(stmt: Stmt): Stmt {
  const [head, body] = stmt.blocks, going = newVar('going', BOOLEAN), b = new Builder(stmt.site);
  b.body = head.body;
  const yields = b.if(head.yields[0], () => (b.body.push(...body.body), [...body.yields, TRUE]), () => [...head.params, FALSE]);
  const blocks = [{ params: [...head.params, going], body: [], yields: [going] }, { params: [], body: b.body, yields }];
  return { ...stmt, args: [...stmt.args, TRUE], results: [...stmt.results, newVar('', BOOLEAN)], blocks };
}

class Simplifier {
  changed = false;
  #out: Stmt[] = [];
  #replaced = new Map<Atom, Atom>();
  #sources = new Map<Atom, Stmt>();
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

  #sourceOf = (atom: Atom): Stmt | undefined => this.#sources.get(atom);

  block({ params, body, yields }: Block): Block {
    const outer = this.#out, out: Stmt[] = (this.#out = []);
    this.#available.within(() => this.#all(body));
    this.#out = outer;
    return { params, body: out, yields: yields.map(out.at(-1)?.op === 'throw' ? () => UNSET : this.#use) };
  }

  #all(body: Stmt[]): void {
    for (const stmt of body) if (this.#out.at(-1)?.op !== 'throw') this.#statement(stmt);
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
    stmt.args = stmt.args.map(this.#use);
    if (stmt.op === 'if') return this.#branch(stmt);
    if (stmt.op === 'loop') return this.#loop(stmt);
    if (stmt.op === 'prim') {
      if (stmt.name === 'step' && isOnly(stmt.args[0], NUMBER) && !isConst(stmt.args[1], 0)) stmt.name = '+';
      stmt.results[0].kind = primKind(stmt.name, stmt.args.map(kindOf));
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
    if (source?.op === 'prim' && source.name === '!') return this.#branch({ ...stmt, args: source.args, blocks: stmt.blocks.toReversed() });
    const failing = stmt.blocks.findIndex(throws), going = stmt.blocks[1 - failing];
    if (going && !throws(going) && (going.body.length || stmt.results.length)) {
      // What follows a check need not be inside it.
      const blocks = stmt.blocks.map((block, i) => ({ params: [], body: i === failing ? block.body : [], yields: [] }));
      this.#branch({ ...stmt, blocks, results: [] });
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
    const merged = <Item>(items: Item[]): Item[] => items.filter((_, i) => isMerged[i]);
    [stmt.results, first.yields, second.yields] = [merged(stmt.results), merged(first.yields), merged(second.yields)];
    if (stmt.results.length || first.body.length || second.body.length) this.#out.push(stmt);
  }

  #loop(stmt: Stmt): void {
    const [{ params }, { yields }] = stmt.blocks;
    const changes = params.map((param, i) => {
      const isFixed = yields[i] === param || sameAtom(this.#use(yields[i]), stmt.args[i]);
      if (isFixed) this.#replaced.set(param, stmt.args[i]).set(stmt.results[i], stmt.args[i]);
      return !isFixed;
    });
    const changing = <Item>(items: Item[]): Item[] => items.filter((_, i) => changes[i]);
    [stmt.args, stmt.results] = [changing(stmt.args), changing(stmt.results)];
    this.#available.enterLoop(stmt.blocks);
    const head = this.block({ ...stmt.blocks[0], params: changing(params) });
    if (truthOf(head.yields[0]) === false && !head.body.length) return this.#replace(stmt, stmt.args);
    this.#loops++;
    stmt.blocks = [head, this.block({ ...stmt.blocks[1], yields: changing(yields) })];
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
