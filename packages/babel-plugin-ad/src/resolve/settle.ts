// Decides what becomes of the calls whose source was not found.
import type { Analysis } from '../analyse/analysis.ts';
import { COMPUTED } from '../analyse/flows.ts';
import { isForeign } from '../analyse/heap.ts';
import { Builder, constant, FALSE, TRUE } from '../ir/build.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { definitionsIn, forEachBlock, forEachStmtIn, forEachUse, functionsOf, rewriteStmts, someStmt, someStmtUnder, substitute, throws } from '../ir/walk.ts';
import { definitionOf } from '../modules/definitions.ts';
import type { Entity } from '../modules/entities.ts';
import { patchesOf } from '../modules/patches.ts';
import { hasDifferentiableTag } from '../syntax/tags.ts';
import type { Call } from './calls.ts';
import { mentions, projectModules } from './known.ts';

const isOpen = (stmt: Stmt): stmt is Call => stmt.op === 'call' && !stmt.linked && !stmt.behaviour;

/** The statements after which the program reads nothing that matters and that code without source could have changed. */
function unheeded(analysis: Analysis, scalar: boolean): Set<Stmt> {
  const { root, heap } = analysis, found = new Set<Stmt>();
  let sharesObjects = false;
  forEachStmtIn(root, (stmt) => { sharesObjects ||= stmt.op === 'call' && !stmt.behaviour && !stmt.tried && stmt.args.some((arg) => analysis.places(arg).some(({ kind }) => kind !== 'outside')); });
  function heeds(stmt: Stmt): boolean {
    if (stmt.op !== 'load' && stmt.op !== 'call') return stmt.op === 'invoke';
    if (stmt.op === 'call' && stmt.host) return true;
    if (!analysis.flow(stmt.results[0]).useful || analysis.isSize(stmt)) return false;
    const places = analysis.places(stmt.args[0]);
    return stmt.op === 'call' ? !stmt.behaviour : sharesObjects || !places.length || places.some(({ kind }) => kind === 'outside' || kind === 'box' || kind === 'constant');
  }
  function walkBack(block: Block, quietAfter: boolean): boolean {
    let quiet = quietAfter || throws(block);
    for (const stmt of block.body.toReversed()) {
      if (stmt.op === 'loop') quiet &&= !stmt.blocks.some((inner) => someStmt(inner, heeds));
      quiet = stmt.blocks.length ? stmt.blocks.map((inner) => walkBack(inner, quiet)).every(Boolean) : quiet && !heeds(stmt);
      if (quiet) found.add(stmt);
    }
    return quiet;
  }
  for (const fn of functionsOf(root)) walkBack(fn.block, fn === root && (scalar || !heap.wrt || !analysis.places(root.block.yields[0]).length));
  return found;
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

/** A list that holds no pairs is quicker to go through. One from outside is taken to be such a list, and checked. */
function ruleOutPairs(analysis: Analysis, block: Block, walksForeign: boolean): boolean {
  const sources = definitionsIn(block), folded = new Set<Atom>();
  const originOf = (atom: Atom, source = sources.get(atom)): Stmt | undefined => (source?.op === 'native' && source.name === 'iterable' ? originOf(source.args[0]) : source);
  for (const [result, stmt] of sources) {
    if (stmt.op !== 'native' || stmt.name !== 'givesPairs') continue;
    const list = sources.get(stmt.args[0]), origin = list && originOf(list.args[0]), places = analysis.places(stmt.args[0]);
    const isSpread = stmt.site.module.graph.isPrelude(stmt.site.module) && mentions(stmt.site.module, 'Map');
    const holdsItself = places.some((place) => (isForeign(place) ? walksForeign || (isSpread && !analysis.isIndexed(list?.args[0] ?? FALSE)) : place.fields.all.objects.has(place)));
    if (!list || holdsItself || (origin?.op === 'if' && origin.guard) || (origin?.op === 'native' && origin.name === 'walk')) continue;
    list.args[2] = TRUE;
    folded.add(result);
  }
  if (folded.size) substitute(block, (atom) => (folded.has(atom) ? FALSE : atom));
  return folded.size > 0;
}

/**
 * Links the calls that may be anything. When there are none, it ends the sets of guesses: one that no derivative meets
 * ends in a plain call, and any other in an error, which keeps the unknown out of the fast path. Returns the functions to simplify again,
 * or undefined if nothing was left to decide.
 */
export function settle(analysis: Analysis, scalar: boolean): Fn[] | undefined {
  const { root, heap } = analysis, quiet = unheeded(analysis, scalar), fns = functionsOf(root);
  const used = new Set<Atom>(), isUsed = (call: Call): boolean => used.has(call.results[0]);
  for (const { block } of fns) forEachUse(block, (variable) => used.add(variable));
  const link = (call: Call): void => { call.linked = quiet.has(call) ? 'sink' : isUsed(call) ? 'unknown' : 'logger'; };
  const mayBeField = ({ method, site }: Call): boolean => projectModules(site.module).some(({ syntax }) => patchesOf(syntax.program).literalKeys.has(method));
  const isTagged = (key: unknown): boolean => {
    const definition = (key as Entity).kind ? definitionOf(key as Entity) : undefined;
    return !!definition && hasDifferentiableTag(definition.scope.module.syntax.tags, definition.node);
  };
  const isAnything = (call: Call): boolean => {
    const isForeignCallee = analysis.places(call.args[0]).some((place) => isForeign(place) && !place.entity);
    return !call.tried || (isForeignCallee && !call.construct && (!call.method || mayBeField(call) || [...call.tried].some(isTagged)));
  };
  // In a companion anything may have a derivative, so it takes arithmetic, or a method that only lists have, to count on one.
  const isTouched = (call: Call, meeting: Atom): boolean => {
    const mask = call.args.reduce((all, arg) => all | (quiet.has(call) ? analysis.heldMask(arg) : analysis.deepMask(arg)), analysis.heldMask(meeting));
    const isOfLists = !!call.method && call.method in Array.prototype && !(call.method in Map.prototype);
    return (call.method && analysis.isIndexed(call.args[1])) || (heap.wrt || isOfLists || call.construct ? mask !== 0 : ((mask | analysis.flow(meeting).mask) & COMPUTED) !== 0);
  };
  const open: Call[] = [];
  forEachStmtIn(root, (stmt) => { if (isOpen(stmt) && isAnything(stmt)) open.push(stmt); });
  open.forEach(link);
  if (open.length) return [];

  const walksForeign = someStmtUnder(root.block, (stmt) => stmt.op === 'native' && stmt.name === 'walk');
  const changed = fns.filter(({ block }) => {
    const merged = meetings(block), folded = ruleOutPairs(analysis, block, walksForeign && block !== root.block);
    return rewriteStmts(block, (stmt) => {
      if (stmt.op === 'store' && heap.wrt && !stmt.unread && quiet.has(stmt) && analysis.flow(stmt.args[2]).mask && analysis.places(stmt.args[0]).every(({ kind }) => kind === 'outside' || kind === 'box')) return [{ ...stmt, unread: true }];
      if (!isOpen(stmt)) return undefined;
      const b = new Builder(stmt.site), meeting = merged.get(stmt.results[0]) ?? stmt.results[0];
      if (!stmt.method && !stmt.construct && analysis.places(stmt.args[0]).length) b.emit({ op: 'throw' }, [b.native('typeError', constant(`${stmt.name} is not a function`))]);
      else if (isTouched(stmt, meeting) || (stmt.method && !analysis.places(stmt.args[1]).some(isForeign) && analysis.places(stmt.args[1]).length)) b.emit({ op: 'throw' }, [b.native('unknownMethod', constant(stmt.name))]);
      else link(stmt);
      return [...b.body, stmt];
    }) || folded;
  });
  return changed.length ? changed : undefined;
}
