import type { Atom, Block, Fn, Stmt } from '../ir/types.ts';

/** V8 cannot move a test out of a loop, so these are moved for it. Each is harmless where its result goes unused. */
const isWorthMoving = (stmt: Stmt): boolean => stmt.op === 'native' && ['present', 'presentValue', 'lengthShadow', 'outsideShadow', 'knownShadow', 'checkEntry'].includes(stmt.name);

/** Moves the finding of shadows, and checks of tables, out of the loops that do not change them. */
export function hoistShadows(fn: Fn): void {
  /** Returns the statements that can leave `block`, if it is in a loop. */
  function visit(block: Block, params: Atom[], isInLoop: boolean): Stmt[] {
    const own = new Set(params), moved: Stmt[] = [], body: Stmt[] = [];
    const place = (stmt: Stmt): void => {
      if (isInLoop && isWorthMoving(stmt) && !stmt.args.some((arg) => own.has(arg))) return void moved.push(stmt);
      body.push(stmt);
      for (const result of stmt.results) own.add(result);
    };
    for (const stmt of block.body) {
      for (const inner of stmt.blocks) visit(inner, stmt.blocks[0].params, isInLoop || stmt.op === 'loop').forEach(place);
      place(stmt);
    }
    block.body = body;
    return moved;
  }
  visit(fn.block, fn.block.params, false);
}
