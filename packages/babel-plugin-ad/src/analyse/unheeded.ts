import type { Block, Stmt } from '../ir/types.ts';
import { forEachStmtIn, someStmt, throws } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';

/** The statements after which the program reads nothing that matters and that code without source could have changed. */
export function unheeded(analysis: Analysis, scalar: boolean): Set<Stmt> {
  const { root, functions, heap } = analysis, found = new Set<Stmt>();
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
  for (const fn of functions) walkBack(fn.block, fn === root && (scalar || !heap.wrt || !analysis.places(root.block.yields[0]).length));
  return found;
}
