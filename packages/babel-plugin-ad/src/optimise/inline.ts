// Which calls are replaced by the callee's body. Inlining gives the analysis a copy for each caller, and lets short-lived objects
// become variables, but the output must stay in proportion to the source.
import { VarMap } from '../ir/tables.ts';
import type { Atom, Block, Fn, Stmt, StmtOf } from '../ir/types.ts';
import { calledFrom, chainOf, copyBlock, sizeOf, someStmt } from '../ir/walk.ts';
import type { Functions } from '../library.ts';

/** Sizes in statements. A tiny function is no longer than a call of it, once the call has shadows and a reverse. */
const TINY = 10, SMALL = 50;

/** Inside loops, copies after the first may double a function's size, and add this much more. Elsewhere, all limits are smaller by the second figure. */
const ALLOWANCE = 300, COLD = 4;

/** Guesses within guesses multiply, so beyond this many they share one copy. */
const MOST_RIVALS = 4;

/** How many of the calls that lead to `stmt` are made by `fn`. */
function nesting(stmt: Stmt, { site: { module, node } }: Fn): number {
  return chainOf(stmt.site).filter((site) => site.module === module && site.node.start! >= node.start! && site.node.end! <= node.end!).length;
}

export class Inliner {
  readonly #host: Fn;
  readonly #library: Functions;
  readonly #sizes = new Map<Fn, number>();
  readonly #room: number;
  #size: number;

  /** Functions of any size are inlined while `host` stays under `room` statements. */
  constructor(host: Fn, library: Functions, room: number) {
    this.#host = host;
    this.#library = library;
    this.#room = room;
    this.#size = sizeOf(host.block);
  }

  bodyFor(stmt: StmtOf<'invoke'>, isInLoop: boolean): Block | undefined {
    const { fn } = stmt, history = (this.#host.inlined ??= { sources: new Set(), repeated: 0 }), isPrelude = this.#library.graph.isPrelude(fn.site.module);
    if (fn.recursive || fn === this.#host || !(fn.eager || this.#library.optimises) || (!isPrelude && nesting(stmt, fn) >= 2)) return undefined;
    const size = this.#sizes.get(fn) ?? this.#sizes.set(fn, sizeOf(fn.block)).get(fn)!, isFirst = !history.sources.has(fn.site.node);
    const makesCalls = (): boolean => someStmt(fn.block, ({ op }) => op === 'call' || op === 'invoke');
    const isWanted = size <= SMALL || (fn.eager && (!isPrelude || makesCalls()));
    const share = isInLoop ? 1 : 1 / COLD, isAffordable = isFirst || size <= TINY || history.repeated + size <= (ALLOWANCE + Math.max(this.#size - history.repeated, 0)) * share;
    if (this.#size + size > this.#room * share && !(isWanted && isAffordable)) return undefined;
    if (chainOf(stmt.site).reduce((product, site) => product * (site.rivals ?? 1), 1) > MOST_RIVALS && makesCalls()) return undefined;
    history.sources.add(fn.site.node);
    if (!isFirst) history.repeated += size;
    this.#size += size;
    const renamed = new VarMap<Atom>();
    fn.block.params.forEach((param, i) => renamed.set(param, stmt.args[i]));
    return copyBlock(fn.block, renamed, calledFrom(stmt.site));
  }
}
