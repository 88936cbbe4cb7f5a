import { kindOf, primKind } from '../ir/kinds.ts';
import type { Block, Fn, Var } from '../ir/types.ts';
import { forEachStmt } from '../ir/walk.ts';

/** Narrows the kinds of operators' results and of the variables that branches and loops merge. */
export function inferKinds(fn: Fn): void {
  forEachStmt(fn.block, ({ op, results, blocks }) => {
    if (op === 'prim' || blocks.length) for (const variable of [...results, ...(blocks[0]?.params ?? [])]) variable.kind = 0;
  });
  let again = true;
  const widen = (variable: Var, kind: number): boolean => variable.kind !== (variable.kind |= kind);
  const visit = ({ body }: Block): void => {
    for (const stmt of body) {
      const { args, results, blocks } = stmt;
      if (stmt.op === 'prim') widen(results[0], primKind(stmt.name, args.map(kindOf)));
      if (stmt.op === 'loop') blocks[0].params.forEach((param, i) => widen(param, kindOf(args[i])));
      blocks.forEach(visit);
      if (stmt.op === 'if') results.forEach((result, i) => widen(result, kindOf(blocks[0].yields[i]) | kindOf(blocks[1].yields[i])));
      if (stmt.op === 'loop') {
        blocks[0].params.forEach((param, i) => {
          if (widen(param, kindOf(blocks[1].yields[i]))) again = true;
          widen(results[i], param.kind);
        });
      }
    }
  };
  while (again) {
    again = false;
    visit(fn.block);
  }
}
