import { isRemovable } from '../ir/effects.ts';
import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';

/** Removes what has no effect and does not reach a result. A loop with neither is taken to end. */
export function removeDeadCode(fn: Fn): void {
  const sources = new Map<Atom, [stmt: Stmt, index: number]>(), parents = new Map<Stmt, Stmt | undefined>();
  const live = new Set<Atom>(), kept = new Set<Stmt>(), work: Atom[] = [];
  const use = (atom: Atom): void => { if (atom.type === 'var' && live.size < live.add(atom).size) work.push(atom); };
  function keep(first: Stmt): void {
    for (let stmt: Stmt | undefined = first; stmt && !kept.has(stmt); stmt = parents.get(stmt)) {
      kept.add(stmt);
      (stmt.op === 'loop' ? stmt.blocks[0].yields : stmt.args).forEach(use);
    }
  }
  function scan({ body }: Block, parent?: Stmt): void {
    for (const stmt of body) {
      parents.set(stmt, parent);
      stmt.results.forEach((result, i) => sources.set(result, [stmt, i]));
      stmt.blocks[0]?.params.forEach((param, i) => sources.set(param, [stmt, i]));
      for (const block of stmt.blocks) scan(block, stmt);
      if (!stmt.blocks.length && !isRemovable(stmt)) keep(stmt);
    }
  }
  scan(fn.block);
  fn.block.yields.forEach(use);
  while (work.length) {
    const source = sources.get(work.pop()!);
    if (!source) continue;
    const [stmt, i] = source;
    keep(stmt);
    if (stmt.op === 'if') for (const arm of stmt.blocks) use(arm.yields[i]);
    if (stmt.op === 'loop') [stmt.args[i], stmt.results[i], stmt.blocks[0].params[i], stmt.blocks[1].yields[i]].forEach(use);
  }
  function sweep(block: Block): void {
    block.body = block.body.filter((stmt) => kept.has(stmt));
    for (const stmt of block.body) {
      if (!stmt.blocks.length) continue;
      const { results, blocks: [first, second] } = stmt, isLive = (_: Atom, i: number): boolean => live.has(results[i]);
      if (stmt.op === 'loop') [stmt.args, first.params] = [stmt.args.filter(isLive), first.params.filter(isLive)];
      else first.yields = first.yields.filter(isLive);
      second.yields = second.yields.filter(isLive);
      stmt.results = results.filter(isLive);
      stmt.blocks.forEach(sweep);
    }
  }
  sweep(fn.block);
}
