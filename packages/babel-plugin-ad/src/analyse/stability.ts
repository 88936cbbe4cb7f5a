// Which reads of memory the reverse sweep can repeat, since nothing changes what they read before it runs.
import { ANY_KEY, fieldsChangedBy, isPlainLoad, readsMemory, writesMemory } from '../ir/effects.ts';
import { shapeOf } from '../optimise/fold.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';
import { definitionsIn, forEachStmt, functionsOf } from '../ir/walk.ts';

/** The writes that are still to come, by object and field. */
class Writes {
  #counts = new Map<string, number>();
  #anywhere = 0;

  change({ facts }: Stmt, step: number): void {
    const field = facts?.field ?? ANY_KEY;
    if (!facts?.objects) this.#anywhere += step;
    const keys = (facts?.objects ?? []).flatMap((id) => [`${id}`, ...fieldsChangedBy(field).map((name) => `${id} ${name}`)]);
    for (const key of keys) this.#counts.set(key, (this.#counts.get(key) ?? 0) + step);
  }

  affect({ facts }: Stmt): boolean {
    const has = (key: string): boolean => !!this.#counts.get(key);
    return this.#anywhere > 0 || facts!.objects!.some((id) => (facts!.field === ANY_KEY ? has(`${id}`) : has(`${id} ${facts!.field}`) || has(`${id} ${ANY_KEY}`)));
  }
}

const isRepeatable = (stmt: Stmt): boolean => readsMemory(stmt) && !!stmt.facts?.objects && !stmt.facts.logged && !!stmt.facts.field && (stmt.op !== 'load' || isPlainLoad(stmt));

/**
 * The reverse of a `fused` loop's body runs straight after it. `counts` picks the writes to consider.
 * A write to an object through the variable that made it matters only where that variable is in scope.
 */
export function stableReads(root: Fn, fused: { has(stmt: Stmt): boolean }, counts: (write: Stmt) => boolean = () => true): Set<Stmt> {
  const fns = functionsOf(root), stable = new Set<Stmt>(), sources = new Map(fns.flatMap(({ block }) => [...definitionsIn(block)]));
  const isWrite = (stmt: Stmt): boolean => writesMemory(stmt) && stmt.op !== 'invoke' && counts(stmt);
  const freshTarget = (write: Stmt): Atom | undefined => (write.op === 'store' && shapeOf(sources.get(write.args[0])) ? write.args[0] : undefined);
  const summaries = new Map<Fn, { reads: Stmt[]; writes: Stmt[] }>();
  function summaryOf(fn: Fn): { reads: Stmt[]; writes: Stmt[] } {
    const summary = summaries.get(fn) ?? { reads: [], writes: [] };
    for (const { block } of summaries.has(fn) ? [] : functionsOf(fn)) {
      forEachStmt(block, (stmt) => { if (isRepeatable(stmt)) summary.reads.push(stmt); else if (isWrite(stmt) && !freshTarget(stmt)) summary.writes.push(stmt); });
    }
    summaries.set(fn, summary);
    return summary;
  }
  const writesOf = (stmt: Stmt): Stmt[] => (stmt.op === 'invoke' ? summaryOf(stmt.fn).writes : isWrite(stmt) ? [stmt] : []);

  function walkBack(block: Block, later: Writes, byTarget: Map<Atom | undefined, Set<Stmt>>): void {
    const add = (write: Stmt): void => {
      const target = freshTarget(write), known = byTarget.get(target) ?? byTarget.set(target, new Set()).get(target)!;
      if (known.size < known.add(write).size) later.change(write, 1);
    };
    for (const stmt of block.body.toReversed()) {
      for (const read of stmt.op === 'invoke' ? summaryOf(stmt.fn).reads : stable.has(stmt) ? [stmt] : []) if (later.affect(read)) stable.delete(read);
      writesOf(stmt).forEach(add);
      if (stmt.op === 'loop' || stmt.op === 'replay') {
        const inside = new Set<Atom | undefined>();
        for (const inner of stmt.blocks) forEachStmt(inner, (write) => {
          if (shapeOf(write)) inside.add(write.results[0]);
          for (const found of writesOf(write)) if (!inside.has(freshTarget(found))) add(found);
        });
      }
      for (const inner of stmt.blocks.toReversed()) walkBack(inner, ...(fused.has(stmt) || stmt.op === 'replay' ? [new Writes(), new Map()] as const : [later, byTarget] as const));
      for (const write of stmt.results.length ? byTarget.get(stmt.results[0]) ?? [] : []) later.change(write, -1);
    }
  }
  for (const { block } of fns) forEachStmt(block, (stmt) => { if (isRepeatable(stmt)) stable.add(stmt); });
  for (const { block } of fns) walkBack(block, new Writes(), new Map());
  return stable;
}
