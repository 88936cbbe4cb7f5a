import { kindOf, primKind } from '../ir/kinds.ts';
import type { Block, Fn, Stmt, Var } from '../ir/types.ts';

const widen = (variable: Var, kind: number): boolean => variable.kind !== (variable.kind |= kind);

/** On the first visit, each kind starts again from nothing. Says whether a variable of some loop has outgrown what its body saw. */
function visit({ body }: Block, isFirst: boolean): boolean {
  let again = false;
  for (let i = 0; i < body.length; i++) {
    const stmt = body[i];
    if (stmt.op === 'prim') stmt.results[0].kind = (isFirst ? 0 : stmt.results[0].kind) | primKind(stmt.name, stmt.args);
    else if (stmt.blocks.length) again = visitInside(stmt, isFirst) || again;
  }
  return again;
}

function visitInside({ op, args, results, blocks }: Stmt, isFirst: boolean): boolean {
  const { params } = blocks[0];
  for (let i = 0; isFirst && i < results.length; i++) results[i].kind = 0;
  for (let i = 0; i < params.length; i++) params[i].kind = (isFirst ? 0 : params[i].kind) | (op === 'loop' ? kindOf(args[i]) : 0);
  let again = false;
  for (let i = 0; i < blocks.length; i++) again = visit(blocks[i], isFirst) || again;
  for (let i = 0; i < results.length; i++) {
    if (op === 'loop' && widen(params[i], kindOf(blocks[1].yields[i]))) again = true;
    widen(results[i], op === 'loop' ? params[i].kind : kindOf(blocks[0].yields[i]) | kindOf(blocks[1].yields[i]));
  }
  return again;
}

/** Narrows the kinds of operators' results and of the variables that branches and loops merge. */
export function inferKinds({ block }: Fn): void {
  for (let again = visit(block, true); again;) again = visit(block, false);
}
