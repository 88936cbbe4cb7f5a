// Decides what becomes of the calls whose source was not found.
import type { Analysis } from '../analyse/analysis.ts';
import { COMPUTED } from '../analyse/flows.ts';
import { isForeign } from '../analyse/heap.ts';
import { unheeded } from '../analyse/unheeded.ts';
import { altered, Builder, constant } from '../ir/build.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { forEachBlock, forEachStmt, forEachUse, rewriteStmts, someStmt, someStmtUnder } from '../ir/walk.ts';
import { definitionOf } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import { patchesOf } from '../modules/patches.ts';
import type { Call } from '../optimise/calls.ts';
import { hasDifferentiableTag } from '../syntax/tags.ts';
import { projectModules } from './known.ts';
import { ruleOutPairs } from './pairs.ts';

const isOpen = (stmt: Stmt): stmt is Call => stmt.op === 'call' && !stmt.linked && !stmt.behaviour;

const mayBeField = ({ method, site }: Call): boolean => projectModules(site.module).some(({ syntax }) => patchesOf(syntax.program).literalKeys.has(method));

function isTagged(key: unknown): boolean {
  const definition = (key as Entity).kind ? definitionOf(key as Entity) : undefined;
  return !!definition && hasDifferentiableTag(definition.scope.module.syntax.tags, definition.node);
}

/** For the last resort of each set of guesses, the variable in which they all meet. */
function meetings(block: Block): Map<Atom, Atom> {
  const merged = new Map<Atom, Atom>();
  forEachBlock(block, ({ body }) => {
    for (const stmt of body) {
      const [result] = stmt.results;
      if (stmt.op === 'if' && stmt.guard && result) merged.set(stmt.blocks[1].yields[0], merged.get(result) ?? result);
    }
  });
  return merged;
}

class Settler {
  readonly #analysis: Analysis;
  readonly #quiet: Set<Stmt>;
  readonly #used = new Set<Atom>();

  constructor(analysis: Analysis, scalar: boolean) {
    this.#analysis = analysis;
    this.#quiet = unheeded(analysis, scalar);
    for (const { block } of analysis.functions) if (someStmt(block, isOpen)) forEachUse(block, (variable) => this.#used.add(variable));
  }

  /** Links the calls that may be anything, and says whether there were any. */
  linkUnknown(): boolean {
    const open: Call[] = [];
    for (const { block } of this.#analysis.functions) forEachStmt(block, (stmt) => { if (isOpen(stmt) && this.#isAnything(stmt)) open.push(stmt); });
    for (const call of open) this.#link(call);
    return open.length > 0;
  }

  /** Ends the sets of guesses in `block`, and marks the stores that nothing reads. Says whether there were any. */
  close(block: Block): boolean {
    const merged = meetings(block);
    return rewriteStmts(block, (stmt) => {
      if (stmt.op === 'store' && !stmt.unread && this.#isUnread(stmt)) return [altered(stmt, { unread: true })];
      return isOpen(stmt) ? this.#lastResort(stmt, merged.get(stmt.results[0]) ?? stmt.results[0]) : undefined;
    });
  }

  #link(call: Call): void {
    call.linked = this.#quiet.has(call) ? 'sink' : this.#used.has(call.results[0]) ? 'unknown' : 'logger';
  }

  #isAnything(call: Call): boolean {
    const isForeignCallee = this.#analysis.places(call.args[0]).some((place) => isForeign(place) && !place.entity);
    return !call.tried || (isForeignCallee && !call.construct && (!call.method || mayBeField(call) || [...call.tried].some(isTagged)));
  }

  #isUnread(store: Stmt): boolean {
    const analysis = this.#analysis, [object, , value] = store.args;
    return !!analysis.heap.wrt && this.#quiet.has(store) && analysis.flow(value).mask !== 0 && analysis.places(object).every(({ kind }) => kind === 'outside' || kind === 'box');
  }

  /** In a companion anything may have a derivative, so it takes arithmetic, or a method that only lists have, to count on one. */
  #isTouched(call: Call, meeting: Atom): boolean {
    const analysis = this.#analysis, { args, method, construct } = call;
    const mask = args.reduce((all, arg) => all | (this.#quiet.has(call) ? analysis.heldMask(arg) : analysis.deepMask(arg)), analysis.heldMask(meeting));
    const isOfLists = !!method && method in Array.prototype && !(method in Map.prototype);
    return (!!method && analysis.isIndexed(args[1])) || (analysis.heap.wrt || isOfLists || construct ? mask !== 0 : ((mask | analysis.flow(meeting).mask) & COMPUTED) !== 0);
  }

  /** A plain call if no derivative meets it. Otherwise an error, which keeps the unknown out of the fast path. */
  #lastResort(call: Call, meeting: Atom): Stmt[] {
    const analysis = this.#analysis, b = new Builder(call.site), { args: [callee, receiver], name, method, construct } = call, receivers = analysis.places(receiver);
    if (!method && !construct && analysis.places(callee).length) b.emit({ op: 'throw' }, [b.native('typeError', constant(`${name} is not a function`))]);
    else if (this.#isTouched(call, meeting) || (method && receivers.length && !receivers.some(isForeign))) b.emit({ op: 'throw' }, [b.native('unknownMethod', constant(name))]);
    else this.#link(call);
    return [...b.body, call];
  }
}

/**
 * Links the calls that may be anything, or when there are none, ends the sets of guesses.
 * Returns the functions to simplify again, or undefined if nothing was left to decide.
 */
export function settle(analysis: Analysis, scalar: boolean): Fn[] | undefined {
  const { root, functions } = analysis, settler = new Settler(analysis, scalar);
  if (settler.linkUnknown()) return [];
  const walksForeign = someStmtUnder(root.block, (stmt) => stmt.op === 'native' && stmt.name === 'walk');
  const changed = functions.filter(({ block }) => {
    const folded = ruleOutPairs(analysis, block, walksForeign && block !== root.block);
    return settler.close(block) || folded;
  });
  return changed.length ? changed : undefined;
}
